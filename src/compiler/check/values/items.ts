import type { Span } from "../../syntax/ast.js";
import { and, apply, choose, ENTRY, minus, named, or, read, type Term, TRUE } from "../../terms/terms.js";
import { operate } from "./scalars.js";
import {
  allPresent,
  COMPONENTS,
  guarded,
  type Item,
  integer,
  type NumberValue,
  type Particle,
  type Value,
  type Vector,
} from "./values.js";
import { addVectors, cachedVector, vectorItem } from "./vectors.js";

/** Runs `compute` at most once. */
export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** A field, not yet made missing where the item is. A stored field wins over a computed one, in any letter case. */
export function bareField(item: Item, name: string): Value | undefined {
  const own = item.own(name);
  if (own) return own;
  const component = COMPONENTS.find((candidate) => candidate === name);
  if (!component && name !== "p4") return undefined;
  const stored = item.composite ? undefined : item.names.find((field) => field.toLowerCase() === component);
  if (stored !== undefined) return item.own(stored);
  const vector = item.vector();
  return vector && (component ? vector.get(component) : vectorItem(vector));
}

export function fieldOf(item: Item, name: string): Value | undefined {
  if (name === "ranked" && item.ranked) return item.ranked();
  const field = bareField(item, name);
  return field && guarded(field, item.present);
}

/** Stored kinematics come first, since messages cut a long list short. */
export function fieldNames(item: Item): string[] {
  const kinematics = COMPONENTS.filter((component) => item.names.includes(component));
  const computed = [...(item.vector() ? COMPONENTS : []), ...(item.ranked ? ["ranked"] : [])];
  return [...new Set([...kinematics, ...item.names, ...computed])];
}

/** The item's vector, missing where the item is. */
export function presentVector(item: Item): Vector | undefined {
  const vector = item.vector();
  if (!vector || item.present === TRUE) return vector;
  return cachedVector(vector.basis, (component) => guarded(vector.get(component), item.present));
}

/** A bare four-vector exists only where its components do. */
export function existence(value: Value): Term {
  const vector = value.kind === "item" && isBareVector(value) ? value.vector() : undefined;
  return and(value.present, vector ? allPresent(vector.basis.map(vector.get)) : TRUE);
}

export function isBareVector(item: Item): boolean {
  return item.names.length === 0 && item.particles.length === 0;
}

export function particlesOf(value: Value): Particle[] {
  if (value.kind !== "item") return [];
  return value.particles.map((particle) => ({ ...particle, when: and(value.present, particle.when) }));
}

export function sharesParticle(a: Value, b: Value): Term {
  const others = particlesOf(b);
  const same = particlesOf(a).flatMap((one) =>
    others
      .filter(({ collection }) => collection === one.collection)
      .map((other) => and(one.when, other.when, apply("===", one.index, other.index))),
  );
  return or(...same);
}

/** The position in the file of an item that is one input particle. */
export function positionOf(item: Item): NumberValue {
  const position = ({ collection, index }: Particle): Term =>
    minus(index, read({ node: collection, path: ".offsets" }, "number", ENTRY));
  const [last, ...earlier] = item.particles.toReversed();
  const term = earlier.reduce((rest, particle) => choose(particle.when, position(particle), rest), position(last));
  return integer(term, and(item.present, or(...item.particles.map(({ when }) => when))));
}

function summedCharge(members: readonly Value[]): Value | undefined {
  const charges = members.map((member) => {
    const name = member.kind === "item" ? member.names.find((field) => field.toLowerCase() === "charge") : undefined;
    return member.kind === "item" && name !== undefined ? fieldOf(member, name) : undefined;
  });
  const numbers = charges.filter((charge) => charge?.kind === "number");
  if (numbers.length < members.length) return undefined;
  const total = numbers.reduce((a, b) => operate("+", [a, b]));
  named(total.term, "charge");
  return total;
}

/** A candidate has its members as fields, and their sum as its four-vector and charge. */
export function candidate(
  noun: string,
  members: ReadonlyMap<string, Value>,
  declaredAt: ReadonlyMap<string, Span>,
): Item {
  const values = [...members.values()];
  const [only] = values.length === 1 ? values.filter((value) => value.kind === "item") : [];
  const hasCharge = values.every(
    (value) => value.kind === "item" && value.names.some((name) => /^charge$/i.test(name)),
  );
  const charge = lazy(() => summedCharge(values));
  return {
    kind: "item",
    present: TRUE,
    noun,
    names: [...new Set([...members.keys(), ...(hasCharge ? ["charge"] : []), ...(only?.names ?? [])])],
    own: (name) => members.get(name) ?? (name === "charge" && hasCharge ? charge() : only && bareField(only, name)),
    vector: lazy(() => {
      const vectors = values.flatMap((value) => (value.kind === "item" && presentVector(value)) || []);
      return vectors.length === values.length ? addVectors(vectors) : undefined;
    }),
    particles: values.flatMap(particlesOf),
    composite: !only || only.composite,
    root: only?.root,
    declaredAt,
  };
}
