import type { EventList } from "../../io/column.js";
import { INITIAL_ROOM, withRoom } from "./growth.js";
import { itemsOf } from "./item-list.js";

/** What a plot wants filled for a batch, before binning and weighting. Variations of weights share it. */
export class Fills {
  /** @internal */
  entries: Int32Array = new Int32Array(INITIAL_ROOM);
  /** @internal */
  xs: Float64Array = new Float64Array(INITIAL_ROOM);
  /** @internal */
  ys: Float64Array = new Float64Array(INITIAL_ROOM);
  /** @internal */
  count = 0;
  /** @internal Without weights, nothing reads `entries`. */
  isWeighted = true;
  /** @internal The strings of category axes, by their codes. */
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  fill(entry: number, x: number): void {
    const at = this.count++;
    if (at >= this.entries.length) this.reserve(this.count);
    this.entries[at] = entry;
    this.xs[at] = x;
  }

  /** Unlike a jump around `fill`, this costs no more when the outcome is hard to predict. */
  fillIf(entry: number, x: number, passes: boolean): void {
    this.fill(entry, x);
    this.count += +passes - 1;
  }

  /** Fills a stored number for each live event. */
  fillEvents(live: EventList, values: Float64Array): void {
    const { events, count } = live;
    if (this.canCopy(live)) this.copy(values.subarray(events[0], events[0] + count));
    else for (let n = 0; n < count; n++) this.fill(events[n], values[events[n]]);
  }

  /** Fills a stored field for each item of the live events. */
  fillItems(live: EventList, collection: { readonly offsets: Int32Array }, values: Float64Array): void {
    if (this.canCopy(live)) {
      const [first] = live.events;
      this.copy(values.subarray(collection.offsets[first], collection.offsets[first + live.count]));
      return;
    }
    const { entries, indices, count } = itemsOf(collection, live);
    for (let n = 0; n < count; n++) this.fill(entries[n], values[indices[n]]);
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

  private canCopy({ events, count }: EventList): boolean {
    return !this.isWeighted && count > 0 && events[count - 1] - events[0] === count - 1;
  }

  private copy(values: Float64Array): void {
    this.reserve(this.count + values.length);
    this.xs.set(values, this.count);
    this.count += values.length;
  }

  private reserve(count: number): void {
    this.entries = withRoom(this.entries, count);
    this.xs = withRoom(this.xs, this.entries.length);
    this.ys = withRoom(this.ys, this.entries.length);
  }
}
