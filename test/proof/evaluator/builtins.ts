import { addMomenta, fromPolar, Item, type Value, Vector } from "./items.js";
import { approximate, computedFrom, isLess, requireApart } from "./rounding.js";

export const isPresent = (value: Value) => value !== undefined;

export function allOf(values: Value[]) {
  if (values.includes(false)) return false;
  return values.includes(undefined) ? undefined : true;
}

export const not = (value: Value) => (value === undefined ? undefined : !value);
export const anyOf = (values: Value[]) => not(allOf(values.map(not)));

/** Stable, with missing and NaN keys last. Keys come from one expression, so equal ones are equal for any program. */
export function sortedBy<T>(items: T[], keyOf: (item: T) => Value, descending: boolean) {
  const keyed = items.map((item) => ({ item, key: Number(keyOf(item)) }));
  const [before, after] = descending ? [1, -1] : [-1, 1];
  const ranked = keyed.filter(({ key }) => !Number.isNaN(key));
  ranked.sort((a, b) => (a.key === b.key ? 0 : isLess(a.key, b.key) ? before : after));
  return [...ranked, ...keyed.filter(({ key }) => Number.isNaN(key))].map(({ item }) => item);
}

export function bestBy<T>(items: T[], keyOf: (item: T) => Value, greatest: boolean) {
  return sortedBy(
    items.filter((item) => !Number.isNaN(Number(keyOf(item)))),
    keyOf,
    greatest,
  ).at(0);
}

export function total(values: Value[]) {
  if (!values.some((value) => value instanceof Item)) {
    return computedFrom(
      values as number[],
      values.reduce((sum: number, value) => sum + Number(value), 0),
    );
  }
  const momentum = addMomenta(values.map(asItem));
  return momentum && new Vector(momentum);
}

/** The sum of nothing is 0, which also serves as a vector. */
export const asItem = (value: Value) => (value === 0 ? new Vector([0, 0, 0, 0]) : (value as Item));

const numbers =
  (compute: (...args: number[]) => number) =>
  (...args) =>
    computedFrom(args, compute(...args.map(Number)));
const loosely =
  (compute: (...args: number[]) => number) =>
  (...args) =>
    approximate(compute(...args));

/** For a function that jumps, or is steep, where its argument equals `at(argument)`. */
const awayFrom = (at: (x: number) => number, compute: (x: number) => number) => (x: number) => {
  requireApart(x, at(x));
  return compute(x);
};

const extreme =
  (pick: (...args: number[]) => number) =>
  (...args: Value[]) => {
    const values = args.flat().filter(isPresent).map(Number);
    return values.length > 0 ? pick(...values) : undefined;
  };

/** A function of some fields of two items. */
const between = (names: string[], compute: (...fields: number[]) => number) => (a: Item, b: Item) => {
  const fields = names.flatMap((name) => [a.field(name), b.field(name)]) as number[];
  return fields.includes(undefined) ? undefined : approximate(compute(...fields));
};

function wrapped(a: number, b: number) {
  const difference = Math.atan2(Math.sin(a - b), Math.cos(a - b));
  requireApart(approximate(Math.abs(difference)), Math.PI);
  return difference;
}

const deltaR = between(["eta", "phi"], (etaA, etaB, phiA, phiB) => Math.hypot(etaA - etaB, wrapped(phiA, phiB)));
export const overlaps = (a: Item, b: Item) => a.particles.some((particle) => b.particles.includes(particle));

/** These are not called with a missing argument: their value is then missing. */
export const FUNCTIONS = new Map<string, (...args) => Value>(
  Object.entries({
    ...Object.fromEntries(
      ["abs", "exp", "log", "sin", "cos", "tanh", "atan"].map((name) => [name, numbers(Math[name])]),
    ),
    sqrt: numbers(awayFrom(() => 0, Math.sqrt)),
    sign: awayFrom(() => 0, Math.sign),
    floor: awayFrom(Math.round, Math.floor),
    ceil: awayFrom(Math.round, Math.ceil),
    isnan: Number.isNaN,
    pow: loosely(Math.pow),
    hypot: loosely(Math.hypot),
    clamp: (x, low, high) => Math.min(Math.max(x, low), high),
    popcount: (x) => x.toString(2).replaceAll("0", "").length,
    bit: (x, n) => ((BigInt(x) >> BigInt(n)) & 1n) === 1n,
    min: extreme(Math.min),
    max: extreme(Math.max),
    count: (values) => values.filter(isPresent).length,
    sum: (values) => total(values.filter(isPresent)),
    mean: (values) => {
      const present = values.filter(isPresent);
      return present.length > 0 ? computedFrom(present, (total(present) as number) / present.length) : undefined;
    },
    any: anyOf,
    all: allOf,
    union: (...collections) => collections.flat(),
    index: (item) => item.position,
    closest: (x, items) => bestBy(items, (item: Item) => deltaR(x, item), false),
    overlaps,
    deltaR,
    deltaPhi: between(["phi"], wrapped),
    deltaEta: between(["eta"], (a, b) => a - b),
    mt: between(["pt", "phi"], (ptA, ptB, phiA, phiB) => Math.sqrt(2 * ptA * ptB * (1 - Math.cos(phiA - phiB)))),
    ptetaphim: (pt, eta, phi, mass) => new Vector(fromPolar(pt, eta, phi, mass)),
    pxpypze: (px, py, pz, energy) => new Vector([px, py, pz, energy]),
  }),
);

const bits = (compute: (a: bigint, b: bigint) => bigint) => (a, b) => Number(compute(BigInt(a), BigInt(b)));

/** Nor are these. */
export const OPERATORS: Record<string, (a, b) => Value> = {
  "+": (a, b) => total([a, b]),
  "-": numbers((a, b) => a - b),
  "*": numbers((a, b) => a * b),
  "/": numbers((a, b) => a / b),
  "%": numbers((a, b) => ((a % b) + b) % b),
  "^": (a, b) => (b === 2 ? computedFrom([a], a * a) : approximate(a ** b)),
  "&": bits((a, b) => a & b),
  "|": bits((a, b) => a | b),
  "<<": bits((a, b) => a << b),
  ">>": bits((a, b) => a >> b),
};

const COMPARISONS = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function compare(a: Value, operator: keyof typeof COMPARISONS, b: Value): boolean | undefined {
  if (a === undefined || b === undefined) return undefined;
  requireApart(a as number, b as number);
  return COMPARISONS[operator](a, b);
}
