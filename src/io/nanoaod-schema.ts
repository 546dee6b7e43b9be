import { NANOAOD_BRANCHES } from "./nanoaod-schema-text.js";
import type { Branch, Schema, StoredType } from "./schema.js";

/** The branches of CMS NanoAOD, data and simulation, from the 2012 open data layout to version 15. */
export function nanoAodSchema(): Schema {
  return { branches: NANOAOD_BRANCHES.split(/\n(?! )/).flatMap(branchesOf), refused: [] };
}

function branchesOf(paragraph: string): Branch[] {
  const [head, prefixAndColon, ...names] = paragraph.split(/\s+/);
  const type = head.replace("[]", "") as StoredType;
  const prefix = prefixAndColon.slice(0, -1);
  return names.map((name) => ({ name: prefix + name, type, list: head.endsWith("[]") }));
}
