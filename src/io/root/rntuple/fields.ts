import { FormatFault } from "../../errors.js";
import type { Branch, RefusedBranch, StoredType } from "../../schema.js";
import { type ColumnType, columnTypeOf } from "./column-types.js";
import type { ColumnRecord, FieldRecord, SchemaRecords } from "./descriptor.js";

export interface PhysicalColumn {
  readonly id: number;
  readonly record: ColumnRecord;
  readonly type: ColumnType;
}

/** One of a field's columns. */
export interface FieldColumn {
  /** Each cluster stores just one of them. */
  readonly representations: readonly PhysicalColumn[];
  /** How many elements each entry has; unknown within a collection. */
  readonly perEntry: number | undefined;
}

/** A step from the elements of a field to those of the field within it. */
export type Nesting =
  | { readonly kind: "array"; readonly size: number }
  | { readonly kind: "collection" | "optional"; readonly index: FieldColumn };

export type Content =
  | { readonly kind: "number" | "count"; readonly column: FieldColumn }
  | { readonly kind: "string"; readonly column: FieldColumn; readonly characters: FieldColumn };

/** A field that can be read. */
export interface Leaf {
  readonly branch: Branch;
  /** Outermost first. At most one is not an optional. */
  readonly nestings: readonly Nesting[];
  readonly content: Content;
}

/** What the fields above hand down. */
interface Path {
  readonly name: string;
  readonly description: string;
  readonly nestings: readonly Nesting[];
  readonly perEntry: number | undefined;
  readonly depth: number;
}

type Found = Leaf | RefusedBranch;

const DEEPEST_FIELD = 100;

export function leavesOf(records: SchemaRecords): Found[] {
  const tree = new FieldTree(records);
  return records.fields.flatMap(({ parent, name }, id) =>
    parent === id ? tree.leavesBeneath(id, { name, description: "", nestings: [], perEntry: 1, depth: 0 }) : [],
  );
}

export function columnsOf({ nestings, content }: Leaf): FieldColumn[] {
  const indices = nestings.flatMap((nesting) => (nesting.kind === "array" ? [] : [nesting.index]));
  return [...indices, content.column, ...(content.kind === "string" ? [content.characters] : [])];
}

/** A reason why a field cannot be read, which leaves its neighbours readable. */
class Refusal extends Error {}

class FieldTree {
  private readonly children: number[][];
  private readonly columnIds: number[][];

  constructor(private readonly records: SchemaRecords) {
    this.children = records.fields.map(() => []);
    this.columnIds = records.fields.map(() => []);
    for (const [id, { parent }] of records.fields.entries())
      if (parent !== id) existing(this.children, parent).push(id);
    for (const [id, { field }] of records.columns.entries()) existing(this.columnIds, field).push(id);
    for (const { column, field } of records.aliases) existing(this.columnIds, field).push(column);
  }

  leavesBeneath(id: number, outer: Path): Found[] {
    const field = this.records.fields[id];
    try {
      if (outer.depth > DEEPEST_FIELD) throw new Refusal("it is nested too deeply");
      const path = { ...outer, description: field.description || outer.description, depth: outer.depth + 1 };
      return this.descend(
        id,
        field,
        field.arraySize === undefined ? path : nest(path, { kind: "array", size: field.arraySize }),
      );
    } catch (error) {
      if (error instanceof Refusal) return [{ name: outer.name, reason: error.message }];
      throw error;
    }
  }

