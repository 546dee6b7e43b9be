import { type Expression, type Spanned, textOf } from "../../syntax/ast.js";
import { apply, type Term } from "../../terms/terms.js";
import type { Reporter } from "../reporter.js";
import { presentVector } from "../values/items.js";
import { conditionAsNumber, double } from "../values/scalars.js";
import {
  type Condition,
  describe,
  type Item,
  type NumberValue,
  type Sequence,
  sampleOf,
  type TextValue,
  type Value,
  type Vector,
} from "../values/values.js";

// Each of these gives the value as the wanted type, or reports at `where` why it is not and abandons the expression.

export function wrongType(reporter: Reporter, value: Value, where: Spanned, expected: string, hint?: string): never {
  if (value.kind === "error" || (value.kind === "sequence" && sampleOf(value).kind === "error")) reporter.abandon();
  return reporter.fail("wrong-type", where.span, { text: textOf(where), found: describe(value), expected, hint });
}

function notScalar(reporter: Reporter, value: Value, where: Spanned, expected: string): never {
  const sample = value.kind === "sequence" ? sampleOf(value) : undefined;
  if (sample && sample.kind !== "error") {
    reporter.fail("operator-on-list", where.span, { text: textOf(where), ofItems: sample.kind === "item" });
  }
  const advice =
    expected === "a condition" ? `exists(${textOf(where)})` : `one of its fields, such as ${textOf(where)}.pt`;
  return wrongType(reporter, value, where, expected, value.kind === "item" ? `Use ${advice}.` : undefined);
}

export function expectNumber(reporter: Reporter, value: Value, where: Spanned): NumberValue {
  if (value.kind === "boolean") return conditionAsNumber(value);
  return value.kind === "number" ? value : notScalar(reporter, value, where, "a number");
}

/** For bits and categories, where a real number is a mistake. */
export function expectInteger(reporter: Reporter, value: Value, where: Spanned): NumberValue {
  const number = expectNumber(reporter, value, where);
  if (number.precision === "real") reporter.fail("not-an-integer", where.span, { text: textOf(where) });
  return number;
}

/** The number, checked at run time unless it is known to be whole. Flat ntuples often keep indices in floats. */
export function wholeTerm(reporter: Reporter, number: NumberValue, where: Spanned): Term {
  const term = double(number);
  if (term.op === "constant" && !Number.isInteger(term.value))
    reporter.fail("not-an-integer", where.span, { text: textOf(where) });
  return number.precision === "integer" ? term : apply("wholeNumber", term);
}

export function expectCondition(reporter: Reporter, value: Value, where: Spanned | Expression): Condition {
  if (value.kind === "boolean") return value;
  if (value.kind !== "number") return notScalar(reporter, value, where, "a condition");
  const text = textOf(where);
  return reporter.fail(
    "number-as-condition",
    where.span,
    { text },
    { fix: { span: where.span, replacement: `${text} != 0` } },
  );
}

export function expectText(reporter: Reporter, value: Value, where: Spanned): TextValue {
  return value.kind === "string" ? value : wrongType(reporter, value, where, "a string");
}

export function expectItem(reporter: Reporter, value: Value, where: Spanned): Item {
  if (value.kind === "item") return value;
  const text = textOf(where);
  const hint = value.kind === "sequence" ? `Take one, as in ${text}[0], or loop: any(… for x in ${text}).` : undefined;
  return wrongType(reporter, value, where, "a single particle or four-vector", hint);
}

export function expectVector(reporter: Reporter, value: Value, where: Spanned): Vector {
  const item = expectItem(reporter, value, where);
  return presentVector(item) ?? reporter.fail("not-a-vector", where.span, { text: textOf(where), fields: item.names });
}

export function expectSequence(reporter: Reporter, value: Value, where: Spanned): Sequence {
  if (value.kind === "sequence") return value;
  const hint =
    value.kind === "item" && value.ranked
      ? `A hypothesis is its best candidate; all of them are ${textOf(where)}.ranked.`
      : undefined;
  return wrongType(reporter, value, where, "a collection or a list", hint);
}
