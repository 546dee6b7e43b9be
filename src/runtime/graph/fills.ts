import { withRoom } from "./growth.js";

/** What a plot wants filled for a batch, before binning and weighting. Variations of weights share it. */
export class Fills {
  /** @internal */
  entries: Int32Array = new Int32Array(0);
  /** @internal */
  xs: Float64Array = new Float64Array(0);
  /** @internal */
  ys: Float64Array = new Float64Array(0);
  /** @internal */
  count = 0;
  /** @internal The strings of category axes, by their codes. */
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  fill(entry: number, x: number): void {
    const at = this.count++;
    if (at >= this.entries.length) this.grow();
    this.entries[at] = entry;
    this.xs[at] = x;
  }

  /** `y` is the second axis's value, or what a profile averages. */
  fillPair(entry: number, x: number, y: number): void {
    this.fill(entry, x);
    this.ys[this.count - 1] = y;
  }

  codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) {
      code = this.texts.push(text) - 1;
      this.codes.set(text, code);
    }
    return code;
  }

  private grow(): void {
    this.entries = withRoom(this.entries, this.count);
    this.xs = withRoom(this.xs, this.entries.length);
    this.ys = withRoom(this.ys, this.entries.length);
  }
}
