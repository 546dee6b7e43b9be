import type { Column } from "../io/column.js";
import type { ColumnReader } from "../io/event-file.js";

/** A rough cost of a string beyond its letters. */
const STRING_BYTES = 32;

/** A branch's values for a range of entries, kept in memory and read like a file's. */
export class DecodedColumn implements ColumnReader {
  readonly bytes: number;
  private readonly values?: Float32Array | Float64Array;
  private readonly strings?: readonly string[];
  private readonly residues?: Float64Array;
  private readonly present?: Uint8Array;
  private readonly offsets?: Int32Array;

  constructor(
    column: Column,
    shape: { readonly list: boolean; readonly isText: boolean },
    private readonly first: number,
    entries: number,
  ) {
    const { length } = column;
    if (shape.isText) this.strings = column.strings.slice(0, length);
    else this.values = narrowest(column.values.subarray(0, length));
    if (column.hasResidues) this.residues = column.residues.slice(0, length);
    if (column.hasNulls) this.present = column.present.slice(0, length);
    if (shape.list) this.offsets = column.offsets.slice(0, entries + 1);
    const arrays = [this.values, this.residues, this.present, this.offsets];
    this.bytes =
      arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0) +
      (this.strings ?? []).reduce((sum, text) => sum + STRING_BYTES + 2 * text.length, 0);
  }

  read(start: number, stop: number, into: Column): void {
    const [from, to] = [start, stop].map((entry) => this.offsets?.[entry - this.first] ?? entry - this.first);
    into.reset(to - from);
    this.readOffsets(start, stop, into);
    if (this.values) into.values.set(this.values.subarray(from, to));
    if (this.strings) into.strings = this.strings.slice(from, to);
    if (this.residues) into.useResidues().set(this.residues.subarray(from, to));
    if (this.present) into.useNulls().set(this.present.subarray(from, to));
  }

  readOffsets(start: number, stop: number, into: Column): void {
    if (!this.offsets) return;
    const offsets = this.offsets.slice(start - this.first, stop - this.first + 1);
    const base = offsets[0];
    for (let entry = 0; entry < offsets.length; entry++) offsets[entry] -= base;
    into.offsets = offsets;
  }
}

/** Most branches hold floats or small integers, which take half the room without changing a bit. */
function narrowest(values: Float64Array): Float32Array | Float64Array {
  const narrow = new Float32Array(values);
  for (let index = 0; index < values.length; index++) {
    if (narrow[index] !== values[index] && !Number.isNaN(values[index])) return values.slice();
  }
  return narrow;
}
