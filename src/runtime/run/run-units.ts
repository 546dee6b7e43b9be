import { availableParallelism } from "node:os";
import { setTimeout } from "node:timers/promises";
import { BadFileError, messageOf } from "../../io/errors.js";
import type { Analysis } from "../analysis.js";
import { addMeasures, type Measures } from "./measures.js";
import { total } from "./normalisation.js";
import { type OpenFiles, withOpenFiles } from "./open-files.js";
import { settledWithin, untilAborted } from "./promises.js";
import type { RunSetup, Unit } from "./run-plan.js";
import { Stream, type StreamSettings } from "./stream.js";
import type { Totals } from "./totals.js";
import { UnitQueue } from "./unit-queue.js";
import { WorkerStream } from "./worker-stream.js";

export interface Progress {
  /** In events. */
  readonly done: number;
  readonly total: number;
  /** The threads that have taken part so far. */
  readonly threads: number;
}

export interface UnitOptions {
  /** The default is the cores that the process may use. */
  readonly threads?: number;
  readonly batchSize?: number;
  /** The folder for the parts of skims. Without it, nothing is saved. */
  readonly skimParts?: string;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of what slows the run but does not change its results. */
  readonly onNotice?: (message: string) => void;
  /** With this, a file that turns out bad is left out of the totals whole. Without it, the run fails. */
  readonly onBadFile?: (unit: Unit, error: BadFileError) => void;
  /** The costs are added to this. */
  readonly measures?: Measures;
  readonly profile?: boolean;
  readonly openFiles?: OpenFiles;
}

const DEFAULT_BATCH_SIZE = 4096;
/** Workers start at once for this many events. For fewer, they start only if the run turns out slow. */
const LARGE_INPUT = 200_000;
const SLOW_RUN_MS = 300;
/** A stream holds the unit that it computes and the one that it reads ahead. */
const UNITS_PER_STREAM = 2;
/** How long a failed run waits for reads and producers that are under way. */
const WIND_DOWN_MS = 1000;

/** The second step of a run: takes any of a plan's units through the analysis, on the main thread and on workers. */
export function runUnits(
  analysis: Analysis,
  setup: RunSetup,
  units: readonly Unit[],
  options: UnitOptions = {},
): Promise<Totals> {
  return withOpenFiles(options.openFiles, (openFiles) => new Crew(analysis, setup, units, options).run(openFiles));
}

/** The streams of one run. */
class Crew {
  private readonly queue: UnitQueue;
  private readonly settings: StreamSettings;
  private readonly events: number;
  private readonly threads: number;
  private readonly ended = new AbortController();
  private readonly workers: WorkerStream[] = [];
  private readonly working = new Set<Stream | WorkerStream>();

  constructor(
    private readonly analysis: Analysis,
    setup: RunSetup,
    units: readonly Unit[],
    private readonly options: UnitOptions,
  ) {
    const { batchSize = DEFAULT_BATCH_SIZE, profile = false, skimParts, threads = availableParallelism() } = options;
    this.queue = new UnitQueue(units, options.onBadFile !== undefined);
    this.settings = { setup, batchSize, profile, skimParts };
    this.events = total(units, ({ start, stop }) => stop - start);
    this.threads = Math.min(threads, units.length);
  }

  async run(openFiles: OpenFiles): Promise<Totals> {
    const { signal } = this.ended;
    const end = (reason: unknown): void => this.ended.abort(reason);
    const cancel = (): void => end(this.options.signal?.reason);
    this.options.signal?.throwIfAborted();
    this.options.signal?.addEventListener("abort", cancel);
    this.report();
    const main = new Stream(this.analysis, this.settings, openFiles, signal);
    const hiring = Array.from({ length: this.threads - 1 }, () => this.addWorker());
    const tasks = [...hiring, this.drive(main)].map((task) => task.catch(end));
    try {
      return await untilAborted(this.queue.finished, signal);
    } finally {
      this.options.signal?.removeEventListener("abort", cancel);
      this.ended.abort();
      await settledWithin([...this.workers.map((worker) => worker.stop()), ...tasks], WIND_DOWN_MS);
    }
  }

  /** A worker takes units only once it is ready, so the run never waits for one to start. */
  private async addWorker(): Promise<void> {
    const { signal } = this.ended;
    if (this.events < LARGE_INPUT) await setTimeout(SLOW_RUN_MS, undefined, { signal });
    if (this.queue.left === 0) return;
    const worker = WorkerStream.create(this.analysis, UNITS_PER_STREAM, (error) => {
      if (this.working.has(worker)) this.ended.abort(error);
    });
    this.workers.push(worker);
    try {
      await worker.start(this.analysis, this.settings);
    } catch (error) {
      if (signal.aborted || worker !== this.workers[0]) return;
      this.options.onNotice?.(`running on one thread, as workers cannot load the analysis: ${messageOf(error)}`);
      return;
    }
    await this.drive(worker);
  }

  private async drive(stream: Stream | WorkerStream): Promise<void> {
    // Near the end, a unit that one stream reads ahead would leave another stream idle.
    const reserves = Array.from({ length: UNITS_PER_STREAM }, (_, ahead) => ahead * (this.threads - 1));
    await Promise.all(
      reserves.map(async (reserve) => {
        while (this.queue.left > reserve && !this.ended.signal.aborted) await this.runNext(stream);
      }),
    );
  }

  private async runNext(stream: Stream | WorkerStream): Promise<void> {
    const { measures, onBadFile } = this.options;
    const unit = this.queue.take();
    this.working.add(stream);
    try {
      const result = this.queue.isDropped(unit) ? undefined : await stream.run(unit);
      if (result && measures) addMeasures(measures, result.measures);
      this.queue.settle(unit, result);
    } catch (error) {
      if (!onBadFile || !(error instanceof BadFileError)) throw error;
      onBadFile(unit, error);
      this.queue.settle(unit, undefined);
    }
    this.report();
  }

  private report(): void {
    if (this.ended.signal.aborted) return;
    this.options.onProgress?.({ done: this.queue.eventsDone, total: this.events, threads: this.working.size });
  }
}
