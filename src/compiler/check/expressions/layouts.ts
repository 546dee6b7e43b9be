import type { Expression } from "../../syntax/ast.js";
import { and, apply, type Term, TRUE, ZERO } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { isBareVector } from "../values/items.js";
import { double } from "../values/scalars.js";
import {
  allPresent,
  type Component,
  type Condition,
  condition,
  guarded,
  type Item,
  type NumberValue,
  real,
  type Value,
  type Vector,
} from "../values/values.js";
import { vectorItem, vectorOf } from "../values/vectors.js";
import { expectCondition, expectNumber, expectVector } from "./expect.js";

export interface Packed {
  readonly present: Term;
  readonly terms: readonly Term[];
}

/** How a value is laid out as numbers in a memo. */
export interface Layout {
  readonly packed: Packed;
  unpack(terms: readonly Term[], present: Term): Value;
}

/** A layout that can take another value of the same type. */
export interface SwappableLayout extends Layout {
  pack(context: Context, value: Value, where: Expression): Packed;
}

export function packComponents(vector: Vector, components: readonly Component[]): Packed {
  const values = components.map(vector.get);
  return { present: allPresent(values), terms: values.map(double) };
}

function numberLayout(number: NumberValue): SwappableLayout {
  const pack = ({ present, term, residue = ZERO }: NumberValue): Packed => ({
    present,
    terms: number.residue ? [term, residue] : [term],
  });
  return {
    packed: pack(number),
    pack: (context, value, where) => {
      const replacement = expectNumber(context, value, where);
      return pack(number.residue ? replacement : real(double(replacement), replacement.present));
    },
    unpack: ([term, residue], present) => ({ ...number, term, residue, present }),
  };
}

function conditionLayout(value: Condition): SwappableLayout {
  const pack = ({ present, holds }: Condition): Packed => ({ present, terms: [apply("toNumber", holds)] });
  return {
    packed: pack(value),
    pack: (context, replacement, where) => pack(expectCondition(context, replacement, where)),
    unpack: ([term], present) => condition(apply("!==", term, ZERO), present),
  };
}

function vectorLayout(item: Item): SwappableLayout | undefined {
  const vector = item.vector();
  if (!vector) return undefined;
  const { basis } = vector;
  const { present, terms } = packComponents(vector, basis);
  return {
    packed: { present: and(item.present, present), terms },
    pack: (context, replacement, where) => packComponents(expectVector(context, replacement, where), basis),
    unpack: (kept, exists) =>
      vectorItem(
        vectorOf(
          basis,
          kept.map((term) => real(term)),
        ),
        exists,
      ),
  };
}

function fieldsLayout(item: Item): Layout | undefined {
  const layouts = item.names.flatMap((name) => layoutOf(item.own(name) as Value, false) ?? []);
  if (layouts.length < item.names.length) return undefined;
  return {
    packed: { present: item.present, terms: layouts.flatMap(({ packed }) => packed.terms) },
    unpack(terms, present) {
      const rest = [...terms];
      const fields = new Map(
        layouts.map(({ packed, unpack }, k) => [item.names[k], unpack(rest.splice(0, packed.terms.length), TRUE)]),
      );
      return { ...item, present, own: (name) => fields.get(name) };
    },
  };
}

/** `perEvent` allows an item to be kept by its key: within another item, its sequence may depend on that one. */
export function layoutOf(value: Value, perEvent: boolean): Layout | undefined {
  if (value.kind !== "item")
    return value.kind === "number"
      ? numberLayout(value)
      : value.kind === "boolean"
        ? conditionLayout(value)
        : undefined;
  if (value.computedTogether) return fieldsLayout(value);
  if (isBareVector(value)) return vectorLayout(value);
  const { picked, present } = value;
  if (!picked || !perEvent || value.ranked) return undefined;
  return { packed: { present, terms: picked.key }, unpack: (key, exists) => guarded(picked.element(key), exists) };
}

/** A variation may put a fraction in an integer's place, and only a four-vector in an item's. */
export function swappableLayoutOf(value: Value): SwappableLayout | undefined {
  if (value.kind === "number")
    return numberLayout(value.precision === "integer" ? { ...value, precision: "either" } : value);
  if (value.kind === "boolean") return conditionLayout(value);
  return value.kind === "item" ? vectorLayout(value) : undefined;
}
