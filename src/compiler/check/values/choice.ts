import {
  and,
  apply,
  choose,
  constant,
  FALSE,
  less,
  minus,
  not,
  plus,
  type Term,
  TRUE,
  ZERO,
} from "../../terms/terms.js";
import { bareField, lazy } from "./items.js";
import { commonPrecision, conditionAsNumber } from "./scalars.js";
import { lengthOf, rangeOf, rangeSequence } from "./sequences.js";
import {
  COMPONENTS,
  ERROR,
  guarded,
  type Item,
  type NumberValue,
  type Particle,
  type Sequence,
  sampleOf,
  type Value,
} from "./values.js";
import { CARTESIAN, cachedVector, isPolar, POLAR } from "./vectors.js";

// Values that are one thing or another, depending on the event: `if`, `??`, unions and written-out lists.

function chooseNumber(test: Term, yes: NumberValue, no: NumberValue): NumberValue {
  return {
    kind: "number",
    present: choose(test, yes.present, no.present),
    term: choose(test, yes.term, no.term),
    precision: commonPrecision([yes, no]),
    residue: (yes.residue ?? no.residue) && choose(test, yes.residue ?? ZERO, no.residue ?? ZERO),
    stored: yes.stored === no.stored ? yes.stored : undefined,
  };
}

function chooseItem(test: Term, yes: Item, no: Item): Item {
  const restrict = (particles: readonly Particle[], when: Term): Particle[] =>
    particles.map((particle) => ({ ...particle, when: and(when, particle.when) }));
  const others = new Set(no.names);
  const names = yes.names.filter((name) => others.has(name));
  const isComponent = (name: string): boolean => COMPONENTS.some((component) => component === name);
  const sameRoot = yes.root && no.root && yes.root.collection === no.root.collection ? [yes.root, no.root] : undefined;
  return {
    kind: "item",
    present: choose(test, yes.present, no.present),
    noun: yes.noun === no.noun ? yes.noun : `${yes.noun} or ${no.noun}`,
    names,
    own(name) {
      if (!names.includes(name) && !(isComponent(name) && (others.has(name) || yes.names.includes(name))))
        return undefined;
      const [a, b] = [bareField(yes, name), bareField(no, name)];
      return a && b && chooseValue(test, a, b);
    },
    vector: lazy(() => {
      const [a, b] = [yes.vector(), no.vector()];
      if (!a || !b) return undefined;
      const basis = a.basis === b.basis ? a.basis : isPolar(a) && isPolar(b) ? POLAR : CARTESIAN;
      return cachedVector(basis, (component) => chooseNumber(test, a.get(component), b.get(component)));
    }),
    particles: [...restrict(yes.particles, test), ...restrict(no.particles, not(test))],
    composite: yes.composite || no.composite,
    root: sameRoot && { collection: sameRoot[0].collection, index: choose(test, sameRoot[0].index, sameRoot[1].index) },
    declaredAt: yes.declaredAt,
  };
}

/** Undefined when the two have no common type. */
export function chooseValue(test: Term, yes: Value, no: Value): Value | undefined {
  if (yes.kind === "error" || no.kind === "error") return ERROR;
  const present = choose(test, yes.present, no.present);
  if (yes.kind === "boolean" && no.kind === "boolean") {
    const holds = choose(test, yes.holds, no.holds);
    return {
      kind: "boolean",
      present,
      holds,
      fails: present === TRUE ? not(holds) : choose(test, yes.fails, no.fails),
    };
  }
  if (yes.kind === "string" && no.kind === "string")
    return { kind: "string", present, term: choose(test, yes.term, no.term) };
  if (yes.kind === "item" && no.kind === "item") return chooseItem(test, yes, no);
  if (yes.kind === "sequence" && no.kind === "sequence") {
    const joined = concatenate([guarded(yes, test), guarded(no, not(test))]);
    return joined && { ...joined, present };
  }
  const [a, b] = [yes, no].map((value) => (value.kind === "boolean" ? conditionAsNumber(value) : value));
  return a.kind === "number" && b.kind === "number" ? chooseNumber(test, a, b) : undefined;
}

/** The value at a position that only the event knows. Halving keeps the choices shallow. */
export function chooseAt(position: Term, values: readonly Value[], first = 0): Value | undefined {
  if (values.length <= 1) return values[0];
  const half = values.length >> 1;
  const test = less(position, constant(first + half));
  const yes = chooseAt(position, values.slice(0, half), first);
  const no = chooseAt(position, values.slice(half), first + half);
  if (!yes || !no) return undefined;
  const chosen = chooseValue(test, yes, no);
  if (chosen && (test === TRUE || test === FALSE)) return test === TRUE ? yes : no;
  return chosen;
}

/** One sequence after the other; a missing one adds nothing. A key is the part's number, then the part's own key. */
export function concatenate(parts: readonly Sequence[]): Sequence | undefined {
  if (!chooseAt(ZERO, parts.map(sampleOf))) return undefined;
  const ranges = parts.map(rangeOf);
  const ends: Term[] = [];
  parts.forEach(({ present }, index) => {
    ends.push(plus(ends.at(-1) ?? ZERO, choose(present, lengthOf(ranges[index]), ZERO)));
  });
  const width = 1 + Math.max(...parts.map((sequence) => sequence.width));
  const keyAt = (position: Term): Term[] => {
    const keys = ranges.map((range, index) => [
      constant(index),
      ...range.keyAt(plus(range.from, minus(position, ends[index - 1] ?? ZERO))),
    ]);
    const slot = (k: number): Term =>
      keys
        .map((key) => key[k] ?? ZERO)
        .reduceRight((later, own, index) => choose(less(position, ends[index]), own, later));
    return Array.from({ length: width }, (_, k) => slot(k));
  };
  const element = ([tag, ...rest]: readonly Term[]): Value => {
    const key = rest.map((term) => apply("unsure", term));
    return (
      chooseAt(
        tag,
        parts.map((sequence) => sequence.element(key.slice(0, sequence.width))),
      ) ?? ERROR
    );
  };
  const origin = `union(${parts.map((sequence) => `${sequence.origin} if ${sequence.present.id}`)})`;
  const collections = parts.map((sequence) => {
    const sample = sampleOf(sequence);
    return sequence.distinct && sample.kind === "item" ? sample.root?.collection : undefined;
  });
  const distinct = !collections.includes(undefined) && new Set(collections).size === parts.length;
  return { ...rangeSequence({ from: ZERO, to: ends[parts.length - 1], keyAt }, width, origin, element), distinct };
}
