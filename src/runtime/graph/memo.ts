import { withRoom } from "./growth.js";

/** Values for each event or input particle, computed the first time they are needed. */
export class Memo {
  /** `width` values for each index. */
  values: Float64Array = new Float64Array(0);
  private known: Uint8Array = new Uint8Array(0);
  private compute: (entry: number, index: number) => void = () => {};

  constructor(private readonly width: number) {}

  /** Makes the values of `index`, which belongs to event `entry`, ready to read. */
  need(entry: number, index: number): void {
    if (this.known[index] === 0) {
      this.compute(entry, index);
      this.known[index] = 1;
    }
  }

  /** @internal */
  start(count: number, compute: (entry: number, index: number) => void): void {
    this.values = withRoom(this.values, count * this.width);
    this.known = withRoom(this.known, count).fill(0, 0, count);
    this.compute = compute;
  }
}
