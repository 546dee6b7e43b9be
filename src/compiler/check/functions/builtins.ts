import type { Operator } from "../../terms/operators.js";
import { apply, choose, constant, plus, type Term, ZERO } from "../../terms/terms.js";
import { expectInteger, expectNumber } from "../expressions/expect.js";
import { calculate, operate, power } from "../values/scalars.js";
import { allPresent, condition, integer, type NumberValue, real, type Value } from "../values/values.js";
import { norm } from "../values/vectors.js";
import type { Call } from "./calls.js";
import { collectionBuiltins } from "./collection-builtins.js";
import { physicsBuiltins } from "./physics-builtins.js";

export interface Builtin {
  /** The parameters, as messages show them. */
  readonly usage: string;
  /** The least and the most arguments. */
  readonly count: readonly [number, number];
  evaluate(call: Call): Value;
}

const SEEDS = 5;

function numeric(usage: string, compute: (...args: NumberValue[]) => Value): Builtin {
  const count = usage.split(",").length;
  return { usage, count: [count, count], evaluate: (call) => compute(...call.expectAll(expectNumber)) };
}

function plain(operator: Operator, precision?: NumberValue["precision"], usage = "x"): Builtin {
  return numeric(usage, (...args) => operate(operator, args, precision));
}

/** Integers that round to the same double still get different seeds. */
function seedOf({ term, residue }: NumberValue): Term {
  if (!residue) return term;
  return choose(
    apply("===", residue, ZERO),
    term,
    plus(apply("modulo", term, constant(2 ** 48)), plus(residue, constant(0.5))),
  );
}

/** The same seeds always give the same number. */
function seeded(operator: Operator): Builtin {
  return {
    usage: "seed, …",
    count: [1, SEEDS],
    evaluate(call) {
      const seeds = call.expectAll(expectNumber);
      const terms = seeds.map(seedOf);
      return real(
        apply(operator, ...Array.from({ length: SEEDS }, (_, index) => terms[index] ?? ZERO)),
        allPresent(seeds),
      );
    },
  };
}

const REAL_FUNCTIONS = [
  "sqrt",
  "exp",
  "log",
  "log2",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "acosh",
  "atanh",
] as const;

const numberBuiltins: Readonly<Record<string, Builtin>> = {
  ...Object.fromEntries(REAL_FUNCTIONS.map((name) => [name, plain(name, "real")])),
  abs: plain("abs"),
  floor: plain("floor", "integer"),
  ceil: plain("ceil", "integer"),
  round: plain("roundHalfAway", "integer"),
  sign: plain("sign", "integer"),
  atan2: plain("atan2", "real", "y, x"),
  chi2prob: plain("chi2prob", "real", "chi2, ndf"),
  isnan: numeric("x", ({ term, present }) => condition(apply("isNaN", term), present)),
  pow: numeric("x, y", power),
  hypot: { usage: "x, y, …", count: [2, 4], evaluate: (call) => calculate(call.expectAll(expectNumber), norm, "real") },
  clamp: numeric("x, low, high", (...args) =>
    calculate(args, (x, low, high) => apply("min", apply("max", x, low), high)),
  ),
  uniform: seeded("seededUniform"),
  gaussian: seeded("seededNormal"),
  popcount: {
    usage: "x",
    count: [1, 1],
    evaluate(call) {
      const { term, residue = ZERO, present } = call.expect(0, expectInteger);
      return integer(apply("popcount", term, residue), present);
    },
  },
  bit: {
    usage: "x, n",
    count: [2, 2],
    evaluate(call) {
      const [flags, position] = call.expectAll(expectInteger);
      return condition(
        apply("hasBit", flags.term, flags.residue ?? ZERO, position.term),
        allPresent([flags, position]),
      );
    },
  },
};

export const builtins: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({ ...numberBuiltins, ...collectionBuiltins, ...physicsBuiltins }),
);

export const builtinNames: readonly string[] = [...builtins.keys()];
