import { FormatFault } from "../../errors.js";
import { intervalOf } from "../../intervals.js";
import type { ByteRange } from "../../sources/byte-source.js";
import type { RootFile } from "../root-file.js";
import { type Basket, openEmbeddedBasket, openStoredBasket } from "./basket.js";
import type { StoredObject } from "./stored-object.js";

/** The stored bytes of the baskets of a loaded range. */
export interface BasketBytes {
  of(baskets: BranchBaskets, index: number): Uint8Array;
}

/** The first entry of each of a branch's baskets, and last the number of its entries. */
export function basketStarts(branch: StoredObject): number[] {
  const table = branch.fBasketEntry;
  const entries = branch.fEntries;
  // The basket at fWriteBasket was being filled; if it has entries, it is embedded.
  const count = Math.min(branch.fWriteBasket + 1, table.length);
  const starts = [0];
  for (let index = 1; index < count && table.at(index) < entries; index++) starts.push(table.at(index));
  starts.push(entries);
  return starts;
}

/** A branch's baskets. Those of the current batch stay decompressed, so one that spans many is inflated once. */
export class BranchBaskets {
  readonly starts: readonly number[];
  private readonly opened = new Map<number, Basket>();

  constructor(
    private readonly file: RootFile,
    private readonly branch: StoredObject,
  ) {
    this.starts = basketStarts(branch);
    const ascends = this.starts.every((start, index) => index === 0 || start >= this.starts[index - 1]);
    if (!ascends || branch.fBasketEntry.at(0) !== 0) {
      throw new FormatFault("corrupt: its baskets are not in the order of their entries");
    }
  }

  indexOf(entry: number): number {
    return intervalOf(this.starts, entry);
  }

  /** Where a basket is in the file; undefined if it is embedded in the tree. */
  rangeOf(index: number): ByteRange | undefined {
    const offset = index < this.branch.fWriteBasket ? this.branch.fBasketSeek.at(index) : 0;
    return offset === 0 ? undefined : { offset, length: this.branch.fBasketBytes.at(index) };
  }

  open(index: number, bytes: BasketBytes): Basket {
    let basket = this.opened.get(index);
    if (!basket) {
      const entries = this.starts[index + 1] - this.starts[index];
      basket = this.rangeOf(index)
        ? openStoredBasket(this.file, bytes.of(this, index), entries)
        : openEmbeddedBasket(this.embedded(index), entries);
      this.opened.set(index, basket);
    }
    return basket;
  }

  /** Recycles the baskets that hold no entry from `start` up to `stop`. */
  keepOnly(start: number, stop: number): void {
    this.recycle((first, end) => first >= stop || end <= start);
  }

  /** Recycles the baskets that end within a range that is done with. One that runs on may serve the next. */
  finish(start: number, stop: number): void {
    this.recycle((_first, end) => end > start && end <= stop);
  }

  private recycle(isSpent: (first: number, end: number) => boolean): void {
    for (const [index, basket] of this.opened) {
      if (!isSpent(this.starts[index], this.starts[index + 1])) continue;
      basket.release();
      this.opened.delete(index);
    }
  }

  private embedded(index: number): Uint8Array {
    const streamed = this.branch.fBaskets[index]?.streamed;
    if (streamed) return streamed;
    throw new FormatFault(`incomplete or corrupt: the basket from entry ${this.starts[index]} on was never written`);
  }
}
