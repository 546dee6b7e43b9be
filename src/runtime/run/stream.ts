import { BadFileError } from "../../io/errors.js";
import type { EventFile } from "../../io/event-file.js";
import { isUrl } from "../../io/locations.js";
import type { Analysis } from "../analysis.js";
import { DECODING, type Engine, type FileBinding } from "../engine-types.js";
import { EventError } from "../event-error.js";
import { BatchPipeline } from "./batch-pipeline.js";
import { enginesOf } from "./engines.js";
import { withEventId } from "./identify-event.js";
import type { Measures } from "./measures.js";
import type { OpenFiles } from "./open-files.js";
import type { RunSetup, Unit } from "./run-plan.js";
import type { UnitResult } from "./totals.js";
import { UnitPass } from "./unit-pass.js";

/** Plain data, which each worker thread is given too. */
export interface StreamSettings {
  readonly setup: RunSetup;
  readonly batchSize: number;
  readonly profile: boolean;
  /** The folder for the parts of skims. Without it, nothing is saved. */
  readonly skimParts?: string;
}

export interface MeasuredResult extends UnitResult {
  /** Since the stream's previous result. */
  readonly measures: Measures;
}

/** One thread's buffers and open files. It computes one unit at a time, while the bytes of the next are loading. */
export class Stream {
  private readonly profile = new Map<string, number>();
  private readonly engineFor: (isData: boolean) => Engine;
  private readonly pipelines = new Map<Engine, BatchPipeline>();
  private readonly bindings = new WeakMap<EventFile, Map<Engine, FileBinding>>();
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly analysis: Analysis,
    private readonly settings: StreamSettings,
    private readonly openFiles: OpenFiles,
    private readonly signal?: AbortSignal,
  ) {
    this.engineFor = enginesOf(analysis, { ...settings.setup, profile: settings.profile ? this.profile : undefined });
  }

  async run(unit: Unit): Promise<MeasuredResult> {
    const result = await this.openFiles.use(unit.path, unit.tree, async (file) => {
      if (file.identity !== unit.identity)
        throw new BadFileError(unit.path, "it has changed since the run was planned");
      return this.runOn(file, unit).catch(async (error: unknown) => {
        throw error instanceof EventError ? await withEventId(error, file) : error;
      });
    });
    const measures = { reading: this.openFiles.takeReading(), profile: new Map(this.profile) };
    this.profile.clear();
    return { ...result, measures };
  }

  private async runOn(file: EventFile, unit: Unit): Promise<UnitResult> {
    const { setup, skimParts } = this.settings;
    const dataset = setup.datasets.find(({ name }) => name === unit.dataset);
    if (!dataset) throw new Error(`the plan has no dataset ${unit.dataset}`);
    const engine = this.engineFor(dataset.isData);
    const binding = this.bind(engine, file, unit.path);
    const pass = new UnitPass({ outline: this.analysis.outline, engine, dataset, unit, file, binding, skimParts });
    const range = await file.load(pass.branches, unit.start, unit.stop);
    try {
      return await this.inTurn(() => this.apartFromDecoding(file, () => pass.run(range, this.pipelineOf(engine))));
    } finally {
      range.release();
    }
  }

  /** Reading and decompression have their own lines in a profile. A server's bytes were fetched before decoding began. */
  private async apartFromDecoding<T>(file: EventFile, work: () => Promise<T>): Promise<T> {
    const { path, statistics } = file;
    const spent = (): number => statistics.decompressSeconds + (isUrl(path) ? 0 : statistics.readSeconds);
    const before = spent();
    const outcome = await work();
    const decoding = this.profile.get(DECODING);
    if (decoding !== undefined) this.profile.set(DECODING, Math.max(0, decoding - (spent() - before)));
    return outcome;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(work, work);
    this.lastTurn = turn;
    return turn;
  }

  private bind(engine: Engine, file: EventFile, path: string): FileBinding {
    const byEngine = this.bindings.get(file) ?? new Map<Engine, FileBinding>();
    const binding = byEngine.get(engine) ?? engine.bind(path, file.schema);
    this.bindings.set(file, byEngine.set(engine, binding));
    return binding;
  }

  private pipelineOf(engine: Engine): BatchPipeline {
    const pipeline = this.pipelines.get(engine) ?? new BatchPipeline(engine, this.settings.batchSize, this.signal);
    this.pipelines.set(engine, pipeline);
    return pipeline;
  }
}