  private descend(id: number, field: FieldRecord, path: Path): Found[] {
    const children = this.children[id];
    if (field.role === "record") {
      return children.flatMap((child) => {
        const { name } = this.records.fields[child];
        // The members of a base class, which is named like `:_0`, count as the class's own.
        return this.leavesBeneath(child, name.startsWith(":") ? path : { ...path, name: `${path.name}.${name}` });
      });
    }
    if (field.role === "collection" && children.length === 1) {
      const kind = /^std::(optional|unique_ptr)</.test(field.typeName) ? "optional" : "collection";
      return this.leavesBeneath(children[0], nest(path, { kind, index: this.indexColumn(id, path) }));
    }
    // Arrays, enums and atomics wrap one field.
    if (field.role === "plain" && children.length === 1) return this.leavesBeneath(children[0], path);
    if (field.role === "plain" && children.length === 0) return [this.leafOf(id, field, path)];
    const how = field.role === "streamer" ? ", stored unsplit by ROOT's streamer" : "";
    throw new Refusal(`its type is ${field.typeName || "unknown"}${how}`);
  }

  private leafOf(id: number, { typeName }: FieldRecord, path: Path): Leaf {
    const { name, description, nestings } = path;
    const leaf = (type: StoredType, content: Content): Leaf => {
      const list = nestings.some(({ kind }) => kind !== "optional");
      // A missing list is an empty one, so only an optional within it makes nulls.
      const optional = nestings.at(-1)?.kind === "optional";
      const branch = { name, type, list, ...(optional && { optional }), ...(description !== "" && { description }) };
      return { branch, nestings, content };
    };
    if (typeName === "std::string") {
      const characters = this.column(id, 1, undefined, (holds) => holds === "int8" || holds === "uint8");
      return leaf("string", { kind: "string", column: this.indexColumn(id, path), characters });
    }
    if (typeName.includes("RNTupleCardinality<"))
      return leaf("uint32", { kind: "count", column: this.indexColumn(id, path) });
    const column = this.column(id, 0, path.perEntry, (holds) => holds !== "index");
    return leaf(numberType(typeName, column), { kind: "number", column });
  }

  private indexColumn(id: number, path: Path): FieldColumn {
    return this.column(id, 0, path.perEntry, (holds) => holds === "index");
  }

  /** The column at one position of each of a field's representations. */
  private column(
    field: number,
    position: number,
    perEntry: number | undefined,
    fits: (holds: ColumnType["holds"]) => boolean,
  ): FieldColumn {
    const all = this.columnIds[field].map((id) => ({ id, record: existing(this.records.columns, id) }));
    const numbers = new Set(all.map(({ record }) => record.representation));
    if (numbers.size === 0) throw new Refusal("it has no column");
    const representations = [...numbers].map((number) => {
      const column = all.filter(({ record }) => record.representation === number).at(position);
      if (!column) throw new Refusal("it lacks a column");
      const { record } = column;
      const type = columnTypeOf(record);
      if (!type || !fits(type.holds))
        throw new Refusal(`it has a column of type ${record.type} with ${record.bits} bits`);
      if (record.firstElement > 0 && perEntry === undefined) throw new Refusal("it was added to a collection late");
      return { ...column, type };
    });
    return { representations, perEntry };
  }
}

function nest(path: Path, nesting: Nesting): Path {
  const nestings = [...path.nestings, nesting];
  if (nestings.filter(({ kind }) => kind !== "optional").length > 1) throw new Refusal("it is a list of lists");
  const perEntry = nesting.kind === "array" && path.perEntry !== undefined ? path.perEntry * nesting.size : undefined;
  return { ...path, nestings, perEntry };
}

const NUMBER_TYPES = new Map<string, StoredType>([
  ["bool", "bool"],
  ["float", "float32"],
  ["double", "float64"],
  ...(["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"] as const).map(
    (type) => [`std::${type}_t`, type] as const,
  ),
]);

/** A field's type may be wider than its column's. */
function numberType(typeName: string, { representations }: FieldColumn): StoredType {
  return NUMBER_TYPES.get(typeName) ?? (representations[0].type.holds as StoredType);
}

function existing<T>(items: readonly T[], id: number): T {
  if (id < items.length) return items[id];
  throw new FormatFault("corrupt: the RNTuple refers to a field or column that it lacks");
}
