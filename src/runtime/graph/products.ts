import { withRoom } from "./growth.js";

/** One output of a producer. Event `entry` owns `values` from `first[entry]` up to `stop[entry]`; a negative `first` means missing. */
export class Product {
  first: Int32Array = new Int32Array(0);
  stop: Int32Array = new Int32Array(0);
  values: Float64Array = new Float64Array(0);
  private size = 0;

  /** @internal */
  start(events: number): void {
    this.first = withRoom(this.first, events).fill(-1, 0, events);
    this.stop = withRoom(this.stop, events).fill(-1, 0, events);
    this.size = 0;
  }

  /** @internal */
  store(entry: number, source: ArrayLike<number | boolean>, from: number, to: number): void {
    this.values = withRoom(this.values, this.size + to - from);
    this.first[entry] = this.size;
    for (let k = from; k < to; k++) this.values[this.size++] = Number(source[k]);
    this.stop[entry] = this.size;
  }
}

/** In the order of the producer's `outputs`. */
export type Products = readonly Product[];
