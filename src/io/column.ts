/**
 * One branch's values for a run of entries, in storage that is reused from batch to batch.
 * Every number and boolean is held as a double, so generated loops see one array type whatever a file stores.
 */
export class Column {
  /** How many values are held. */
  length = 0;
  values: Float64Array = new Float64Array(0);
  /**
   * A 64-bit integer is exactly `values[i] + residues[i]`, where `values[i]` is the double nearest to it.
   * Meaningful only while `hasResidues`; otherwise every residue counts as 0.
   */
  residues: Float64Array = new Float64Array(0);
  hasResidues = false;
  /** 0 where the value is null. Meaningful only while `hasNulls`. A null list is an empty list. */
  present: Uint8Array = new Uint8Array(0);
  hasNulls = false;
  /** A string branch's values, in place of `values`. */
  strings: string[] = [];
  /**
   * Lists only: entry `n` of the run owns the values from `offsets[n]` up to `offsets[n + 1]`, and `offsets[0]` is 0.
   * A reader may point this at an array that the branches of one counter share, so only readers write to it.
   */
  offsets: Int32Array = new Int32Array(1);
  /** The reader left out values of entries that were not wanted. */
  partial = false;

  /** Starts a new run of `length` values. Old contents are lost; arrays that are large enough are kept. */
  reset(length: number): void {
    this.length = length;
    this.hasResidues = false;
    this.hasNulls = false;
    this.partial = false;
    if (this.values.length < length) this.values = new Float64Array(withHeadroom(length));
  }

  /** Switches `residues` on for this run, all 0. */
  useResidues(): Float64Array {
    if (this.hasResidues) return this.residues;
    if (this.residues.length < this.length) this.residues = new Float64Array(this.values.length);
    else this.residues.fill(0, 0, this.length);
    this.hasResidues = true;
    return this.residues;
  }

  /** Switches `present` on for this run, all 1. */
  useNulls(): Uint8Array {
    if (this.hasNulls) return this.present;
    if (this.present.length < this.length) this.present = new Uint8Array(this.values.length);
    this.present.fill(1, 0, this.length);
    this.hasNulls = true;
    return this.present;
  }

  /** Stores the integer `high * 2^32 + low`, where `low` is unsigned. */
  setWide(index: number, high: number, low: number): void {
    const upper = high * 2 ** 32;
    const nearest = upper + low;
    const residue = low - (nearest - upper);
    this.values[index] = nearest;
    if (residue !== 0 || this.hasResidues) this.useResidues()[index] = residue;
  }

  exactInteger(index: number): bigint {
    return BigInt(this.values[index]) + BigInt(this.hasResidues ? this.residues[index] : 0);
  }
}

export function withHeadroom(length: number): number {
  return length + (length >>> 2) + 16;
}

/** Ascending positions within a run of entries. */
export interface EventList {
  readonly events: Int32Array;
  readonly count: number;
}
