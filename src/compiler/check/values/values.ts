import type { StoredType } from "../../../io/schema.js";
import type { Span } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import { and, type Clause, constant, not, type Term, TRUE } from "../../terms/terms.js";

// What the checker knows of an expression: its type, and how to compute it as terms. Each value has `present`, which
// is false where it is missing; its other terms may be evaluated only where `present` holds.

export interface NumberValue {
  readonly kind: "number";
  readonly present: Term;
  readonly term: Term;
  /** `either` is for what a run may change, such as a param. */
  readonly precision: "integer" | "real" | "either";
  /** Set for a 64-bit integer, which is `term + residue`. */
  readonly residue?: Term;
  /** Set while the value is as a file stores it. */
  readonly stored?: StoredType;
}

/** Neither `holds` nor `fails` where it is missing, so both may always be evaluated. */
export interface Condition {
  readonly kind: "boolean";
  readonly present: Term;
  readonly holds: Term;
  readonly fails: Term;
}

export interface TextValue {
  readonly kind: "string";
  readonly present: Term;
  readonly term: Term;
}

export type Scalar = NumberValue | Condition | TextValue;

export const COMPONENTS = ["pt", "eta", "phi", "mass", "energy", "px", "py", "pz", "p", "rapidity"] as const;
export type Component = (typeof COMPONENTS)[number];

/** Components are worked out on demand, so that one may be defined in terms of the others. */
export interface Vector {
  /** The four components that it is given by. */
  readonly basis: readonly Component[];
  get(component: Component): NumberValue;
}

export interface Particle {
  readonly collection: Node;
  readonly index: Term;
  /** A member of a union is this particle only sometimes. */
  readonly when: Term;
}

/** A particle, a candidate, a record or a bare four-vector. */
export interface Item {
  readonly kind: "item";
  readonly present: Term;
  /** What messages call it. */
  readonly noun: string;
  /** Its own fields, the most recently defined first. */
  readonly names: readonly string[];
  own(name: string): Value | undefined;
  vector(): Vector | undefined;
  readonly particles: readonly Particle[];
  /** It is made of members. */
  readonly composite?: boolean;
  /** Set when it is always this one input particle. */
  readonly root?: Omit<Particle, "when">;
  /** The input collection or record whose branches it has. */
  readonly prefix?: string;
  /** Where a define or a member is declared. */
  readonly declaredAt?: ReadonlyMap<string, Span>;
  /** Set for an item that was picked from a sequence. */
  readonly picked?: { readonly key: readonly Term[]; readonly element: Sequence["element"] };
  /** One computation gives all its fields, as for a fit. */
  readonly computedTogether?: boolean;
  /** A hypothesis's candidates, which exist even where it has no winner. */
  readonly ranked?: () => Sequence;
}

export interface Opened {
  readonly clauses: readonly Clause[];
  readonly key: readonly Term[];
}

/** Elements that can be reached directly, at the positions from `from` up to `to`. */
export interface Range {
  readonly from: Term;
  readonly to: Term;
  keyAt(position: Term): readonly Term[];
}

/** A collection or a list. A few integers, its key, identify an element; objects store keys, never values. */
export interface Sequence {
  readonly kind: "sequence";
  readonly present: Term;
  /** The length of a key. */
  readonly width: number;
  /** New loops over the keys. `name` is for the loop variable. */
  open(name: string): Opened;
  element(key: readonly Term[]): Value;
  readonly range?: Range;
  /** Equal for sequences with the same keys, whose elements can be paired. */
  readonly origin: string;
  /** No input particle is in it twice. */
  readonly distinct?: boolean;
  /** Set when it is a whole input collection. */
  readonly input?: Node;
  /** The same list as a field of its collection, for a branch that was named in full. */
  readonly asField?: () => Sequence;
  /** The elements of a list that is written out. */
  readonly written?: readonly Value[];
}

/** Stands for something that has been reported, and silences what would follow from it. */
export const ERROR = { kind: "error", present: TRUE } as const;

export type Value = Scalar | Item | Sequence | typeof ERROR;

export function real(term: Term, present: Term = TRUE): NumberValue {
  return { kind: "number", term, present, precision: "real" };
}

export function integer(term: Term, present: Term = TRUE): NumberValue {
  return { kind: "number", term, present, precision: "integer" };
}

export function numberLiteral(value: number): NumberValue {
  return (Number.isInteger(value) ? integer : real)(constant(value));
}

export function condition(test: Term, present: Term = TRUE): Condition {
  return { kind: "boolean", present, holds: and(present, test), fails: and(present, not(test)) };
}

export function allPresent(values: readonly Value[]): Term {
  return and(...values.map(({ present }) => present));
}

/** The value, but missing where `present` does not hold. */
export function guarded<V extends Value>(value: V, present: Term): V {
  if (present === TRUE || value.kind === "error") return value;
  const both = { ...value, present: and(present, value.present) };
  return value.kind === "boolean"
    ? { ...both, holds: and(present, value.holds), fails: and(present, value.fails) }
    : both;
}

export function isScalar(value: Value): value is Scalar {
  return value.kind === "number" || value.kind === "boolean" || value.kind === "string";
}

const samples = new WeakMap<Sequence["element"], Value>();

/** Some element, to learn its type from. */
export function sampleOf(sequence: Sequence): Value {
  const sample = samples.get(sequence.element) ?? sequence.element(sequence.open("item").key);
  samples.set(sequence.element, sample);
  return sample;
}

export function describe(value: Value): string {
  switch (value.kind) {
    case "number":
      return value.precision === "integer" ? "an integer" : "a number";
    case "boolean":
      return "a condition";
    case "string":
      return "a string";
    case "item":
      return value.noun;
    case "sequence": {
      const sample = sampleOf(value);
      return sample.kind === "item" ? "a collection" : `a list of ${describe(sample).replace(/^an? (\w+)/, "$1s")}`;
    }
    case "error":
      return "an unknown value";
  }
}
