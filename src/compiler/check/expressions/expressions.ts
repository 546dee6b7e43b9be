import { type Expression, type ExpressionOf, textOf } from "../../syntax/ast.js";
import { and, constant, FALSE, literalOf, type Term, TRUE } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { evaluateCall } from "../functions/calls.js";
import { namesIn } from "../mentions.js";
import { evaluateStage } from "../objects/stages.js";
import type { Scope } from "../scope.js";
import { chooseValue } from "../values/choice.js";
import { elementAt, slice } from "../values/sequences.js";
import {
  type Condition,
  condition,
  describe,
  ERROR,
  guarded,
  integer,
  real,
  sampleOf,
  type Value,
} from "../values/values.js";
import { expectCondition, expectNumber, expectSequence, wholeTerm } from "./expect.js";
import { writtenList } from "./lists.js";
import { resolveField, resolveName } from "./names.js";
import { evaluateBinary, evaluateComparison, evaluateMembership, evaluateUnary } from "./operations.js";
import { checkPitfalls } from "./pitfalls.js";
import { generate } from "./sources.js";

const repeats = new WeakMap<Scope, Map<string, Value>>();

/** Checks an expression and gives its value, or `ERROR` once its fault is reported. */
export function evaluate(context: Context, expression: Expression, scope: Scope): Value {
  context.spend();
  const value = context.attempt(expression.span, () => dispatch(context, expression, scope)) ?? ERROR;
  if (expression.kind !== "call") return value;
  // Loops have variables of their own, so two alike would not be found equal as terms.
  const earlier = repeats.get(scope) ?? new Map<string, Value>();
  const first = earlier.get(textOf(expression)) ?? value;
  repeats.set(scope, earlier.set(textOf(expression), first));
  return first;
}

export function evaluateCondition(context: Context, expression: Expression, scope: Scope): Condition {
  return expectCondition(context, evaluate(context, expression, scope), expression);
}

/** Leaves unchecked what data cannot reach, where there is no simulation to check it against. */
export function skipsForData(context: Context, skipped: Expression, unreachable = true): boolean {
  if (!context.options.dataOnly || !unreachable) return false;
  namesIn(skipped, context.excused);
  return true;
}

function evaluateNumber(context: Context, expression: ExpressionOf<"number">): Value {
  const { value, integer: exact } = expression;
  if (exact === undefined) return real(constant(value));
  if (Number.isSafeInteger(value)) return integer(constant(value));
  if (exact >= 2n ** 64n)
    context.fail("bad-value", expression.span, { text: textOf(expression), expected: "an integer of at most 64 bits" });
  return { ...integer(constant(Number(exact))), residue: constant(Number(exact - BigInt(Number(exact)))) };
}

function evaluateIf(context: Context, expression: ExpressionOf<"if">, scope: Scope): Value {
  const test = context.attempt(expression.test.span, () => evaluateCondition(context, expression.test, scope));
  if (skipsForData(context, expression.yes, test?.fails === TRUE)) return evaluate(context, expression.no, scope);
  if (skipsForData(context, expression.no, test?.holds === TRUE)) return evaluate(context, expression.yes, scope);
  const [yes, no] = [expression.yes, expression.no].map((branch) => evaluate(context, branch, scope));
  const chosen = chooseValue(test?.holds ?? FALSE, yes, no);
  if (!chosen)
    context.fail("mixed-types", expression.span, { what: "both sides of `if`", found: [describe(yes), describe(no)] });
  return test ? guarded(chosen, test.present) : ERROR;
}

function evaluateIndex(context: Context, expression: ExpressionOf<"index">, scope: Scope): Value {
  const [target, position] = [expression.target, expression.index].map((part) => evaluate(context, part, scope));
  const sequence = expectSequence(context, target, expression.target);
  if (position.kind === "boolean" || (position.kind === "sequence" && sampleOf(position).kind === "boolean")) {
    context.fail("mask-index", expression.index.span, { target: textOf(expression.target) });
  }
  const index = expectNumber(context, position, expression.index);
  if (Number(literalOf(index.term)) < 0)
    context.report("negative-index", expression.index.span, { target: textOf(expression.target) });
  return elementAt(sequence, wholeTerm(context, index, expression.index), index.present);
}

function evaluateSlice(context: Context, expression: ExpressionOf<"slice">, scope: Scope): Value {
  const target = evaluate(context, expression.target, scope);
  const presence: Term[] = [];
  const [from, to] = [expression.from, expression.to].map((bound) => {
    if (!bound) return undefined;
    const number = expectNumber(context, evaluate(context, bound, scope), bound);
    if (Number(literalOf(number.term)) < 0)
      context.fail("bad-value", bound.span, { text: textOf(bound), expected: "a position from 0 on" });
    presence.push(number.present);
    return wholeTerm(context, number, bound);
  });
  return guarded(slice(expectSequence(context, target, expression.target), from, to), and(...presence));
}

function dispatch(context: Context, expression: Expression, scope: Scope): Value {
  checkPitfalls(context, expression, scope);
  switch (expression.kind) {
    case "error":
      return ERROR;
    case "number":
      return evaluateNumber(context, expression);
    case "string":
      return { kind: "string", present: TRUE, term: constant(expression.value) };
    case "boolean":
      return condition(constant(expression.value));
    case "this":
      return scope.self ?? context.fail("this-outside-object", expression.span, undefined);
    case "name":
      return resolveName(context, { text: expression.name, span: expression.span }, scope);
    case "parentheses":
      return evaluate(context, expression.inner, scope);
    case "field":
      return resolveField(context, expression, scope);
    case "index":
      return evaluateIndex(context, expression, scope);
    case "slice":
      return evaluateSlice(context, expression, scope);
    case "stage":
      return evaluateStage(context, expression, scope);
    case "call":
      return evaluateCall(context, expression, scope);
    case "unary":
      return evaluateUnary(context, expression, scope);
    case "binary":
      return evaluateBinary(context, expression, scope);
    case "comparison":
      return evaluateComparison(context, expression, scope);
    case "in":
    case "is":
      return evaluateMembership(context, expression, scope);
    case "if":
      return evaluateIf(context, expression, scope);
    case "list":
      return writtenList(
        context,
        expression.items.map((item) => evaluate(context, item, scope)),
        expression,
        scope,
      );
    case "generator":
      return generate(context, expression, scope).values;
  }
}
