import { type Column, withHeadroom } from "../../column.js";

const idle: SharedOffsets[] = [];
const lentTo = new WeakMap<Column, SharedOffsets>();

/**
 * The offsets of one batch, which the columns of one counter share. Several batches may be in flight, so an array is
 * recycled only when no column points at it any more.
 */
export class SharedOffsets {
  array = new Int32Array(0);
  private holders = 0;
  private maker: symbol | undefined;
  private start = 0;
  private stop = 0;

  /** Room for the offsets of the entries from `start` up to `stop`. The caller fills it, and holds it until `drop`. */
  static take(maker: symbol, start: number, stop: number): SharedOffsets {
    const offsets = idle.pop() ?? new SharedOffsets();
    if (offsets.array.length <= stop - start) offsets.array = new Int32Array(withHeadroom(stop - start));
    offsets.holders = 1;
    offsets.maker = maker;
    offsets.start = start;
    offsets.stop = stop;
    return offsets;
  }

  static heldBy(column: Column): SharedOffsets | undefined {
    const offsets = lentTo.get(column);
    return offsets?.array === column.offsets ? offsets : undefined;
  }

  /** How many values the batch has. */
  get total(): number {
    return this.array[this.stop - this.start];
  }

  isFor(maker: symbol, start: number, stop: number): boolean {
    return this.maker === maker && this.start === start && this.stop === stop;
  }

  lendTo(column: Column): void {
    this.holders++;
    lentTo.get(column)?.drop();
    lentTo.set(column, this);
    column.offsets = this.array;
  }

  drop(): void {
    if (--this.holders === 0) idle.push(this);
  }
}

/** Makes a list's offsets, once per batch. */
export class OffsetsMaker {
  private readonly id = Symbol();
  private latest: SharedOffsets | undefined;

  /** Points `into` at the batch's offsets. `fill` is called only if they are not at hand. */
  provide(start: number, stop: number, into: Column, fill: (offsets: Int32Array) => void): SharedOffsets {
    const own = SharedOffsets.heldBy(into);
    if (own?.isFor(this.id, start, stop)) return own;
    if (!this.latest?.isFor(this.id, start, stop)) {
      const offsets = SharedOffsets.take(this.id, start, stop);
      fill(offsets.array);
      this.latest?.drop();
      this.latest = offsets;
    }
    this.latest.lendTo(into);
    return this.latest;
  }
}
