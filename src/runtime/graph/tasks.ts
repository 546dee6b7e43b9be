import type { EventList } from "../../io/column.js";
import type { Batch } from "../engine-types.js";
import { EventBuffer } from "./event-buffer.js";
import { eventError, raising, runLoop } from "./faults.js";
import { withRoom } from "./growth.js";
import { closureOf, type Instance } from "./instance.js";
import type { EventLoop } from "./nodes.js";
import type { Selection } from "./selection.js";

export interface Survivors {
  readonly live: EventList;
  /** How many events were lost on the way because a cut could not be computed, which only a study or N-1 allows. */
  readonly undecided: number;
}

/** Work that is done for each batch, on the events that survive up to some row. */
export abstract class Task {
  /** What must be prepared first, in order. */
  readonly closure: readonly Instance[];

  constructor(
    /** For messages and profiles. */
    readonly place: string,
    readonly input: Survivors,
    instances: readonly Instance[],
  ) {
    this.closure = closureOf(instances);
  }

  /** Called with no live events too, and then nothing was prepared. */
  abstract run(batch: Batch): void;
}

export interface TaskSpec<Out> {
  readonly place: string;
  readonly input: Survivors;
  readonly instances: readonly Instance[];
  readonly bind: (out: Out) => EventLoop;
  /** Guards are gone here, so an event that cannot be computed is counted and left out. */
  readonly tolerant: boolean;
}

export class FilterTask extends Task implements Survivors {
  readonly live = new EventBuffer();
  undecided = 0;

  constructor(private readonly spec: TaskSpec<EventBuffer>) {
    super(spec.place, spec.input, spec.instances);
  }

  run(batch: Batch): void {
    const candidates = this.input.live;
    this.live.count = 0;
    this.undecided = this.input.undecided;
    if (candidates.count === 0) return;
    runLoop(candidates, {
      loop: this.spec.bind(this.live),
      restart: () => this.live.clear(candidates.count),
      onFault: this.spec.tolerant ? () => this.undecided++ : raising(batch, this.place),
    });
  }
}

export function countLoop(selection: Selection, atLeast: number, atMost: number, out: EventBuffer): EventLoop {
  return (live) => {
    const { events, count } = live;
    selection.expect(live);
    for (let n = 0; n < count; n++) {
      const entry = events[n];
      selection.need(entry);
      const items = selection.stop[entry] - selection.first[entry];
      out.passIf(entry, +(items >= atLeast) & +(items <= atMost));
    }
  };
}

/** A number for each live event, by its position in the batch. NaN marks an event that a tolerant task left out. */
export interface Weights {
  readonly values: Float64Array;
}

export class WeightTask extends Task implements Weights {
  values: Float64Array = new Float64Array(0);

  constructor(private readonly spec: TaskSpec<Float64Array>) {
    super(spec.place, spec.input, spec.instances);
  }

  run(batch: Batch): void {
    const { live } = this.input;
    if (live.count === 0) return;
    const size = batch.stop - batch.start;
    const values = withRoom(this.values, size);
    this.values = values;
    runLoop(live, {
      loop: this.spec.bind(values),
      restart: () => values.fill(Number.NaN, 0, size),
      onFault: this.spec.tolerant ? () => {} : raising(batch, this.place),
    });
    for (let n = 0; n < live.count; n++) {
      const entry = live.events[n];
      if (Number.isFinite(values[entry])) continue;
      const state = Number.isNaN(values[entry]) ? "missing or NaN" : values[entry];
      if (!this.spec.tolerant) throw eventError(batch, entry, this.place, `the weight is ${state}`);
      values[entry] = Number.NaN;
    }
  }
}

export class ProductTask extends Task implements Weights {
  values: Float64Array = new Float64Array(0);

  constructor(
    private readonly earlier: Weights,
    private readonly factor: WeightTask,
  ) {
    super(factor.place, factor.input, []);
  }

  run(batch: Batch): void {
    const { events, count } = this.input.live;
    const values = withRoom(this.values, batch.stop - batch.start);
    const earlier = this.earlier.values;
    const factor = this.factor.values;
    for (let n = 0; n < count; n++) values[events[n]] = earlier[events[n]] * factor[events[n]];
    this.values = values;
  }
}
