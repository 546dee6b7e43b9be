import { buildResults } from "../../src/results/build.js";
import type { AxisOutline, DatasetOutline, HistogramOutline, Outline } from "../../src/runtime/outline.js";
import { type Category, tallyKey } from "../../src/runtime/tally.js";

export const regular = (bins: number, lower: number, upper: number, label = "x"): AxisOutline => ({
  type: "regular",
  bins,
  lower,
  upper,
  label,
});

export function plot(key: string, axes: AxisOutline[], more: Partial<HistogramOutline> = {}): HistogramOutline {
  const [region, name] = key.includes("/") ? key.split("/") : [undefined, key];
  return {
    key,
    plot: name,
    region,
    kind: "histogram",
    title: name,
    axes,
    placement: "here",
    perItem: false,
    style: {},
    ...more,
  };
}

export const dataset = (name: string, kind: DatasetOutline["kind"], more: Partial<DatasetOutline> = {}) => ({
  name,
  title: name,
  kind,
  files: [],
  ...more,
});

export const variations = (source: string, members: string[]) =>
  members.map((member) => ({ name: `${source}_${member}`, source, member, targets: [] }));

export const ROWS = [
  { label: "all", title: "All events" },
  { label: "trigger", title: "HLT_IsoMu24" },
  { label: "muon.pt", title: "p_{T}^{#mu} > 25 GeV" },
];

export const region = (name: string, more = {}) => ({ name, title: name, blind: false, rows: ROWS, ...more });

/** Sum of weights and of their squares for each cell, flow bins included; a profile's cells have four sums. */
export type Cells = number[][];
export const counts = (values: number[]): Cells => values.map((value) => [value, Math.abs(value)]);

export interface ToyContent {
  /** Per category, for a category axis. */
  cells?: (dataset: string, plot: HistogramOutline, variation: string) => Cells | Map<Category, Cells>;
  /** The events in each row, which are also its yield. */
  rows?: (dataset: string, variation: string) => number[];
  partial?: string;
  warnings?: string[];
  /** Without declared datasets: the input is data. */
  isData?: boolean;
}

/** Results with made-up contents, built as a run builds them. */
export function toyResults(given: Partial<Outline>, content: ToyContent = {}) {
  const outline: Outline = {
    name: "toy",
    title: "Toy events",
    hash: "0123abcd",
    sources: [{ path: "toy.sel", text: 'analysis toy "Toy events"  # made up\n' }],
    params: [],
    objects: [],
    regions: [],
    histograms: [],
    variations: [],
    skims: [],
    datasets: [],
    deduplicate: false,
    generatorWeight: { kind: "absent", text: "" },
    dataOnly: false,
    ...given,
  };
  const declared =
    outline.datasets.length > 0 ? outline.datasets : [dataset("input", content.isData ? "data" : "background")];
  const datasets = declared.map(({ name, kind }) => ({
    name,
    tally: tallyOf(outline, name, content),
    isData: kind === "data",
    eventsRead: 1000,
    masked: 0,
    duplicates: 0,
    files: [{ path: `${name}.root`, identity: name, entries: 1000, entriesRead: 1000 }],
    skippedFiles: [],
  }));
  const params = Object.fromEntries(outline.params.map(({ name, value }) => [name, value]));
  return buildResults({
    outline,
    params,
    study: true,
    datasets,
    partial: content.partial,
    warnings: content.warnings ?? [],
  });
}

function tallyOf(outline: Outline, name: string, { cells, rows = () => [1000, 400, 100] }: ToyContent) {
  const tally = new Map<string, Float64Array>();
  for (const variation of ["nominal", ...outline.variations.map((one) => one.name)]) {
    for (const one of outline.regions) {
      const block = rows(name, variation).flatMap((events) => [events, events, events, events + 7, 123, 0]);
      tally.set(tallyKey(["cutflow", variation, one.name]), Float64Array.from(block));
    }
    for (const histogram of cells ? outline.histograms : []) {
      const filled = cells?.(name, histogram, variation) ?? [];
      for (const [category, block] of filled instanceof Map ? filled : [[undefined, filled] as const]) {
        const key = tallyKey(["histogram", variation, histogram.key, ...(category === undefined ? [] : [category])]);
        if (block.length > 0) tally.set(key, Float64Array.from([1, 0, 0, ...block.flat()]));
      }
    }
  }
  return tally;
}
