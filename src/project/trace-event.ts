import type { Column } from "../io/column.js";
import type { EventFile } from "../io/event-file.js";
import type { Branch } from "../io/schema.js";
import type { Analysis } from "../runtime/analysis.js";
import type { Engine } from "../runtime/engine-types.js";
import { EventError } from "../runtime/event-error.js";
import { createEngine } from "../runtime/graph/engine.js";
import type { ObjectOutline, RegionOutline, RowOutline } from "../runtime/outline.js";
import { ROW, type Tally, tallyKey } from "../runtime/tally.js";
import { type Build, type BuildOptions, buildAnalysis } from "./build.js";

/** The skim that `listObjects` adds. */
const OBJECTS_SKIM = "objects";

type Value = number | boolean | string | undefined;

export interface ObjectTrace {
  readonly object: ObjectOutline;
  /** Each field's value for every item. */
  readonly fields: readonly { readonly name: string; readonly values: readonly Value[] }[];
}

export interface RegionTrace {
  readonly region: RegionOutline;
  readonly blinded: boolean;
  /** Absent if the event passes every row. */
  readonly failedRow?: RowOutline;
  /** At the last row that it passes. */
  readonly weight: number;
}

/** What an analysis makes of one event, without variations. */
export interface EventTrace {
  readonly objects: readonly ObjectTrace[];
  readonly regions: readonly RegionTrace[];
  /** What could not be computed. */
  readonly fault?: string;
}

type Trace = (file: EventFile, entry: number) => Promise<EventTrace>;

/** Compiles an analysis for following single events through it. `trace` is absent after errors. */
export async function buildTracer(
  path: string,
  options: BuildOptions,
): Promise<Omit<Build, "built"> & { trace?: Trace }> {
  const { built, ...found } = await buildAnalysis(path, { ...options, listObjects: true });
  if (!built) return found;
  const isData = options.isData ?? false;
  const withObjects = tracerOf(built.analysis, isData);
  let plain: Build | undefined;
  const trace: Trace = async (file, entry) => {
    const full = await withObjects(file, entry);
    if (full.fault === undefined) return full;
    // Listing computes every object, even one that a cut shields from this event in a run.
    plain ??= await buildAnalysis(path, options);
    return plain.built ? { fault: full.fault, ...(await tracerOf(plain.built.analysis, isData)(file, entry)) } : full;
  };
  return { ...found, trace };
}

function tracerOf(analysis: Analysis, isData: boolean): Trace {
  const { objects, regions } = analysis.outline;
  const engine = createEngine(analysis, { isData, study: false, params: {} });
  const slot = engine.createSlot();
  return async (file, entry) => {
    const binding = engine.bind(file.path, file.schema);
    const range = await file.load(binding.branches, entry, entry + 1);
    try {
      await slot.select({ binding, range, start: entry, stop: entry + 1 });
      const tally: Tally = new Map();
      const listed = slot.accumulate(tally).find(({ name }) => name === OBJECTS_SKIM);
      return {
        objects: listed?.count ? traceObjects(objects, engine, listed.columns) : [],
        regions: regions.map((region) => traceRegion(region, tally, isData)),
      };
    } catch (error) {
      if (error instanceof EventError) return { objects: [], regions: [], fault: error.reason };
      throw error;
    } finally {
      range.release();
    }
  };
}

function traceRegion(region: RegionOutline, tally: Tally, isData: boolean): RegionTrace {
  const block = tally.get(tallyKey(["cutflow", "nominal", region.name])) ?? [];
  const passed = region.rows.filter((_, row) => block[row * ROW.width + ROW.events] > 0).length;
  const weight = block[(passed - 1) * ROW.width + ROW.sumw];
  return { region, blinded: isData && region.blind, failedRow: region.rows.at(passed), weight };
}

function traceObjects(objects: readonly ObjectOutline[], engine: Engine, columns: readonly Column[]): ObjectTrace[] {
  const branches = engine.skimBranches(OBJECTS_SKIM);
  return objects.flatMap((object) => {
    const prefix = `${object.name}.`;
    const fields = branches.flatMap((branch, i) =>
      branch.name.startsWith(prefix)
        ? [{ name: branch.name.slice(prefix.length), values: valuesOf(branch, columns[i]) }]
        : [],
    );
    // Without `listObjects`, a skim of this name is the analysis's own.
    return fields.length > 0 ? [{ object, fields }] : [];
  });
}

function valuesOf({ list, type }: Branch, column: Column): Value[] {
  return Array.from({ length: list ? column.offsets[1] : 1 }, (_, i) => {
    if (column.hasNulls && column.present[i] === 0) return undefined;
    if (type === "string") return column.strings[i];
    return type === "bool" ? column.values[i] !== 0 : column.values[i];
  });
}
