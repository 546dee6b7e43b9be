import { spelling } from "../compiler/syntax/tokenize.js";
import type { EventFile } from "../io/event-file.js";
import { findIdBranches } from "../io/event-id.js";
import type { Branch } from "../io/schema.js";
import { fitObjects, type StarterObject, SURELY_MEV } from "./fit-objects.js";
import { quantile, sampleBranch } from "./sample.js";
import { binsCovering, freshName } from "./spelling.js";

interface StarterPlot {
  readonly name: string;
  readonly value: string;
  readonly bins: string;
}

/** The part of a new analysis that depends on the input: what `templates/project/analysis.sel.hbs` is filled with. */
export interface Starter {
  readonly isData: boolean;
  readonly weight?: string;
  readonly objects: readonly (StarterObject & { readonly isLead: boolean })[];
  /** The object that events are selected by. */
  readonly lead?: StarterObject;
  readonly hasPair: boolean;
  readonly met?: Omit<StarterPlot, "name">;
  /** For a file without four-vectors: some of its branches, and a cut on one. */
  readonly flat?: {
    readonly plots: readonly StarterPlot[];
    readonly cut?: { readonly value: string; readonly least: number };
  };
}

const WEIGHTS = ["genWeight", "mcWeight", "weight_mc", "EventWeight", "eventWeight"];
const MISSING_MOMENTA = [
  "MET_pt",
  "MET.pt",
  "PuppiMET_pt",
  "PFMET_pt",
  "met_et",
  "met_met",
  "met_pt",
  "MissingET.MET",
  "MET",
];
const MOST_FLAT_PLOTS = 8;
const COMMON = 0.02;

export async function fitStarter(file: EventFile): Promise<Starter> {
  const objects = await fitObjects(file);
  const leptons = objects.filter(({ isLepton, withOne }) => isLepton && withOne >= COMMON);
  const lead = leptons[0] ?? objects.toSorted((a, b) => b.withOne - a.withOne)[0];
  const weight = await weightOf(file);
  return {
    isData: weight === undefined && (await hasRealRuns(file)),
    weight,
    objects: objects.map((object) => ({ ...object, isLead: object === lead })),
    lead,
    hasPair: lead !== undefined && lead.withTwo >= COMMON,
    met: await metOf(file),
    flat: lead ? undefined : await flatPlots(file),
  };
}

function firstPresent({ schema }: EventFile, names: readonly string[]): Branch | undefined {
  return names.flatMap((name) =>
    schema.branches.filter((branch) => branch.name === name && branch.type !== "string"),
  )[0];
}

/** Some data files have the branch too, filled with zeros. */
async function weightOf(file: EventFile): Promise<string | undefined> {
  const branch = firstPresent(file, WEIGHTS);
  if (!branch || branch.list) return undefined;
  const { values } = await sampleBranch(file, branch.name);
  return values.length === 0 || values.some((value) => value !== 0) ? branch.name : undefined;
}

/** Simulation is numbered as run 1. */
async function hasRealRuns(file: EventFile): Promise<boolean> {
  const run = findIdBranches(file.schema)?.run;
  return run !== undefined && quantile(await sampleBranch(file, run), 0) > 1;
}

async function metOf(file: EventFile): Promise<Starter["met"]> {
  const branch = firstPresent(file, MISSING_MOMENTA);
  if (!branch) return undefined;
  const sample = await sampleBranch(file, branch.name);
  const unit = quantile(sample, 0.75) > SURELY_MEV ? 1000 : 1;
  const value = `${branch.name}${branch.list ? "[0]" : ""}${unit === 1 ? "" : ` / ${unit}`}`;
  return { value, bins: binsCovering(0, Math.max((1.5 * quantile(sample, 0.97)) / unit, 100)) };
}

async function flatPlots(file: EventFile): Promise<Starter["flat"]> {
  const ids = Object.values(findIdBranches(file.schema) ?? {});
  const usable = file.schema.branches.filter(
    ({ name, type }) => type !== "string" && !ids.includes(name) && !name.includes("`"),
  );
  const plots: StarterPlot[] = [];
  const taken = new Set<string>();
  let cut: NonNullable<Starter["flat"]>["cut"];
  for (const { name, list, type } of usable) {
    if (plots.length === MOST_FLAT_PLOTS) break;
    const sample = await sampleBranch(file, name);
    const [least, most] = [quantile(sample, 0.005), quantile(sample, 0.995)];
    const isTooWide = type.endsWith("int64") && sample.values.some((value) => !Number.isSafeInteger(value));
    if (isTooWide) continue;
    const value = spelling(name);
    plots.push({
      name: freshName(name, taken),
      value,
      bins: binsCovering(least, most, sample.values.every(Number.isSafeInteger)),
    });
    if (!list && type !== "bool" && least < most)
      cut ??= { value, least: Number(quantile(sample, 0.2).toPrecision(2)) };
  }
  return { plots, cut };
}
