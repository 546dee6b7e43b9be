import type { Column } from "../column.js";
import { UserError } from "../errors.js";
import type { OutputBranch } from "../event-writer.js";
import { isFloat, type StoredType } from "../schema.js";

const arrayTypes = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  string: Uint8Array,
} satisfies Record<StoredType, unknown>;

type WideArray = BigInt64Array | BigUint64Array;
type NarrowArray =
  Uint8Array | Int8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** The bytes of one value, or of one character of a string. */
export function widthOf(type: StoredType): number {
  return arrayTypes[type].BYTES_PER_ELEMENT;
}

/** One branch's values in the cluster being filled, in their stored type. */
export class BranchBuffer {
  entries = 0;
  /** How many values are held. */
  length = 0;
  numbers: NarrowArray | WideArray;
  strings: string[] = [];
  /** Lists only: entry `n` owns the values from `offsets[n]` up to `offsets[n + 1]`. */
  offsets: Int32Array = new Int32Array(1);
  /** The positions of null values. */
  readonly nulls = new Set<number>();
  private characters = 0;

  constructor(
    readonly branch: OutputBranch,
    private readonly path: string,
    private readonly nullable: boolean,
  ) {
    this.numbers = new arrayTypes[branch.type](0);
  }

  get bytes(): number {
    return this.length * widthOf(this.branch.type) + this.characters + (this.branch.list ? 4 * this.entries : 0);
  }

  append(column: Column, start: number, stop: number): void {
    const from = this.branch.list ? column.offsets[start] : start;
    const to = this.branch.list ? column.offsets[stop] : stop;
    if (this.branch.list) this.appendOffsets(column.offsets, start, stop);
    if (column.hasNulls) this.appendNulls(column.present, from, to);
    if (this.branch.type === "string") this.appendStrings(column.strings, from, to);
    else this.appendNumbers(column, from, to);
    this.entries += stop - start;
    this.length += to - from;
  }

  clear(): void {
    this.entries = 0;
    this.length = 0;
    this.characters = 0;
    this.strings = [];
    this.nulls.clear();
  }

  fault(reason: string): UserError {
    return new UserError(`${this.path}, branch ${this.branch.name}: ${reason}`);
  }

  private appendOffsets(offsets: Int32Array, start: number, stop: number): void {
    const needed = this.entries + stop - start + 1;
    if (this.offsets.length < needed) {
      const larger = new Int32Array(2 * needed);
      larger.set(this.offsets);
      this.offsets = larger;
    }
    const shift = this.length - offsets[start];
    const target = this.offsets;
    for (let entry = start + 1, at = this.entries + 1; entry <= stop; entry++) target[at++] = offsets[entry] + shift;
  }

  private appendNulls(present: Uint8Array, from: number, to: number): void {
    for (let index = from; index < to; index++) {
      if (present[index] !== 0) continue;
      if (!this.nullable) {
        throw this.fault("a value is missing, which this branch cannot store; give it a stand-in with `?? VALUE`");
      }
      this.nulls.add(this.length + index - from);
    }
  }

  private appendStrings(strings: readonly string[], from: number, to: number): void {
    for (let index = from; index < to; index++) {
      const text = this.nulls.has(this.strings.length) ? "" : strings[index];
      this.strings.push(text);
      this.characters += text.length;
    }
  }

  private appendNumbers(column: Column, from: number, to: number): void {
    this.reserve(this.length + to - from);
    const { numbers } = this;
    if (numbers instanceof BigInt64Array || numbers instanceof BigUint64Array) {
      this.appendWide(numbers, column, from, to);
      return;
    }
    numbers.set(column.values.subarray(from, to), this.length);
    if (isFloat(this.branch.type)) return;
    // Typed arrays wrap silently. Widening what was stored, in one bulk copy, shows where they did.
    const stored = new Float64Array(numbers.subarray(this.length, this.length + to - from));
    const largest = this.branch.type === "bool" ? 1 : Number.POSITIVE_INFINITY;
    const { values } = column;
    for (let n = 0; n < stored.length; n++) {
      if (stored[n] !== values[from + n] || stored[n] > largest) this.refuseUnlessNull(n, values[from + n]);
    }
  }

  private appendWide(numbers: WideArray, column: Column, from: number, to: number): void {
    for (let n = 0; n < to - from; n++) {
      const value = column.values[from + n];
      const exact = Number.isInteger(value) ? column.exactInteger(from + n) : undefined;
      numbers[this.length + n] = exact ?? 0n;
      if (numbers[this.length + n] !== exact) this.refuseUnlessNull(n, exact ?? value);
    }
  }

  private refuseUnlessNull(appended: number, value: number | bigint): void {
    if (!this.nulls.has(this.length + appended))
      throw this.fault(`the value ${value} does not fit ${this.branch.type}`);
  }

  private reserve(length: number): void {
    if (this.numbers.length >= length) return;
    const larger = new arrayTypes[this.branch.type](2 * length);
    new Uint8Array(larger.buffer).set(new Uint8Array(this.numbers.buffer));
    this.numbers = larger;
  }
}
