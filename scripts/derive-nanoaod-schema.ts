// Rewrites the built-in NanoAOD schema as the union of some files' branches:
//   npx tsx scripts/derive-nanoaod-schema.ts FILE.root…
import { writeFileSync } from "node:fs";
import { splitBranchName } from "../src/io/collections.js";
import { type Branch, isWide } from "../src/io/schema.js";
import { mergeSchemas, readSchema } from "../src/io/schema-file.js";

const schemas = await Promise.all(process.argv.slice(2).map((file) => readSchema(file)));
if (schemas.length === 0) throw new Error("Name the NanoAOD files to derive the schema from.");
const storedWide = new Set(
  schemas.flatMap(({ branches }) => branches.filter(({ type }) => isWide(type)).map(({ name }) => name)),
);

/** A counter that is signed in one version and unsigned in another never needs 64 bits. */
function typeOf({ name, type, list }: Branch): string {
  return `${isWide(type) && !storedWide.has(name) ? "int32" : type}${list ? "[]" : ""}`;
}

// A file that was rewritten with uproot has a counter for each field, such as `nJet_pt`; NanoAOD itself has none.
const { branches } = mergeSchemas(schemas);
const fieldCounters = new Set(
  branches.filter(({ name, list }) => list && splitBranchName(name)).map(({ name }) => `n${name}`),
);
const genuine = branches.filter(({ name }) => !fieldCounters.has(name));

const lines = new Map<string, string[]>();
for (const branch of genuine.sort((a, b) => (a.name < b.name ? -1 : 1))) {
  const parts = splitBranchName(branch.name);
  const head = `${typeOf(branch)} ${parts ? `${parts.prefix}_` : ""}:`;
  lines.set(head, [...(lines.get(head) ?? []), parts?.field ?? branch.name]);
}

const text = [...lines].map(([head, names]) =>
  `${head} ${names.join(" ")}`.replace(/(.{1,116})(?: |$)/g, "$1\n  ").trimEnd(),
);
writeFileSync(
  new URL("../src/io/nanoaod-schema-text.ts", import.meta.url),
  `// Written by scripts/derive-nanoaod-schema.ts from CMS open data and NanoAOD samples.

/** Each paragraph is a type, a prefix and a colon, then the names that follow the prefix. \`[]\` marks lists. */
export const NANOAOD_BRANCHES: string = \`${text.join("\n")}\`;
`,
);
