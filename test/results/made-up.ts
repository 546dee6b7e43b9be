import { buildResults, type DatasetSums, type RunSums } from "../../src/results/build.js";
import type { DatasetOutline, HistogramOutline, Outline } from "../../src/runtime/outline.js";
import { blockLength, type Category, type Tally, type TallyKey, tallyKey } from "../../src/runtime/tally.js";

/** `x` lies in two bins from 0 to 2. An event passes the one cut unless it `fails`. */
export interface MadeUpEvent {
  x: number;
  w?: number;
  y?: number;
  mode?: number;
  fails?: boolean;
}

const x = { type: "regular", bins: 2, lower: 0, upper: 2, label: "x" } as const;
const plot = (name: string, more: Partial<HistogramOutline>): HistogramOutline => ({
  ...({ key: `sr/${name}`, plot: name, region: "sr", kind: "histogram", title: name, placement: "here" } as const),
  axes: [x],
  style: {},
  ...more,
});

export const declared = (name: string, more: Partial<DatasetOutline> = {}): DatasetOutline => ({
  name,
  title: name,
  kind: "background",
  files: [],
  ...more,
});

export const varied = (source: string, ...members: string[]) =>
  members.map((member) => ({ name: `${source}_${member}`, source, member, targets: [] }));

export function region(cutTitle = "Hard", blind = false) {
  const rows = [
    { label: "all", title: "All events" },
    { label: "hard", title: cutTitle },
  ];
  return { name: "sr", title: "sr", blind, rows };
}

const baseOutline: Outline = {
  name: "demo",
  title: "Demo",
  hash: "1",
  sources: [],
  params: [],
  objects: [],
  regions: [region()],
  histograms: [
    plot("x", {}),
    plot("mean", { kind: "profile" }),
    plot("modes", { axes: [x, { type: "category_int", label: "mode" }] }),
  ],
  variations: [],
  skims: [],
  datasets: [],
  luminosity: 10,
  deduplicate: false,
  generatorWeight: { kind: "absent", text: "" },
  dataOnly: false,
};

function fill(tally: Tally, variation: string, { x, w = 1, y = 0, mode = 0, fails }: MadeUpEvent) {
  const add = (key: TallyKey, length: number, start: number, numbers: number[]) => {
    const block = tally.get(tallyKey(key)) ?? new Float64Array(length);
    for (const [i, number] of numbers.entries()) block[start + i] += number;
    tally.set(tallyKey(key), block);
  };
  add(["cutflow", variation, "sr"], 12, 0, [1, w, w * w]);
  add(["cutflow", variation, "sr"], 12, 6, fails ? [0, 0, 0, 0, 1] : [1, w, w * w, 1, 1]);
  if (fails) return;
  const bin = Math.min(3, Math.max(0, Math.floor(x) + 1));
  for (const histogram of baseOutline.histograms) {
    const categories: Category[] = histogram.axes.length > 1 ? [mode] : [];
    const key: TallyKey = ["histogram", variation, histogram.key, ...categories];
    const cell = histogram.kind === "profile" ? [w, w * w, w * y, w * y * y] : [w, w * w];
    add(key, blockLength(histogram), 0, Number.isNaN(x) ? [0, 1] : [1]);
    if (!Number.isNaN(x)) add(key, blockLength(histogram), 3 + bin * cell.length, cell);
  }
}

export function dataset(
  name: string,
  events: MadeUpEvent[],
  { variations = {}, ...facts }: Partial<DatasetSums> & { variations?: Record<string, MadeUpEvent[]> } = {},
): DatasetSums {
  const tally: Tally = new Map();
  for (const [variation, ofVariation] of Object.entries({ nominal: events, ...variations })) {
    for (const event of ofVariation) fill(tally, variation, event);
  }
  const counts = { eventsRead: events.length, masked: 0, duplicates: 0 };
  return { name, tally, isData: false, ...counts, files: [], skippedFiles: [], ...facts };
}

export function madeUp(datasets: DatasetSums[], outline: Partial<Outline> = {}, run: Partial<RunSums> = {}) {
  return buildResults({
    outline: { ...baseOutline, ...outline },
    params: {},
    study: false,
    datasets,
    warnings: [],
    ...run,
  });
}
