import type { BitOperator } from "../../../runtime/integers.js";
import { type ComparisonOperator, type Expression, type ExpressionOf, type Spanned, textOf } from "../../syntax/ast.js";
import { or, TRUE } from "../../terms/terms.js";
import type { Context } from "../context.js";
import type { Scope } from "../scope.js";
import { chooseValue } from "../values/choice.js";
import { existence, sharesParticle } from "../values/items.js";
import { any, someElement } from "../values/reductions.js";
import { bitwise, both, compare, either, negative, operate, opposite, power } from "../values/scalars.js";
import {
  allPresent,
  type Condition,
  condition,
  describe,
  ERROR,
  guarded,
  type Item,
  numberLiteral,
  sampleOf,
  type Value,
} from "../values/values.js";
import { addVectors, scaleVector, subtractVectors, vectorItem } from "../values/vectors.js";
import {
  expectCondition,
  expectInteger,
  expectItem,
  expectNumber,
  expectSequence,
  expectText,
  expectVector,
  wrongType,
} from "./expect.js";
import { evaluate, skipsForData } from "./expressions.js";

const LONGEST_UNROLLED_LIST = 16;

export function evaluateUnary(context: Context, { operator, operand }: ExpressionOf<"unary">, scope: Scope): Value {
  const value = evaluate(context, operand, scope);
  if (operator === "not") return opposite(expectCondition(context, value, operand));
  if (value.kind === "item" && operator === "-") {
    return vectorItem(scaleVector(expectVector(context, value, operand), "*", numberLiteral(-1)), value.present);
  }
  const number = expectNumber(context, value, operand);
  return operator === "-" ? negative(number) : number;
}

function evaluateLogic(context: Context, { operator, left, right }: ExpressionOf<"binary">, scope: Scope): Value {
  const side = (expression: Expression): Condition | undefined =>
    context.attempt(expression.span, () => expectCondition(context, evaluate(context, expression, scope), expression));
  const first = side(left);
  if (first && skipsForData(context, right, (operator === "and" ? first.fails : first.holds) === TRUE)) return first;
  const second = side(right);
  if (!first || !second) return ERROR;
  return operator === "and" ? both(first, second) : either(first, second);
}

function vectorArithmetic(context: Context, expression: ExpressionOf<"binary">, a: Value, b: Value): Item | undefined {
  const { operator, left, right } = expression;
  const present = allPresent([a, b]);
  if ((operator === "+" || operator === "-") && a.kind === "item" && b.kind === "item") {
    const [first, second] = [expectVector(context, a, left), expectVector(context, b, right)];
    return vectorItem(operator === "+" ? addVectors([first, second]) : subtractVectors(first, second), present);
  }
  if ((operator === "*" || operator === "/") && a.kind === "item" && b.kind === "number") {
    return vectorItem(scaleVector(expectVector(context, a, left), operator, b), present);
  }
  if (operator === "*" && a.kind === "number" && b.kind === "item") {
    return vectorItem(scaleVector(expectVector(context, b, right), operator, a), present);
  }
  return undefined;
}

function evaluateBits(
  context: Context,
  expression: ExpressionOf<"binary">,
  operator: BitOperator,
  a: Value,
  b: Value,
): Value {
  if (operator === "&" || operator === "|") {
    if (a.kind === "boolean" && b.kind === "boolean") return operator === "&" ? both(a, b) : either(a, b);
    if ((a.kind === "boolean" && b.kind === "number") || (a.kind === "number" && b.kind === "boolean")) {
      failBareBits(context, expression);
    }
  }
  return bitwise(operator, expectInteger(context, a, expression.left), expectInteger(context, b, expression.right));
}

function failBareBits(context: Context, { operator, operatorSpan }: ExpressionOf<"binary">): never {
  const word = operator === "&" ? "and" : "or";
  return context.fail(
    "bits-for-logic",
    operatorSpan,
    { operator, word },
    { fix: { span: operatorSpan, replacement: word } },
  );
}

