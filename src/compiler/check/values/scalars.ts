import type { BitOperator } from "../../../runtime/integers.js";
import type { ComparisonOperator } from "../../syntax/ast.js";
import type { Operator } from "../../terms/operators.js";
import { and, apply, constant, less, literalOf, not, or, square, type Term, TRUE, ZERO } from "../../terms/terms.js";
import { allPresent, type Condition, condition, integer, type NumberValue, type TextValue } from "./values.js";

/** The number as a double: an error, at run time, for a 64-bit integer that a double would round. */
export function double(value: NumberValue): Term {
  return value.residue ? apply("exactly", value.term, value.residue) : value.term;
}

export function conditionAsNumber(value: Condition): NumberValue {
  return integer(apply("toNumber", value.holds), value.present);
}

export function commonPrecision(values: readonly NumberValue[]): NumberValue["precision"] {
  if (values.some(({ precision }) => precision === "real")) return "real";
  return values.some(({ precision }) => precision === "either") ? "either" : "integer";
}

/** Computes with doubles. Without a precision, the result is as whole as the arguments are. */
export function calculate(
  args: readonly NumberValue[],
  formula: (...terms: Term[]) => Term,
  precision = commonPrecision(args),
): NumberValue {
  return { kind: "number", term: formula(...args.map(double)), present: allPresent(args), precision };
}

export function operate(
  operator: Operator,
  args: readonly NumberValue[],
  precision?: NumberValue["precision"],
): NumberValue {
  return calculate(args, (...terms) => apply(operator, ...terms), precision);
}

export function power(base: NumberValue, exponent: NumberValue): NumberValue {
  const fixed = literalOf(exponent.term);
  if (fixed === 2) return calculate([base, exponent], square);
  const mayBeNegative = typeof fixed !== "number" || fixed < 0;
  const precision = commonPrecision([base, exponent]);
  return operate("pow", [base, exponent], precision === "integer" && mayBeNegative ? "either" : precision);
}

export function negative(value: NumberValue): NumberValue {
  const { kind, present, precision, term, residue } = value;
  return { kind, present, precision, term: apply("negate", term), residue: residue && apply("negate", residue) };
}

/** The bit helpers check for themselves that their arguments are whole. */
export function bitwise(operator: BitOperator, a: NumberValue, b: NumberValue): NumberValue {
  const present = allPresent([a, b]);
  if (!a.residue && !b.residue && (operator === "&" || operator === "|")) {
    return integer(apply(operator === "&" ? "bitAnd" : "bitOr", a.term, b.term), present);
  }
  const args = [constant(operator), a.term, a.residue ?? ZERO, b.term, b.residue ?? ZERO];
  const result = integer(apply("wideBits", ...args), present);
  const isSmallMask = (side: NumberValue): boolean => !side.residue && Number(literalOf(side.term)) >= 0;
  if (operator === "&" && (isSmallMask(a) || isSmallMask(b))) return result;
  const residue = apply("wideResidue", ...args);
  return literalOf(residue) === 0 && Number.isSafeInteger(literalOf(result.term)) ? result : { ...result, residue };
}

const SPELLINGS = { "==": "===", "!=": "!==", "<": "<", "<=": "<=", ">": ">", ">=": ">=" } as const;

function compareWide(operator: ComparisonOperator, a: NumberValue, b: NumberValue): Term {
  const sameDouble = apply("===", a.term, b.term);
  const residues = (relation: ComparisonOperator): Term =>
    apply(SPELLINGS[relation], a.residue ?? ZERO, b.residue ?? ZERO);
  if (operator === "==") return and(sameDouble, residues("=="));
  if (operator === "!=") return not(and(sameDouble, residues("==")));
  const beyond = operator.startsWith("<") ? less(a.term, b.term) : apply(">", a.term, b.term);
  return or(beyond, and(sameDouble, residues(operator)));
}

export function compare<T extends NumberValue | TextValue>(operator: ComparisonOperator, a: T, b: T): Condition {
  const isWide = a.kind === "number" && b.kind === "number" && (a.residue ?? b.residue) !== undefined;
  return condition(
    isWide ? compareWide(operator, a, b) : apply(SPELLINGS[operator], a.term, b.term),
    allPresent([a, b]),
  );
}

function threeValued(holds: Term, fails: Term, parts: readonly Condition[]): Condition {
  return allPresent(parts) === TRUE ? condition(holds) : { kind: "boolean", holds, fails, present: or(holds, fails) };
}

export function both(...parts: Condition[]): Condition {
  return threeValued(and(...parts.map(({ holds }) => holds)), or(...parts.map(({ fails }) => fails)), parts);
}

export function either(...parts: Condition[]): Condition {
  return threeValued(or(...parts.map(({ holds }) => holds)), and(...parts.map(({ fails }) => fails)), parts);
}

export function opposite(value: Condition): Condition {
  return { ...value, holds: value.fails, fails: value.holds };
}
