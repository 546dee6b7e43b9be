import { setImmediate } from "node:timers/promises";
import { UserError } from "../../io/errors.js";
import type { Batch, Engine, Slot } from "../engine-types.js";
import { handledLater, unlessStalled } from "./promises.js";

interface BatchSource {
  readonly start: number;
  readonly stop: number;
  /** `events` has room for the batch's entries, and stays untouched until the batch is finished. */
  prepare(start: number, stop: number, events: Int32Array): Batch;
  finish(slot: Slot): Promise<void> | undefined;
}

interface Seat {
  readonly slot: Slot;
  events: Int32Array;
  waiting?: Promise<void>;
}

/** How many batches may wait for a producer at once. */
const SLOTS_IN_FLIGHT = 4;

/** Signals, progress, reading ahead and messages from workers all need the event loop. */
const MAX_BUSY_MS = 10;

/** Takes batches through an engine's slots. Later ones proceed while one waits, but they finish in order. */
export class BatchPipeline {
  private readonly seats: Seat[] = [];
  private readonly capacity: number;

  constructor(
    private readonly engine: Engine,
    private readonly batchSize: number,
    private readonly signal?: AbortSignal,
  ) {
    this.capacity = engine.waits ? SLOTS_IN_FLIGHT : 1;
  }

  async run(source: BatchSource): Promise<void> {
    const batches = Math.ceil((source.stop - source.start) / this.batchSize);
    let busySince = performance.now();
    try {
      for (let started = 0, finished = 0; finished < batches; finished++) {
        this.signal?.throwIfAborted();
        while (started < batches && started - finished < this.capacity) this.start(started++, source);
        const { slot, waiting } = this.seats[finished % this.capacity];
        if (waiting)
          await unlessStalled(waiting, () => new UserError("a producer's acquire() never settled its promise"));
        const saving = source.finish(slot);
        if (saving) await saving;
        if (performance.now() - busySince < MAX_BUSY_MS) continue;
        await setImmediate();
        busySince = performance.now();
      }
    } catch (error) {
      // Producers may still be writing to these slots, so the next unit gets new ones.
      this.seats.length = 0;
      throw error;
    }
  }

  private start(batch: number, source: BatchSource): void {
    const start = source.start + batch * this.batchSize;
    const stop = Math.min(start + this.batchSize, source.stop);
    this.seats[batch % this.capacity] ??= { slot: this.engine.createSlot(), events: new Int32Array(0) };
    const seat = this.seats[batch % this.capacity];
    if (seat.events.length < stop - start) seat.events = new Int32Array(stop - start);
    const waiting = seat.slot.select(source.prepare(start, stop, seat.events));
    seat.waiting = waiting && handledLater(waiting);
  }
}
