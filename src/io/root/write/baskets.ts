import { type BranchBuffer, widthOf } from "../../writing/branch-buffer.js";
import { ByteWriter } from "./byte-writer.js";
import { type KeyNames, keyLength } from "./key-header.js";

/** Some entries of one branch, serialised but not yet compressed. */
export interface Basket {
  readonly entries: number;
  /** What follows the names in the basket's key. */
  readonly header: Buffer;
  readonly content: Buffer;
}

/** A branch's values as ROOT stores them, and where each entry starts. */
interface Serialised {
  readonly bytes: Buffer;
  startOf(entry: number): number;
}

const basketVersion = 3;
const basketHeaderLength = 19;

export function hasEntryOffsets({ branch }: BranchBuffer): boolean {
  return branch.list || branch.type === "string";
}

/** Cuts the buffer's entries into baskets, each ending with the entry that brings it to `basketSize` bytes. */
export function cutIntoBaskets(buffer: BranchBuffer, names: KeyNames, basketSize: number): Basket[] {
  const values = buffer.branch.type === "string" ? serialiseStrings(buffer) : serialiseNumbers(buffer);
  const dataStart = keyLength(names, true) + basketHeaderLength;
  const offsetWidth = hasEntryOffsets(buffer) ? 4 : 0;
  const baskets: Basket[] = [];
  for (let start = 0; start < buffer.entries; ) {
    const sizeUpTo = (stop: number): number =>
      values.startOf(stop) - values.startOf(start) + offsetWidth * (stop - start);
    const stop = firstThat(start + 1, buffer.entries, (entry) => sizeUpTo(entry) >= basketSize);
    const entries = stop - start;
    const data = values.bytes.subarray(values.startOf(start), values.startOf(stop));
    const content = offsetWidth ? Buffer.concat([data, entryOffsets(values, start, stop, dataStart)]) : data;
    const entrySize = offsetWidth ? entries + 1 : widthOf(buffer.branch.type);
    const header = new ByteWriter()
      .int16(basketVersion)
      .int32(dataStart + content.length, entrySize, entries, dataStart + data.length)
      .uint8(0);
    baskets.push({ entries, header: header.bytes(), content });
    start = stop;
  }
  return baskets;
}

/** The first number from `low` to `high` that passes a test which stays true from there on; else `high`. */
function firstThat(low: number, high: number, test: (value: number) => boolean): number {
  if (low === high) return low;
  const middle = (low + high) >>> 1;
  return test(middle) ? firstThat(low, middle, test) : firstThat(middle + 1, high, test);
}

function serialiseNumbers({ branch, numbers, length, offsets }: BranchBuffer): Serialised {
  const width = widthOf(branch.type);
  const bytes = Buffer.from(numbers.buffer.slice(0, length * width));
  if (width === 2) bytes.swap16();
  if (width === 4) bytes.swap32();
  if (width === 8) bytes.swap64();
  return { bytes, startOf: branch.list ? (entry) => width * offsets[entry] : (entry) => width * entry };
}

function serialiseStrings({ strings }: BranchBuffer): Serialised {
  const out = new ByteWriter();
  const starts = [0, ...strings.map((text) => out.string(text).length)];
  return { bytes: out.bytes(), startOf: (entry) => starts[entry] };
}

/** A count, each entry's position from the start of the key, and a last slot that ROOT leaves at 0. */
function entryOffsets(values: Serialised, start: number, stop: number, dataStart: number): Buffer {
  const table = new Int32Array(stop - start + 2);
  const shift = dataStart - values.startOf(start);
  table[0] = stop - start + 1;
  for (let entry = start; entry < stop; entry++) table[1 + entry - start] = values.startOf(entry) + shift;
  return Buffer.from(table.buffer).swap32();
}