export function evaluateBinary(context: Context, expression: ExpressionOf<"binary">, scope: Scope): Value {
  const { operator, left, right } = expression;
  if (operator === "and" || operator === "or") return evaluateLogic(context, expression, scope);
  const [a, b] = [evaluate(context, left, scope), evaluate(context, right, scope)];
  if (operator === "??") {
    const chosen = chooseValue(existence(a), { ...a, present: TRUE }, b);
    return (
      chosen ??
      context.fail("mixed-types", expression.span, { what: "both sides of `??`", found: [describe(a), describe(b)] })
    );
  }
  if (operator === "&" || operator === "|" || operator === "<<" || operator === ">>") {
    return evaluateBits(context, expression, operator, a, b);
  }
  if (a.kind === "error" || b.kind === "error") return a.kind === "error" ? a : b;
  if (operator === "^" && a.kind === "boolean" && b.kind === "boolean")
    context.report("power-of-conditions", expression.operatorSpan, undefined);
  const vector = vectorArithmetic(context, expression, a, b);
  if (vector) return vector;
  const numbers = [expectNumber(context, a, left), expectNumber(context, b, right)];
  if (operator === "^") return power(numbers[0], numbers[1]);
  return operate(operator === "%" ? "modulo" : operator, numbers, operator === "/" ? "real" : undefined);
}

type Operand = readonly [Value, Spanned];

function comparePair(
  context: Context,
  operator: ComparisonOperator,
  [a, left]: Operand,
  [b, right]: Operand,
): Condition {
  const isEquality = operator === "==" || operator === "!=";
  if (isEquality && a.kind === "string") return compare(operator, a, expectText(context, b, right));
  if (isEquality && a.kind === "item" && b.kind === "item") {
    wrongType(
      context,
      a,
      left,
      "a number",
      `To ask whether two items are the same particle, write overlaps(${textOf(left)}, ${textOf(right)}).`,
    );
  }
  return compare(operator, expectNumber(context, a, left), expectNumber(context, b, right));
}

function findBareBits(expression: Expression): ExpressionOf<"binary"> | undefined {
  if (expression.kind !== "binary") return undefined;
  if (expression.operator === "&" || expression.operator === "|") return expression;
  return findBareBits(expression.left) ?? findBareBits(expression.right);
}

export function evaluateComparison(context: Context, expression: ExpressionOf<"comparison">, scope: Scope): Value {
  const { operands, operators } = expression;
  for (const middle of operands.slice(1, -1)) {
    const bits = findBareBits(middle);
    if (bits) failBareBits(context, bits);
  }
  const values = operands.map((operand): Operand => [evaluate(context, operand, scope), operand]);
  const directions = new Set(operators.map((operator) => operator[0]));
  if (operators.length > 1 && (directions.size > 1 || directions.has("!")))
    context.fail("chain-direction", expression.span, undefined);
  return both(...operators.map((operator, index) => comparePair(context, operator, values[index], values[index + 1])));
}

function isAmong(context: Context, item: Item, among: Value, { left, right }: ExpressionOf<"in" | "is">): Condition {
  if (item.particles.length === 0 || item.composite) {
    wrongType(
      context,
      item,
      left,
      "one input particle",
      item.composite ? "Ask it of one member, or use overlaps(a, b)." : undefined,
    );
  }
  const present = allPresent([item, among]);
  if (among.kind === "item") return condition(sharesParticle(item, among), present);
  const sequence = expectSequence(context, among, right);
  expectItem(context, sampleOf(sequence), right);
  if (!sequence.input)
    return condition(
      someElement(sequence, (element) => sharesParticle(item, element)),
      present,
    );
  const inCollection = item.particles.filter(({ collection }) => collection === sequence.input);
  return condition(or(...inCollection.map(({ when }) => when)), present);
}

export function evaluateMembership(context: Context, expression: ExpressionOf<"in" | "is">, scope: Scope): Value {
  const { left, right, negated } = expression;
  const [value, among] = [evaluate(context, left, scope), evaluate(context, right, scope)];
  let result: Condition;
  if (expression.kind === "is" || value.kind === "item") {
    result = isAmong(context, expectItem(context, value, left), among, expression);
  } else {
    const list = expectSequence(context, among, right);
    if (value.kind === "number" && value.precision === "real" && right.kind === "list" && right.items.length === 2)
      context.report("list-as-range", right.span, { text: textOf(left), ends: right.items.map(textOf) });
    const equals = (element: Value): Condition => comparePair(context, "==", [value, left], [element, right]);
    const unrolled = list.written && list.written.length <= LONGEST_UNROLLED_LIST && list.present === TRUE;
    const found = unrolled ? either(...list.written.map(equals)) : any(list, equals);
    result = guarded(found, value.present);
  }
  return negated ? opposite(result) : result;
}
