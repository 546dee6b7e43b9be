import { otherSpelling } from "../../../io/collections.js";
import type { Branch } from "../../../io/schema.js";
import { type Expression, textOf, type Word } from "../../syntax/ast.js";
import type { Context } from "../context.js";
import { variedDefineKey } from "../declarations.js";
import { variedBranchKey } from "../expressions/input.js";
import { dottedPath } from "../mentions.js";
import { variedFieldKey } from "../objects/object-items.js";
import type { Entry } from "../scope.js";
import { nearest } from "../suggestions.js";
import { componentNamed, rolesOf } from "../values/field-vectors.js";

export type Target =
  | { readonly kind: "weight"; readonly label: Word }
  | { readonly kind: "param"; readonly entry: Entry }
  /** These are kept in memos, which `Context.varied` lists under `key`. */
  | { readonly kind: "define"; readonly key: string; readonly name: Word }
  | { readonly kind: "field"; readonly key: string; readonly entry: Entry; readonly field: string }
  | { readonly kind: "branch"; readonly key: string; readonly branch: Branch };

function regionWords(context: Context, kind: "weight" | "define"): Word[] {
  const statements = [...context.declarations, ...context.declared("region").flatMap(({ body }) => body)];
  return statements.flatMap((statement) => {
    if (statement.kind !== kind) return [];
    return statement.kind === "weight" ? [statement.label] : statement.kind === "define" ? [statement.name] : [];
  });
}

function branchTarget(context: Context, path: readonly string[]): Target | undefined {
  const { branches, collections, records } = context.input.groups();
  const [prefix, ...rest] = path;
  const field = rest.join(".");
  const fields = [...(collections.get(prefix) ?? records.get(prefix) ?? [])];
  const sameRole = fields.find(([name]) => componentNamed(name) === field)?.[1];
  const branch =
    rest.length === 0
      ? (branches.get(prefix) ?? branches.get(otherSpelling(prefix)))
      : (context.input.branchOf(prefix, field) ?? sameRole);
  return branch && { kind: "branch", key: variedBranchKey(branch.name), branch };
}

/** Whether `target` is the pT of a collection that stores its energy, and the energy is not among `all`. */
export function leavesEnergyBehind(context: Context, target: Target, all: readonly (Target | undefined)[]): boolean {
  if (target.kind !== "branch") return false;
  return [...context.input.groups().collections.values()].some((fields) => {
    const roles = rolesOf([...fields.keys()]);
    const [pt, energy] = [roles.get("pt"), roles.get("energy")].map((field) => fields.get(field ?? "")?.name);
    if (pt !== target.branch.name || energy === undefined || roles.has("mass")) return false;
    return !all.some((other) => other?.kind === "branch" && other.branch.name === energy);
  });
}

function namedTargets(context: Context, name: string): Target[] {
  const entry = context.entries.get(name);
  const label = regionWords(context, "weight").find(({ text }) => text === name);
  const define = regionWords(context, "define").find(({ text }) => text === name);
  const targets: Target[] = [];
  if (label) targets.push({ kind: "weight", label });
  if (entry?.declaration.kind === "param") targets.push({ kind: "param", entry });
  if (define) targets.push({ kind: "define", key: variedDefineKey(name), name: define });
  const branch = targets.length === 0 && !entry ? branchTarget(context, [name]) : undefined;
  return branch ? [branch] : targets;
}

/** What the left side of an assignment in `vary` stands for. Found from syntax alone, since it shapes the check. */
export function findTarget(context: Context, expression: Expression): Target {
  const path = dottedPath(expression) ?? [];
  const entry = context.entries.get(path[0]);
  if (entry?.declaration.kind === "broken") context.abandon();
  if (path.length === 2 && entry?.declaration.kind === "object") {
    return { kind: "field", key: variedFieldKey(path[0], path[1]), entry, field: path[1] };
  }
  const inInput =
    path[0] === "input" && path.length > 1 && !entry ? path.slice(1) : entry || path.length < 2 ? undefined : path;
  const found = inInput
    ? [branchTarget(context, inInput) ?? []].flat()
    : path.length === 1
      ? namedTargets(context, path[0])
      : [];
  const text = textOf(expression);
  if (found.length > 1)
    context.fail("ambiguous-target", expression.span, { text, kinds: found.map(({ kind }) => kind) });
  if (found.length === 1) return found[0];
  if (context.incomplete) context.abandon();
  const words = [...regionWords(context, "weight"), ...regionWords(context, "define")].map((word) => word.text);
  const branches = [...context.input.groups().branches.keys()].map((name) =>
    path.length > 1 ? name.replace("_", ".") : name,
  );
  return context.fail("unknown-target", expression.span, {
    text,
    near: nearest(text, [...words, ...context.entries.keys(), ...branches]),
  });
}
