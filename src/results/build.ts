import { UserError } from "../io/errors.js";
import { selgenVersion } from "../io/package-files.js";
import type { Outline, ParamValue, RegionOutline } from "../runtime/outline.js";
import { parseTallyKey, ROW, type Tally, tallyKey } from "../runtime/tally.js";
import { axesOf, type Block, momentsFromBlocks } from "./blocks.js";
import { fillWarnings } from "./fill-warnings.js";
import {
  type Axis,
  type CutflowRow,
  type DatasetResults,
  RESULTS_FORMAT,
  type Results,
  type VariationResults,
} from "./format.js";
import { histogramOf, isProfile, profileSumsOf } from "./moments.js";

/** One dataset's unscaled sums, and what is known of its input. */
export interface DatasetSums extends Omit<DatasetResults, "scale" | "variations"> {
  readonly name: string;
  readonly tally: Tally;
}

export interface RunSums {
  readonly outline: Outline;
  readonly params: Readonly<Record<string, ParamValue>>;
  readonly study: boolean;
  readonly datasets: readonly DatasetSums[];
  readonly partial?: string;
  readonly warnings: readonly string[];
}

/** By histogram key, then by variation. */
type BlockIndex = Map<string, Map<string, Block[]>>;

/** Scales the sums and lays them out as `results.json`. What the plots and rows had to skip joins the warnings. */
export function buildResults(run: RunSums): Results {
  const { outline } = run;
  const indices = run.datasets.map((dataset) => indexBlocks(dataset.tally));
  const axes = outline.histograms.map((histogram) =>
    axesOf(
      histogram,
      indices.flatMap((index) => [...(index.get(histogram.key)?.values() ?? [])].flat()),
    ),
  );
  const datasets = Object.fromEntries(
    run.datasets.map((dataset, n) => [dataset.name, datasetResults(run, dataset, indices[n], axes)]),
  );
  return {
    format: RESULTS_FORMAT,
    analysis: outline.name,
    ...(run.partial !== undefined && { partial: run.partial }),
    warnings: [...run.warnings, ...fillWarnings(datasets)],
    versions: { selgen: selgenVersion, node: process.versions.node },
    params: { ...run.params },
    study: run.study,
    datasets,
    outline,
  };
}

export function variationNames(outline: Outline, isData: boolean): string[] {
  return ["nominal", ...(isData ? [] : outline.variations.map((variation) => variation.name))];
}

function indexBlocks(tally: Tally): BlockIndex {
  const index: BlockIndex = new Map();
  for (const [text, numbers] of tally) {
    const parsed = parseTallyKey(text);
    if (parsed[0] !== "histogram") continue;
    const [, variation, key, ...categories] = parsed;
    const byVariation = index.get(key) ?? new Map<string, Block[]>();
    const blocks = byVariation.get(variation) ?? [];
    blocks.push({ categories, numbers });
    index.set(key, byVariation.set(variation, blocks));
  }
  return index;
}

function datasetResults(run: RunSums, dataset: DatasetSums, blocks: BlockIndex, axes: Axis[][]): DatasetResults {
  const { outline } = run;
  const scale = scaleOf(outline, dataset);
  const resultsOf = (variation: string): VariationResults => {
    const cutflows = outline.regions.map((region) => {
      const rows = cutflowOf(
        region,
        dataset.tally.get(tallyKey(["cutflow", variation, region.name])),
        scale,
        run.study,
      );
      requireFinite([rows.map((row) => row.sumw2)], `${dataset.name}/${variation}/${region.name}`);
      return [region.name, rows] as const;
    });
    const moments = outline.histograms.map((histogram, n) => {
      const filled = momentsFromBlocks(histogram, axes[n], blocks.get(histogram.key)?.get(variation) ?? [], scale);
      requireFinite(filled.sums, `${dataset.name}/${variation}/${histogram.key}`);
      return [histogram.key, filled] as const;
    });
    const profiles = moments.filter(([, filled]) => isProfile(filled));
    return {
      cutflows: Object.fromEntries(cutflows),
      histograms: Object.fromEntries(moments.map(([key, filled]) => [key, histogramOf(filled)])),
      ...(profiles.length > 0 && {
        profileSums: Object.fromEntries(profiles.map(([key, filled]) => [key, profileSumsOf(filled)])),
      }),
    };
  };
  const [, ...varied] = variationNames(outline, dataset.isData);
  return {
    isData: dataset.isData,
    eventsRead: dataset.eventsRead,
    masked: dataset.masked,
    duplicates: dataset.duplicates,
    scale,
    ...(dataset.normalisation && { normalisation: dataset.normalisation }),
    ...(dataset.lumimask !== undefined && { lumimask: dataset.lumimask }),
    files: dataset.files,
    skippedFiles: dataset.skippedFiles,
    variations: { nominal: resultsOf("nominal"), ...Object.fromEntries(varied.map((name) => [name, resultsOf(name)])) },
  };
}

function scaleOf(outline: Outline, { name, normalisation, eventsRead }: DatasetSums): number {
  const xsec = outline.datasets.find((dataset) => dataset.name === name)?.xsec;
  if (xsec === undefined || normalisation === undefined) return 1;
  if (outline.luminosity === undefined) throw new UserError(`dataset ${name} has an xsec, but there is no luminosity`);
  if (normalisation.sumw !== 0) return (xsec * outline.luminosity) / normalisation.sumw;
  if (eventsRead === 0) return 0;
  throw new UserError(`dataset ${name} cannot be scaled: its generator weights add up to 0. Give it a \`sumw\`.`);
}

function cutflowOf(
  region: RegionOutline,
  block: Float64Array | undefined,
  scale: number,
  study: boolean,
): CutflowRow[] {
  return region.rows.map(({ label, title }, n) => {
    const read = (field: number): number => block?.[n * ROW.width + field] ?? 0;
    // Adding 0 turns the -0 of an empty row under a negative scale into the 0 that JSON would hold.
    const sums = {
      events: read(ROW.events),
      sumw: read(ROW.sumw) * scale + 0,
      sumw2: read(ROW.sumw2) * (scale * scale),
    };
    if (!study || n === 0) return { label, title, ...sums };
    const undecided = read(ROW.undecided);
    const counts = { individual: read(ROW.individual), nMinusOne: read(ROW.nMinusOne) };
    return { label, title, ...sums, ...counts, ...(undecided > 0 && { undecided }) };
  });
}

function requireFinite(sums: readonly (readonly number[])[], place: string): void {
  if (sums.every((numbers) => numbers.every(Number.isFinite))) return;
  throw new UserError(`${place}: a sum is too large for a double. Check the weights and the averaged values.`);
}
