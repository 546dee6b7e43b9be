import type { EventList } from "../../io/column.js";
import type { Analysis } from "../analysis.js";
import { type Batch, DECODING, type SkimBatch, type Slot } from "../engine-types.js";
import type { Tally } from "../tally.js";
import { EventBuffer } from "./event-buffer.js";
import type { Instance } from "./instance.js";
import { PlotScratch } from "./plot-task.js";
import type { Setting } from "./resolver.js";
import { type Schedule, Scheduler } from "./schedule.js";
import type { Task } from "./tasks.js";

export class GraphSlot implements Slot {
  private readonly everyEvent = new EventBuffer();
  private readonly all: { live: EventList; undecided: number } = { live: this.everyEvent, undecided: 0 };
  private readonly scratch = new PlotScratch();
  private readonly schedule: Schedule;
  private batch: Batch | undefined;

  constructor(
    analysis: Analysis,
    private readonly setting: Setting,
    study: boolean,
  ) {
    this.schedule = new Scheduler(analysis, setting, this.all, this.scratch).schedule(study);
  }

  /** Every instance that a batch may need. */
  instances(): Set<Instance> {
    const { selecting, plots, saves } = this.schedule;
    return new Set([...selecting, ...plots, ...saves].flatMap(({ closure }) => closure));
  }

  select(batch: Batch): Promise<void> | undefined {
    // Instances tell batches apart by identity, so the caller's object must not be the one they see.
    this.batch = { ...batch, range: this.setting.profiler?.timedRange(DECODING, batch.range) ?? batch.range };
    this.all.live = batch.events ?? this.firstEvents(batch.stop - batch.start);
    const work = this.selecting(this.batch);
    const proceed = (): Promise<void> | undefined => work.next().value?.then(proceed);
    return proceed();
  }

  accumulate(tally: Tally): readonly SkimBatch[] {
    const { batch, schedule } = this;
    if (!batch) throw new Error("accumulate() needs a selected batch");
    this.batch = undefined;
    this.scratch.tally = tally;
    for (const counter of schedule.counters) counter.addTo(tally);
    for (const task of schedule.plots) this.run(task, batch);
    for (const task of schedule.saves) this.run(task, batch);
    return schedule.saves.map(({ saved }) => saved);
  }

  private *selecting(batch: Batch): Generator<Promise<void>, undefined> {
    const { selecting, plots, saves } = this.schedule;
    for (const tasks of [selecting, plots, saves]) {
      for (const task of tasks) {
        const { live } = task.input;
        for (let n = 0; live.count > 0 && n < task.closure.length; n++) {
          const waiting = task.closure[n].prepare(batch, live);
          if (waiting) yield waiting;
        }
        if (tasks === selecting) this.run(task, batch);
      }
    }
  }

  private run(task: Task, batch: Batch): void {
    if (this.setting.profiler) this.setting.profiler.timed(task.place, () => task.run(batch))();
    else task.run(batch);
  }

  private firstEvents(count: number): EventList {
    const list = this.everyEvent;
    if (list.count !== count) {
      list.clear(count);
      for (let entry = 0; entry < count; entry++) list.pass(entry);
    }
    return list;
  }
}
