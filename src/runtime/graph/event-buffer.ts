import type { EventList } from "../../io/column.js";
import { withRoom } from "./growth.js";

/** A list of events that is refilled for each batch. */
export class EventBuffer implements EventList {
  events: Int32Array = new Int32Array(0);
  count = 0;

  clear(capacity: number): void {
    this.events = withRoom(this.events, capacity);
    this.count = 0;
  }

  pass(entry: number): void {
    this.events[this.count++] = entry;
  }

  /** `passes` is 0 or 1. Unlike a jump, this costs no more when the outcome is hard to predict. */
  passIf(entry: number, passes: number): void {
    this.events[this.count] = entry;
    this.count += passes;
  }
}
