import type { FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { parquetSchema } from "hyparquet/src/metadata.js";
import type { FixedType } from "../pages/page-values.js";
import type { Branch, RefusedBranch, StoredType } from "../schema.js";
import { isReadableCodec } from "./compression.js";
import type { ChunkRecord, RowGroup } from "./row-groups.js";

/** How the values of a leaf are stored. */
export interface Storage {
  readonly kind: FixedType | "bool" | "string";
  /** Decimals are stored multiplied by this. */
  readonly divisor?: number;
}

export interface Levels {
  /** How many lists a value lies in. */
  readonly repetition: number;
  /** The definition level of a value that is not null. */
  readonly definition: number;
  /** From this definition level on there is a place for a value, null or not; below it, a list is empty or null. */
  readonly place: number;
}

/** A column that can be read. */
export interface Leaf {
  readonly branch: Branch;
  /** Its position among each row group's chunks. */
  readonly index: number;
  readonly storage: Storage;
  readonly levels: Levels;
}

interface SchemaLeaf {
  readonly name: string;
  readonly element: SchemaElement;
  readonly levels: Levels;
}

export function leavesOf(metadata: FileMetaData, groups: readonly RowGroup[]): (Leaf | RefusedBranch)[] {
  const top = { repetition: 0, definition: 0, place: 0 };
  const leaves = parquetSchema(metadata).children.flatMap((node) => leavesBeneath(node, node.element.name, top));
  // Chunks are matched to leaves by position, so a leaf too few or too many would give others the wrong values.
  const odd = groups.find(({ chunks }) => chunks.length !== leaves.length);
  if (odd) throw new Error(`a row group has ${odd.chunks.length} columns where the schema has ${leaves.length}`);
  return leaves.map(({ name, element, levels }, index) => {
    const chunks = groups.map((group) => group.chunks[index]);
    const typed = typeOf(element);
    if (!typed) return { name, reason: `its type is ${describeType(element)}` };
    const reason = levels.repetition > 1 ? "it is a list of lists" : chunks.map(obstacleIn).find(Boolean);
    if (reason) return { name, reason };
    const optional = levels.definition > levels.place && chunks.some((chunk) => mayHoldNulls(chunk, levels));
    const branch = { name, type: typed.type, list: levels.repetition > 0, ...(optional && { optional }) };
    return { branch, index, storage: typed.storage, levels };
  });
}

function leavesBeneath(node: SchemaTree, name: string, outer: Levels, isListBody = false): SchemaLeaf[] {
  const { element, children } = node;
  const definition = outer.definition + (element.repetition_type === "REQUIRED" ? 0 : 1);
  const repeats = element.repetition_type === "REPEATED";
  const levels = repeats
    ? { repetition: outer.repetition + 1, definition, place: definition }
    : { ...outer, definition };
  if (children.length === 0) return element.type === undefined ? [] : [{ name, element, levels }];
  // The groups that merely spell out a list or a map add nothing to a name.
  if (isListBody) return leavesBeneath(children[0], name, levels);
  if (isContainer(node)) return leavesBeneath(children[0], name, levels, wrapsOneElement(children[0], element.name));
  const prefix = name === "" ? "" : `${name}.`;
  return children.flatMap((child) => leavesBeneath(child, prefix + child.element.name, levels));
}

function isContainer({ element, children }: SchemaTree): boolean {
  const kind = element.logical_type?.type ?? element.converted_type;
  const annotated = kind === "LIST" || kind === "MAP" || kind === "MAP_KEY_VALUE";
  return annotated && children.length === 1 && children[0].element.repetition_type === "REPEATED";
}

/** In the older two-level form of a list, the repeated group is itself the element. */
function wrapsOneElement({ element, children }: SchemaTree, listName: string): boolean {
  return children.length === 1 && element.name !== "array" && element.name !== `${listName}_tuple`;
}

function typeOf(element: SchemaElement): { type: StoredType; storage: Storage } | undefined {
  const annotation = element.logical_type?.type ?? element.converted_type;
  switch (element.type) {
    case "BOOLEAN":
      return { type: "bool", storage: { kind: "bool" } };
    case "FLOAT":
      return { type: "float32", storage: { kind: "float32" } };
    case "DOUBLE":
      return { type: "float64", storage: { kind: "float64" } };
    case "INT32":
      return integerType(element, 32);
    case "INT64":
      return integerType(element, 64);
    case "BYTE_ARRAY": {
      const isText = [undefined, "STRING", "UTF8", "ENUM", "JSON"].includes(annotation);
      return isText ? { type: "string", storage: { kind: "string" } } : undefined;
    }
    case "FIXED_LEN_BYTE_ARRAY":
      return annotation === "FLOAT16" ? { type: "float32", storage: { kind: "float16" } } : undefined;
    default:
      return undefined;
  }
}

/** Dates and times are read as the integers that they are stored as. */
function integerType(element: SchemaElement, storedBits: 32 | 64): { type: StoredType; storage: Storage } {
  const { logical_type: logical, converted_type: converted = "" } = element;
  if (logical?.type === "DECIMAL" || converted === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    return { type: "float64", storage: { kind: `int${storedBits}`, divisor: 10 ** scale } };
  }
  const unsigned = logical?.type === "INTEGER" ? !logical.isSigned : converted.startsWith("UINT_");
  const bits = logical?.type === "INTEGER" ? logical.bitWidth : Number(converted.split("_")[1]);
  const family = unsigned ? "uint" : "int";
  const kind = `${family}${storedBits}` as const;
  return { type: storedBits === 32 && (bits === 8 || bits === 16) ? `${family}${bits}` : kind, storage: { kind } };
}

function describeType({ type, logical_type, converted_type }: SchemaElement): string {
  const annotation = logical_type?.type ?? converted_type;
  return annotation ? `${annotation}, stored as ${type}` : `${type}`;
}

function obstacleIn(chunk: ChunkRecord): string | undefined {
  if (chunk.isEncrypted) return "it is encrypted";
  if (!chunk.isDescribed) return "a row group does not describe it";
  if (chunk.filePath) return `its values are in another file, ${chunk.filePath}`;
  return isReadableCodec(chunk.codec) ? undefined : `it is compressed with ${chunk.codec ?? "an unknown codec"}`;
}

/** A count of nulls includes empty lists, so only a histogram of levels can clear a list that has some. */
function mayHoldNulls({ definitionHistogram, nullCount }: ChunkRecord, { place, definition }: Levels): boolean {
  if (definitionHistogram?.length !== definition + 1) return nullCount !== 0;
  return definitionHistogram.slice(place, definition).some((count) => count !== 0);
}
