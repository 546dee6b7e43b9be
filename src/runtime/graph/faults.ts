import type { EventList } from "../../io/column.js";
import type { Batch } from "../engine-types.js";
import { EventError, ValueFault } from "../event-error.js";
import type { EventLoop } from "./nodes.js";

export interface Attempt {
  readonly loop: EventLoop;
  /** Discards what the loop has put out. */
  readonly restart: () => void;
  readonly onFault: (entry: number, fault: ValueFault) => void;
}

/** Runs a loop over all events at once and, should a value fail, again one event at a time to find which. */
export function runLoop(live: EventList, { loop, restart, onFault }: Attempt): void {
  try {
    restart();
    loop(live);
    return;
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
  }
  restart();
  const single = { events: new Int32Array(1), count: 1 };
  for (let n = 0; n < live.count; n++) {
    single.events[0] = live.events[n];
    try {
      loop(single);
    } catch (error) {
      if (!(error instanceof ValueFault)) throw error;
      onFault(live.events[n], error);
    }
  }
}

export function eventError(batch: Batch, entry: number, place: string, reason: string): EventError {
  return new EventError(batch.binding.file, batch.start + entry, `${place}: ${reason}`);
}

/** An `onFault` that ends the run. */
export function raising(batch: Batch, place: string): Attempt["onFault"] {
  return (entry, fault) => {
    throw eventError(batch, entry, place, fault.message);
  };
}
