import { FormatFault } from "../errors.js";
import { Lease } from "../pages/lease.js";
import { decodeHybrid, isOneRun } from "./integer-encodings.js";
import type { Levels } from "./leaves.js";

/** A page's levels, still encoded. */
export interface EncodedLevels {
  readonly count: number;
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
}

/** What a page's levels say. A place holds a value or a null. */
export interface PageShape {
  /** The rows that start in the page. */
  readonly rows: number;
  readonly values: number;
  /** Lists only: each row's first place, and then the number of places. Those ahead of the first row end an earlier one. */
  readonly rowStarts?: Int32Array;
  /** Only where there are nulls: the number of values ahead of each place, and then of all. */
  readonly valuesBefore?: Int32Array;
}

const REMEMBERED_SHAPES = 8;

/** The fields of a collection mostly have the same levels, byte for byte, so the latest shapes are remembered. */
export class ShapeDecoder {
  private readonly recent: { levels: Levels; encoded: EncodedLevels; shape: PageShape }[] = [];

  shapeOf(encoded: EncodedLevels, levels: Levels): PageShape {
    const { count, repetitions, definitions } = encoded;
    if (levels.repetition === 0) {
      const complete = levels.definition === 0 || isOneRun(definitions, count, levels.definition);
      return complete ? { rows: count, values: count } : decodeShape(encoded, levels);
    }
    const known = this.recent.find(
      (other) =>
        other.encoded.count === count &&
        other.levels.definition === levels.definition &&
        other.levels.place === levels.place &&
        Buffer.compare(other.encoded.repetitions, repetitions) === 0 &&
        Buffer.compare(other.encoded.definitions, definitions) === 0,
    );
    if (known) return known.shape;
    const shape = decodeShape(encoded, levels);
    const copy = { count, repetitions: new Uint8Array(repetitions), definitions: new Uint8Array(definitions) };
    if (this.recent.push({ levels, encoded: copy, shape }) > REMEMBERED_SHAPES) this.recent.shift();
    return shape;
  }
}

function decodeShape(encoded: EncodedLevels, levels: Levels): PageShape {
  const lease = new Lease();
  const definitions = lease.int32s(encoded.count);
  decodeHybrid(encoded.definitions, 32 - Math.clz32(levels.definition), definitions);
  const rowStarts = levels.repetition === 0 ? undefined : findRowStarts(encoded, definitions, levels.place, lease);
  const rows = rowStarts ? rowStarts.length - 1 : encoded.count;
  const places = rowStarts ? rowStarts[rows] : rows;
  const values = countValues(definitions, levels.definition);
  const valuesBefore = values === places ? undefined : countValuesBefore(definitions, levels, places);
  lease.release();
  return { rows, values, rowStarts, valuesBefore };
}

function findRowStarts(encoded: EncodedLevels, definitions: Int32Array, placeLevel: number, lease: Lease): Int32Array {
  const repetitions = lease.int32s(encoded.count);
  decodeHybrid(encoded.repetitions, 1, repetitions);
  const starts = lease.int32s(encoded.count + 1);
  return starts.slice(0, 1 + markRows(repetitions, definitions, placeLevel, starts));
}

// These two loops have no jump that depends on where rows end, since no processor could predict it. Nothing follows
// them but `return`: V8 optimises them during their first call, and would fall back at any step it had not yet seen.

/** Fills `starts`, and gives the number of rows. */
function markRows(repetitions: Int32Array, definitions: Int32Array, placeLevel: number, starts: Int32Array): number {
  let rows = 0;
  let places = 0;
  starts[0] = 0;
  for (let i = 0; i < definitions.length; i++) {
    const repetition = repetitions[i];
    if (repetition > 1) throw new FormatFault("corrupt: a repetition level is out of range");
    rows += repetition ^ 1;
    places += +(definitions[i] >= placeLevel);
    starts[rows] = places;
  }
  return rows;
}

function countValues(definitions: Int32Array, valueLevel: number): number {
  let values = 0;
  for (let i = 0; i < definitions.length; i++) {
    if (definitions[i] > valueLevel) throw new FormatFault("corrupt: a definition level is out of range");
    values += +(definitions[i] === valueLevel);
  }
  return values;
}

function countValuesBefore(definitions: Int32Array, levels: Levels, places: number): Int32Array {
  const valuesBefore = new Int32Array(places + 1);
  for (let i = 0, place = 0, values = 0; i < definitions.length; i++) {
    if (definitions[i] === levels.definition) values++;
    if (definitions[i] >= levels.place) valuesBefore[++place] = values;
  }
  return valuesBefore;
}
