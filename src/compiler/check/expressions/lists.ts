import type { Spanned } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import { constant, read, type Term, TRUE, ZERO } from "../../terms/terms.js";
import type { Context } from "../context.js";
import type { Scope } from "../scope.js";
import { chooseAt } from "../values/choice.js";
import { spanSequence } from "../values/sequences.js";
import { describe, ERROR, type NumberValue, real, type Sequence, type Value } from "../values/values.js";

function literalNumbers(values: readonly Value[] | undefined): number[] | undefined {
  const numbers = values?.flatMap((value) =>
    value.kind === "number" && value.term.op === "constant" && value.present === TRUE && !value.residue
      ? [Number(value.term.value)]
      : [],
  );
  return numbers?.length === values?.length ? numbers : undefined;
}

function tableReader(values: readonly number[], scope: Scope): (index: Term, offset?: number) => NumberValue {
  const node: Node = {
    kind: "table",
    name: `${scope.owner?.name.text ?? "list"}_table`,
    home: { kind: "params" },
    values,
  };
  const precision = values.every(Number.isInteger) ? "integer" : "real";
  return (index, offset) => ({ ...real(read({ node, offset }, "number", index)), precision });
}

/** Numbers, or rows of numbers, are looked up in a table however many there are. */
function tableElements(values: readonly Value[], scope: Scope, origin: string): ((index: Term) => Value) | undefined {
  const numbers = literalNumbers(values);
  if (numbers) return tableReader(numbers, scope);
  const rows = values
    .map((row) => (row.kind === "sequence" ? literalNumbers(row.written) : undefined))
    .filter((row) => row !== undefined);
  if (rows.length < values.length) return undefined;
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.length);
  const [cell, start] = [tableReader(rows.flat(), scope), tableReader(starts, scope)];
  return (index) =>
    spanSequence(start(index).term, start(index, 1).term, `${origin} row ${index.id}`, (position) => cell(position));
}

/** `[a, b, c]`. */
export function writtenList(context: Context, values: readonly Value[], where: Spanned, scope: Scope): Sequence {
  if (values.includes(ERROR)) context.abandon();
  const origin = `list at ${where.span.start}`;
  const table = tableElements(values, scope, origin);
  if (!table && !chooseAt(ZERO, values)) {
    context.fail("mixed-types", where.span, {
      what: "the elements of a list",
      found: [...new Set(values.map(describe))],
    });
  }
  const element = table ?? ((index: Term): Value => chooseAt(index, values) ?? ERROR);
  return { ...spanSequence(ZERO, constant(values.length), origin, element), written: values };
}
