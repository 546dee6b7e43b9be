import { COLLECTIONS, MOST_ITEMS, SCALARS } from "./events.js";

export type Kind = "number" | "integer" | "boolean";

/** The type of an item. */
export interface Shape {
  readonly fields: readonly { name: string; kind: Kind }[];
  readonly members: readonly { name: string; shape: Shape }[];
  /** It is one input particle. */
  readonly single: boolean;
  /** It may store px, py and pz, which stay as stored when `pt` is defined anew. */
  readonly cartesian?: boolean;
}

export interface ItemText {
  readonly text: string;
  readonly shape: Shape;
}

export interface CollectionText extends ItemText {
  /** About how many items it can have. */
  readonly size: number;
}

export interface Declared extends CollectionText {
  readonly isHypothesis: boolean;
  readonly cuts: readonly string[];
  /** Its source, if that is a plain collection. */
  readonly source?: CollectionText;
}

/** What an expression may use. */
export interface Context {
  readonly values: readonly { text: string; kind: Kind }[];
  /** Generator variables, members and `this`, which are never missing. */
  readonly items: readonly ItemText[];
  readonly collections: readonly CollectionText[];
  readonly declared: readonly Declared[];
  /** Each takes an item and a number. */
  readonly functions: readonly { name: string; kind: Kind }[];
  /** How often the expression is evaluated in an event, at most. */
  readonly loops: number;
}

const kindOf = ({ type }): Kind => (type === "bool" ? "boolean" : type.includes("int") ? "integer" : "number");
const fieldsOf = (fields) => Object.entries(fields).map(([name, field]) => ({ name, kind: kindOf(field) }));

export const POLAR = ["pt", "eta", "phi", "mass"];
export const COMPUTED = ["px", "py", "pz", "energy", "p", "rapidity"];
export const numeric = (names: string[]) => names.map((name) => ({ name, kind: "number" as Kind }));
export const VECTOR: Shape = { fields: numeric(["pt", ...POLAR]), members: [], single: false };

function inputShape(stored): Shape {
  const fields = fieldsOf(stored).filter(({ name }) => ![...POLAR, ...COMPUTED, "E"].includes(name));
  return { fields: [...VECTOR.fields, ...fields], members: [], single: true, cartesian: "px" in stored };
}

export const INPUT: Context = {
  values: [...fieldsOf(SCALARS), ...numeric(["MET.pt", "MET.phi", "MET.px"])].map(({ name, kind }) => ({
    text: name,
    kind,
  })),
  items: [],
  collections: Object.entries(COLLECTIONS).map(([text, stored]) => ({
    text,
    shape: inputShape(stored),
    size: MOST_ITEMS,
  })),
  declared: [],
  functions: [],
  loops: 1,
};

export function commonShape(a: Shape, b: Shape): Shape {
  const isShared = (field) => b.fields.some(({ name, kind }) => name === field.name && kind === field.kind);
  return { fields: a.fields.filter(isShared), members: [], single: true, cartesian: a.cartesian || b.cartesian };
}

export function candidateShape(members: readonly ItemText[]): Shape {
  const isCharged = members.every(({ shape }) => shape.fields.some(({ name }) => name === "charge"));
  return {
    fields: [...VECTOR.fields, ...(isCharged ? [{ name: "charge", kind: "integer" as Kind }] : [])],
    members: members.map(({ text, shape }) => ({ name: text, shape })),
    single: false,
    cartesian: members.length === 1 && members[0].shape.cartesian,
  };
}
