import type { SkimOutline } from "../../../runtime/outline.js";
import { type Expression, type Save, textOf } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import { constant, when, ZERO } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { wrongType } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { dottedPath, unwrapped } from "../mentions.js";
import type { CheckedSelector } from "../objects/selectors.js";
import { stageSequence } from "../objects/stages.js";
import type { Scope } from "../scope.js";
import { rolesOf, vectorOfFields } from "../values/field-vectors.js";
import { fieldOf, positionOf } from "../values/items.js";
import { type Item, integer, isScalar, type Scalar, type Value } from "../values/values.js";
import { NOTHING, POLAR } from "../values/vectors.js";
import { SkimColumns } from "./skim-columns.js";

type Fields = (readonly [string, Scalar])[];

/** The fields that a reader needs to find the same four-vector again. */
function savedNames(item: Item): string[] {
  const hasStoredVector = !item.composite && vectorOfFields(item.names, () => NOTHING) !== undefined;
  const roles = rolesOf(item.composite ? item.names.filter((name) => name !== "e") : item.names);
  const vector = item.vector();
  const kinematics = !vector
    ? []
    : hasStoredVector
      ? vector.basis.filter((part) => part === "mass" && vector.get(part) !== NOTHING)
      : POLAR;
  return [...item.names.filter((name) => name !== "p4"), ...kinematics.filter((component) => !roles.has(component))];
}

/** All single values in a value, by their names in a flat file. */
function flatFields(name: string, value: Value | undefined, depth = 0): Fields {
  if (value && isScalar(value)) return [[name, value]];
  if (value?.kind !== "item") return [];
  // A member is saved by its kinematics: its other fields are those of its own collection.
  const names = depth === 0 ? savedNames(value) : value.vector() ? POLAR : value.names;
  return names.flatMap((field) => flatFields(`${name}_${field}`, fieldOf(value, field), depth + 1));
}

function nameOf(context: Context, expression: Expression): string {
  const path = dottedPath(unwrapped(expression));
  if (!path) return context.fail("unnamed-column", expression.span, { text: textOf(expression) });
  return (path[0] === "input" && path.length > 1 ? path.slice(1) : path).join("_");
}

export function checkSave(
  context: Context,
  save: Save,
  scope: Scope,
  afterSteps: number,
): { node: Node; format: SkimOutline["format"] } {
  const format = save.format?.text ?? "root";
  if (format !== "root" && format !== "parquet") {
    return context.fail("bad-value", save.format?.span ?? save.span, { text: format, expected: "root or parquet" });
  }
  if (save.items.length === 0)
    context.fail("bad-value", save.name.span, { text: save.name.text, expected: "a skim with something to save" });
  const columns = new SkimColumns();
  const counted = new Map<string, string>();
  const saved = new Map<string, string>();
  for (const { name: written, value: expression, span } of save.items) {
    context.attempt(span, () => {
      const value = evaluate(context, expression, scope);
      const name = written?.text ?? nameOf(context, expression);
      const opened = value.kind === "sequence" ? value.open("item") : undefined;
      const all = flatFields(name, value.kind === "sequence" && opened ? value.element(opened.key) : value);
      if (all.length === 0) wrongType(context, value, expression, "numbers, a collection or a record");
      // `muon, muon.pt` saves the field once; two different things under one name are a fault.
      const source = written ? `= ${textOf(expression)}` : "own name";
      const clash = all.find(([field]) => saved.has(field) && saved.get(field) !== source);
      if (clash) context.fail("declared-twice", span, { what: "column", name: clash[0] });
      const fields = all.filter(([field]) => !saved.has(field));
      for (const [field] of fields) saved.set(field, source);
      if (value.kind !== "sequence" || !opened) return columns.add(fields);
      const prefix = name.split(/[._]/)[0];
      const origin = (value.asField?.() ?? value).origin;
      const counter = (counted.get(prefix) ?? origin) === origin ? `n${prefix}` : `n${name}`;
      if (!counted.has(prefix)) counted.set(prefix, origin);
      columns.add(fields, { clauses: [...when(value.present), ...opened.clauses], counter });
    });
  }
  const { branches, body } = columns;
  return {
    node: { kind: "save", name: save.name.text, home: scope.home, span: save.span, afterSteps, branches, body },
    format,
  };
}

function listedFields(name: string, item: Item): Fields {
  const members = item.composite
    ? item.names.flatMap((member) => {
        const value = fieldOf(item, member);
        return value?.kind === "item" && value.particles.length > 0 && !value.composite
          ? [[`${member}.index`, positionOf(value)] as const]
          : [];
      })
    : [];
  const position = item.particles.length > 0 && !item.composite ? [["index", positionOf(item)] as const] : [];
  const shown = [...(item.vector() ? POLAR : []), ...(item.names.includes("score") ? ["score"] : [])].map(
    (field) => [field, fieldOf(item, field)] as const,
  );
  const fields = [...position, ...members, ...shown].flatMap(
    ([field, value]): Fields => (value?.kind === "number" ? [[`${name}.${field}`, value]] : []),
  );
  return fields.length > 0 ? fields : [[`${name}.index`, integer(ZERO)]];
}

/** The skim that `selgen pick` shows. */
export function objectListing(selectors: readonly CheckedSelector[]): Node {
  const columns = new SkimColumns();
  for (const selector of selectors) {
    const sequence = stageSequence(selector);
    const { clauses, key } = sequence.open("item");
    const { name } = selector.node;
    columns.add(
      listedFields(name, sequence.element(key) as Item),
      { clauses, counter: `n${name}` },
      constant(Number.NaN),
    );
  }
  return {
    kind: "save",
    name: "objects",
    home: { kind: "plots" },
    afterSteps: 0,
    branches: columns.branches,
    body: columns.body,
  };
}
