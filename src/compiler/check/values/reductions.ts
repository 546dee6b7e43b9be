import {
  type Accumulator,
  and,
  apply,
  type Clause,
  constant,
  FALSE,
  fold,
  less,
  not,
  or,
  over,
  type Term,
  TRUE,
  variable,
  when,
  ZERO,
} from "../../terms/terms.js";
import { existence } from "./items.js";
import { double } from "./scalars.js";
import { capture, counter, countOf, lengthOf, pick } from "./sequences.js";
import {
  allPresent,
  type Condition,
  condition,
  type Item,
  integer,
  type NumberValue,
  real,
  type Sequence,
  type Value,
  type Vector,
} from "./values.js";
import { CARTESIAN, vectorItem, vectorOf } from "./vectors.js";

type View<T> = (element: Value) => T;

interface Pass<T> {
  readonly clauses: readonly Clause[];
  readonly key: readonly Term[];
  readonly value: T;
  /** The number of elements, where that needs no loop. */
  readonly length?: Term;
}

/** Loops over the elements that are not missing. */
function passOver<T>(sequence: Sequence, view: View<T>, presence: (value: T) => Term): Pass<T> {
  const { clauses, key } = sequence.open("item");
  const value = view(sequence.element(key));
  const present = presence(value);
  const length = present === TRUE && sequence.range ? lengthOf(sequence.range) : undefined;
  return { clauses: [...clauses, ...when(present)], key, value, length };
}

function numbersOf(sequence: Sequence, view: View<NumberValue>): Pass<NumberValue> {
  return passOver(sequence, view, ({ present }) => present);
}

function flag(name: string): Accumulator {
  return { variable: variable(name, "boolean"), initial: FALSE, next: TRUE };
}

export function count(sequence: Sequence): NumberValue {
  const { clauses, length } = passOver(sequence, (element) => element, existence);
  return integer(length ?? countOf(clauses), sequence.present);
}

export function sum(sequence: Sequence, view: View<NumberValue>): NumberValue {
  const { clauses, value } = numbersOf(sequence, view);
  const [term] = fold({ clauses, accumulators: [counter("sum", double(value))] });
  return { kind: "number", term, present: sequence.present, precision: value.precision };
}

export function product(sequence: Sequence, view: View<NumberValue>): NumberValue {
  const { clauses, value } = numbersOf(sequence, view);
  const total = variable("product");
  const next = apply("*", total, double(value));
  const [term] = fold({ clauses, accumulators: [{ variable: total, initial: constant(1), next }] });
  return { kind: "number", term, present: sequence.present, precision: value.precision };
}

export function sumVectors(sequence: Sequence, view: View<Vector>): Item {
  const { clauses, value } = passOver(sequence, (element) => CARTESIAN.map(view(element).get), allPresent);
  const totals = fold({ clauses, accumulators: value.map((part, k) => counter(`sum_${CARTESIAN[k]}`, double(part))) });
  return vectorItem(
    vectorOf(
      CARTESIAN,
      totals.map((total) => real(total)),
    ),
    sequence.present,
  );
}

export function mean(sequence: Sequence, view: View<NumberValue>): NumberValue {
  const { clauses, value, length } = numbersOf(sequence, view);
  const accumulators = [counter("sum", double(value)), ...(length ? [] : [counter("count")])];
  const [total, counted] = fold({ clauses, accumulators });
  return real(over(total, length ?? counted), and(sequence.present, less(ZERO, length ?? counted)));
}

/** A NaN among the numbers makes the result NaN. */
export function extreme(which: "min" | "max", sequence: Sequence, view: View<NumberValue>): NumberValue {
  const { clauses, value, length } = numbersOf(sequence, view);
  const best = variable(which === "min" ? "least" : "greatest");
  const initial = constant(which === "min" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY);
  const accumulators = [
    { variable: best, initial, next: apply(which, best, double(value)) },
    ...(length ? [] : [flag("found")]),
  ];
  const [term, found] = fold({ clauses, accumulators });
  const present = and(sequence.present, length ? less(ZERO, length) : found);
  return { kind: "number", term, present, precision: value.precision };
}

/** The first element with the least or greatest score. `scores` has the same keys as `elements`. A NaN never wins. */
export function extremeBy(
  which: "min" | "max",
  scores: Sequence,
  view: View<NumberValue>,
  elements: Sequence["element"],
): Value {
  const { clauses, key, value } = numbersOf(scores, view);
  const score = double(value);
  const found = flag("found");
  const best = { variable: variable("best"), initial: ZERO, next: score };
  const better = or(
    and(not(found.variable), not(apply("isNaN", score))),
    and(found.variable, apply(which === "min" ? "<" : ">", score, best.variable)),
  );
  const [exists, , ...winner] = fold({
    clauses: [...clauses, ...when(better)],
    accumulators: [found, best, ...capture(key, "winner")],
  });
  return pick(elements, winner, and(scores.present, exists));
}

export function someElement(sequence: Sequence, test: View<Term>): Term {
  const { clauses, key } = sequence.open("item");
  const passes = test(sequence.element(key));
  return passes === FALSE
    ? FALSE
    : fold({ clauses: [...clauses, ...when(passes)], accumulators: [flag("found")], once: true })[0];
}

export function any(sequence: Sequence, view: View<Condition>): Condition {
  let mayBeMissing = false;
  const found = someElement(sequence, (element) => {
    const { holds, present } = view(element);
    mayBeMissing = present !== TRUE;
    return holds;
  });
  if (!mayBeMissing) return condition(found, sequence.present);
  const holds = and(sequence.present, found);
  const fails = and(sequence.present, not(someElement(sequence, (element) => not(view(element).fails))));
  return { kind: "boolean", holds, fails, present: or(holds, fails) };
}

/** The numbers that are not missing, as an array for an imported function. */
export function gather(sequence: Sequence, view: View<NumberValue>): Term {
  const { clauses, value } = numbersOf(sequence, view);
  const list = variable("list", "list");
  return fold({
    clauses,
    accumulators: [{ variable: list, initial: apply("emptyList"), next: apply("append", list, double(value)) }],
  })[0];
}
