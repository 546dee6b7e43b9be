import { Column } from "../io/column.js";
import type { OutputBranch } from "../io/event-writer.js";
import type { StoredType } from "../io/schema.js";

type NumberType = Exclude<StoredType, "string">;
export type Fields = Readonly<Record<string, NumberType>>;

/** A scalar's type, `[type]` for a list of numbers, or a collection's fields. */
export type Layout = Readonly<Record<string, NumberType | readonly [NumberType] | Fields>>;

type ValueOf<T> = T extends "bool" ? boolean : number;
export type ItemOf<F> = { -readonly [Name in keyof F]: ValueOf<F[Name]> };
export type EventOf<L extends Layout> = {
  readonly [Name in keyof L]: L[Name] extends NumberType
    ? ValueOf<L[Name]>
    : L[Name] extends readonly [NumberType]
      ? readonly number[]
      : readonly ItemOf<L[Name]>[];
};

type Value = number | boolean;
type AnyEvent = Readonly<Record<string, unknown>>;

export const kinematicFields = { pt: "float32", eta: "float32", phi: "float32", mass: "float32" } as const;

export function branchesOf(layout: Layout): OutputBranch[] {
  return Object.entries(layout).flatMap(([name, shape]): OutputBranch[] => {
    if (typeof shape === "string") return [{ name, type: shape, list: false }];
    const counter = `n${name}`;
    const lists = Object.entries(shape).map(([field, type]) => ({
      name: Array.isArray(shape) ? name : `${name}_${field}`,
      type,
      list: true,
      counter,
    }));
    return [{ name: counter, type: "uint32", list: false }, ...lists];
  });
}

/** A column for each of the layout's branches. The types of `EventOf` vouch for the casts. */
export function columnsOf<L extends Layout>(layout: L, events: readonly EventOf<L>[]): Column[] {
  return Object.entries(layout).flatMap(([name, shape]) => {
    const values = events.map((event: AnyEvent) => event[name]);
    if (typeof shape === "string") return [columnOf(values as Value[])];
    const lists = values as unknown[][];
    const offsets = new Int32Array(lists.length + 1);
    const items: unknown[] = [];
    for (let event = 0; event < lists.length; event++) {
      for (const item of lists[event]) items.push(item);
      offsets[event + 1] = items.length;
    }
    const fields = Array.isArray(shape) ? [items] : Object.keys(shape).map((field) => fieldOf(items, field));
    const counter = columnOf(lists.map((list) => list.length));
    return [counter, ...fields.map((field) => Object.assign(columnOf(field as Value[]), { offsets }))];
  });
}

function fieldOf(items: readonly unknown[], field: string): unknown[] {
  return items.map((item) => (item as AnyEvent)[field]);
}

function columnOf(values: readonly Value[]): Column {
  const column = new Column();
  column.reset(values.length);
  for (let index = 0; index < values.length; index++) column.values[index] = Number(values[index]);
  return column;
}
