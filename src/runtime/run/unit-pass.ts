import { Column } from "../../io/column.js";
import type { EntryRange, EventFile } from "../../io/event-file.js";
import type { Batch, Engine, FileBinding, Slot } from "../engine-types.js";
import type { Outline } from "../outline.js";
import { type Tally, tallyKey } from "../tally.js";
import type { BatchPipeline } from "./batch-pipeline.js";
import { EventFilter } from "./event-filter.js";
import type { DatasetSetup, Unit } from "./run-plan.js";
import { SkimPartWriter } from "./skims.js";
import type { SkimPart, UnitResult } from "./totals.js";
import { GEN_WEIGHT, generatorWeightOf, hasNumber, UNIT_WEIGHT, type WeightSum } from "./weight-sums.js";

interface UnitContext {
  readonly outline: Outline;
  readonly engine: Engine;
  readonly dataset: DatasetSetup;
  readonly unit: Unit;
  readonly file: EventFile;
  readonly binding: FileBinding;
  readonly skimParts?: string;
}

/** The state of one pass over one unit. */
export class UnitPass {
  /** What must be loaded for it. */
  readonly branches: readonly string[];
  private readonly tally: Tally = new Map();
  private readonly filter: EventFilter;
  private readonly skims?: SkimPartWriter;
  /** A later analysis of a skim may weight by genWeight although this one does not. */
  private readonly spareGenWeight?: { readonly column: Column; sum: number };

  constructor(private readonly context: UnitContext) {
    const { outline, engine, dataset, unit, file, binding, skimParts } = context;
    this.filter = new EventFilter(unit, file, dataset.lumiMask);
    if (skimParts !== undefined && outline.skims.length > 0) {
      this.skims = new SkimPartWriter(skimParts, unit, outline.skims, engine);
      if (!dataset.isData && generatorWeightOf(outline) !== GEN_WEIGHT && hasNumber(file.schema, GEN_WEIGHT)) {
        this.spareGenWeight = { column: new Column(), sum: 0 };
      }
    }
    const spare = this.spareGenWeight ? [GEN_WEIGHT] : [];
    this.branches = [...new Set([...binding.branches, ...this.filter.branches, ...spare])];
  }

  async run(range: EntryRange, pipeline: BatchPipeline): Promise<UnitResult> {
    try {
      await pipeline.run({
        start: this.context.unit.start,
        stop: this.context.unit.stop,
        prepare: (start, stop, events) => this.prepare(range, start, stop, events),
        finish: (slot) => this.finish(slot),
      });
      return this.result((await this.skims?.close()) ?? []);
    } catch (error) {
      await this.skims?.abort();
      throw error;
    }
  }

  private prepare(range: EntryRange, start: number, stop: number, events: Int32Array): Batch {
    const spare = this.spareGenWeight;
    if (spare) {
      range.column(GEN_WEIGHT).read(start, stop, spare.column);
      for (let i = 0; i < spare.column.length; i++) spare.sum += spare.column.values[i];
    }
    return { binding: this.context.binding, range, start, stop, events: this.filter.keep(range, start, stop, events) };
  }

  private finish(slot: Slot): Promise<void> | undefined {
    const saved = slot.accumulate(this.tally);
    return this.skims?.write(saved);
  }

  private result(skimParts: readonly SkimPart[]): UnitResult {
    const { index, dataset, file, start, stop } = this.context.unit;
    const { masked, duplicates } = this.filter;
    const record = {
      index,
      dataset,
      file,
      start,
      entries: stop - start,
      masked,
      duplicates,
      sums: this.sums(),
      skimParts,
    };
    return { record, tally: this.tally };
  }

  private sums(): WeightSum[] {
    const { outline, dataset, unit } = this.context;
    const sums = [{ weight: UNIT_WEIGHT, sum: unit.stop - unit.start }];
    const weight = generatorWeightOf(outline);
    if (!dataset.isData && weight !== UNIT_WEIGHT) {
      sums.push({ weight, sum: this.tally.get(tallyKey(["generator"]))?.[0] ?? 0 });
    }
    if (this.spareGenWeight) sums.push({ weight: GEN_WEIGHT, sum: this.spareGenWeight.sum });
    return sums;
  }
}
