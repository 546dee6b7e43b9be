import { binomial, modulo, roundHalfAway } from "../../runtime/functions.js";
import {
  bitAnd,
  bitOr,
  exactly,
  hasBit,
  popcount,
  wholeNumber,
  wideBits,
  wideResidue,
} from "../../runtime/integers.js";
import { energyOf, pseudorapidity, signedRoot, wrapAngle } from "../../runtime/kinematics.js";
import { chi2prob } from "../../runtime/statistics/chi-square.js";
import { cosine, hyperbolicSine, sine } from "../../runtime/trigonometry.js";

export type TermType = "number" | "boolean" | "string" | "list" | "other";
export type Literal = number | boolean | string;

export interface OperatorInfo {
  readonly type: TermType;
  /** How generated code spells it: as an operator, a function of `Math` or of the runtime, or in a way of its own. */
  readonly spelling: "infix" | "math" | "runtime" | "special";
  /** Roughly in additions. */
  readonly cost: number;
  readonly fallible?: boolean;
  /** It trusts its arguments to be valid indices. */
  readonly unchecked?: boolean;
  /** Works it out for constant arguments. */
  readonly compute?: (...args: never[]) => Literal;
}

/** The cost from which a value is worth keeping rather than computing again. */
export const COSTLY = 20;

type Compute = OperatorInfo["compute"];
type Binary<Result> = (a: number, b: number) => Result;

const arithmetic = (compute: Binary<number>): OperatorInfo => ({ type: "number", spelling: "infix", cost: 1, compute });
const relation = (compute: Binary<boolean>): OperatorInfo => ({ type: "boolean", spelling: "infix", cost: 1, compute });
const math = (compute: Compute, cost = COSTLY): OperatorInfo => ({ type: "number", spelling: "math", cost, compute });
const special = (type: TermType, compute?: Compute): OperatorInfo => ({ type, spelling: "special", cost: 1, compute });
const helper = (cost: number, compute?: Compute): OperatorInfo => ({
  type: "number",
  spelling: "runtime",
  cost,
  compute,
});
const checked = (type: TermType, compute?: Compute): OperatorInfo => ({ ...helper(2, compute), type, fallible: true });

export const operators = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => a / b),
  "<": relation((a, b) => a < b),
  "<=": relation((a, b) => a <= b),
  ">": relation((a, b) => a > b),
  ">=": relation((a, b) => a >= b),
  "===": relation((a, b) => a === b),
  "!==": relation((a, b) => a !== b),

  negate: special("number", (x: number) => -x),
  not: special("boolean", (x: boolean) => !x),
  toNumber: special("number", (x: boolean) => Number(x)),
  isNaN: special("boolean", Number.isNaN),
  /** An index that is valid only where some condition holds. It reads as the index itself. */
  unsure: special("number", (x: number) => x),
  /** For what an imported function returned. */
  isGiven: special("boolean"),
  orElse: special("other"),
  codeOf: special("number"),
  emptyList: special("list"),

  abs: math(Math.abs, 1),
  floor: math(Math.floor, 1),
  ceil: math(Math.ceil, 1),
  sign: math(Math.sign, 1),
  min: math(Math.min, 1),
  max: math(Math.max, 1),
  sqrt: math(Math.sqrt, 5),
  pow: math(Math.pow),
  exp: math(Math.exp),
  log: math(Math.log),
  log2: math(Math.log2),
  log10: math(Math.log10),
  sin: math(Math.sin),
  cos: math(Math.cos),
  tan: math(Math.tan),
  asin: math(Math.asin),
  acos: math(Math.acos),
  atan: math(Math.atan),
  atan2: math(Math.atan2),
  sinh: math(Math.sinh),
  cosh: math(Math.cosh),
  tanh: math(Math.tanh),
  asinh: math(Math.asinh),
  acosh: math(Math.acosh),
  atanh: math(Math.atanh),

  modulo: helper(5, modulo),
  roundHalfAway: helper(2, roundHalfAway),
  sine: helper(COSTLY, sine),
  cosine: helper(COSTLY, cosine),
  hyperbolicSine: helper(COSTLY, hyperbolicSine),
  wrapAngle: helper(2, wrapAngle),
  signedRoot: helper(5, signedRoot),
  energyOf: helper(5, energyOf),
  pseudorapidity: helper(COSTLY, pseudorapidity),
  chi2prob: helper(COSTLY, chi2prob),
  seededUniform: helper(COSTLY),
  seededNormal: helper(COSTLY),
  binomial: helper(3, binomial),
  ancestorCount: { ...helper(COSTLY), unchecked: true },
  ancestorAt: { ...helper(5), unchecked: true },
  append: { ...helper(2), type: "list" },

  bitAnd: checked("number", bitAnd),
  bitOr: checked("number", bitOr),
  wideBits: checked("number", wideBits),
  wideResidue: checked("number", wideResidue),
  hasBit: checked("boolean", hasBit),
  popcount: checked("number", popcount),
  exactly: checked("number", exactly),
  wholeNumber: checked("number", wholeNumber),
  withinLimit: checked("boolean"),
  failMissing: checked("number"),
} satisfies Record<string, OperatorInfo>;

export type Operator = keyof typeof operators;

export function operatorInfo(operator: Operator): OperatorInfo {
  return operators[operator];
}
