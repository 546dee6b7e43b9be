import {
  type Accumulator,
  and,
  apply,
  type Clause,
  fold,
  less,
  minus,
  named,
  ONE,
  plus,
  type Term,
  TRUE,
  variable,
  when,
  ZERO,
} from "../../terms/terms.js";
import { guarded, type Opened, type Range, type Sequence, type Value } from "./values.js";

export function loopOver(range: Range, name: string, from: Term = range.from): Opened & { readonly position: Term } {
  const position = variable(name);
  const key = range
    .keyAt(position)
    .map((term, k, all) => named(term, all.length > 1 ? `${name}Key${k}` : `${name}Index`));
  return { clauses: [{ kind: "for", variable: position, from, to: range.to, key }], key, position };
}

/** Builds each element once, so that what is computed from it is shared. */
export function perKey<T>(build: (key: readonly Term[]) => T): (key: readonly Term[]) => T {
  const built = new Map<string, T>();
  return (key) => {
    const id = key.map((term) => (term.op === "constant" ? `=${term.value}` : term.id)).join();
    const element = built.get(id) ?? build(key);
    built.set(id, element);
    return element;
  };
}

export function rangeSequence(range: Range, width: number, origin: string, element: Sequence["element"]): Sequence {
  return {
    kind: "sequence",
    present: TRUE,
    width,
    range,
    origin,
    open: (name) => loopOver(range, name),
    element: perKey(element),
  };
}

/** A sequence whose key is the position itself. */
export function spanSequence(from: Term, to: Term, origin: string, element: (position: Term) => Value): Sequence {
  return rangeSequence({ from, to, keyAt: (position) => [position] }, 1, origin, ([position]) => element(position));
}

export function mapSequence(sequence: Sequence, change: (element: Value) => Value): Sequence {
  const { kind, present, width, open, range, origin } = sequence;
  return { kind, present, width, open, range, origin, element: perKey((key) => change(sequence.element(key))) };
}

/** A single value as a sequence, empty where it is missing. */
export function singleton(value: Value, origin: string): Sequence {
  const sure = { ...value, present: TRUE };
  return rangeSequence({ from: ZERO, to: apply("toNumber", value.present), keyAt: () => [] }, 0, origin, () => sure);
}

export function lengthOf({ from, to }: Range): Term {
  return minus(to, from);
}

export function counter(name: string, step: Term = ONE): Accumulator {
  const total = variable(name);
  return { variable: total, initial: ZERO, next: plus(total, step) };
}

export function capture(key: readonly Term[], name: string): Accumulator[] {
  return key.map((next) => ({ variable: variable(name), initial: ZERO, next }));
}

export function countOf(clauses: readonly Clause[]): Term {
  return fold({ clauses, accumulators: [counter("count")] })[0];
}

const scanned = new WeakMap<Sequence["open"], Range>();

/** Direct access to any sequence: by going through it, where there is no better way. */
export function rangeOf(sequence: Sequence): Range {
  const known = sequence.range ?? scanned.get(sequence.open);
  if (known) return known;
  const keyAt = perKey(([position]) => {
    const { clauses, key } = sequence.open("item");
    const seen = counter("seen");
    const notPast = apply("<=", seen.variable, position);
    return fold({ clauses: [...clauses, ...when(notPast)], accumulators: [seen, ...capture(key, "wanted")] }).slice(1);
  });
  const range = {
    from: ZERO,
    to: countOf(sequence.open("item").clauses),
    keyAt: (position: Term) => keyAt([position]),
  };
  scanned.set(sequence.open, range);
  return range;
}

export function pick(element: Sequence["element"], key: readonly Term[], present: Term): Value {
  const value = guarded(element(key), present);
  return value.kind === "item" ? { ...value, picked: { key, element } } : value;
}

/** Missing outside the sequence; -1 never means the last. */
export function elementAt(sequence: Sequence, index: Term, indexPresent: Term): Value {
  const range = rangeOf(sequence);
  const inside = and(sequence.present, indexPresent, apply(">=", index, ZERO), less(index, lengthOf(range)));
  return pick(sequence.element, range.keyAt(plus(range.from, index)), inside);
}

export function slice(sequence: Sequence, start: Term | undefined, end: Term | undefined): Sequence {
  const whole = rangeOf(sequence);
  const position = (index: Term): Term => apply("min", plus(whole.from, apply("max", index, ZERO)), whole.to);
  const from =
    start && start.op === "constant" && start.value === 0 ? whole.from : start ? position(start) : whole.from;
  const limit = end ? named(position(end), "sliceEnd") : whole.to;
  const to = from === whole.from ? limit : apply("max", from, limit);
  const origin = `${sequence.origin}[${from.id}:${to.id}]`;
  const { present, distinct, width, element } = sequence;
  return { ...rangeSequence({ from, to, keyAt: whole.keyAt }, width, origin, element), present, distinct };
}
