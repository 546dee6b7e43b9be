import { binCount, type Chart, type Series, type Values } from "./figure.js";
import type { Range } from "./scale.js";
import { stackLayers } from "./series.js";

/** How far under the largest value a logarithmic axis may reach. */
const DEEPEST = 1e-9;

export function extent(values: Values): { least: number; most: number } {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { least, most };
}

/** Everything drawn, as lists of one value per bin. */
function levelsOf(series: readonly Series[]): Values[] {
  const stacked = [...stackLayers(series).values()].map(({ to }) => to);
  return [
    ...stacked,
    ...series.flatMap((one) => (one.kind === "fill" ? [] : "low" in one ? [one.low, one.high] : [one.values])),
  ];
}

/** The range in which each bin stays under `ceilings[bin]`, a share of the frame's height. */
export function valueRange({ series, x, y }: Chart, ceilings: Values): Range {
  const levels = levelsOf(series);
  const log = y.log && (y.max ?? 1) > 0 && levels.some((values) => values.some((value) => value > 0));
  const [forth, back] = log ? [Math.log10, (power: number) => 10 ** power] : [Number, Number];
  const { least, most } = extent(levels.flat());
  const given = log && (y.min ?? 0) <= 0 ? undefined : y.min;
  const min = given ?? (log ? logFloor(series, most) : linearFloor(y.measures, least, most));
  const reach = Array.from({ length: binCount(x) }, (_, bin) => {
    const top = y.measures === "fraction" ? 1 : extent(levels.map((values) => values[bin])).most;
    return (forth(Math.max(top, min, y.measures === "count" ? 0 : min)) - forth(min)) / ceilings[bin];
  });
  const span = extent(reach).most;
  const max = y.max ?? back(forth(min) + (span > 0 && Number.isFinite(span) ? span : 1));
  if (min < max) return { min, max, log };
  return { min: back(forth(max) - Math.max(Math.abs(forth(max)), 1)), max, log };
}

function linearFloor(measures: Chart["y"]["measures"], least: number, most: number): number {
  if (least > most || measures === "fraction" || (measures === "count" && least >= 0)) return 0;
  return least - 0.08 * (most - least || Math.abs(least) || 1);
}

/** Low enough for every point and total and for the peak of every process, but not for a signal's far tails. */
function logFloor(series: readonly Series[], most: number): number {
  const layers = [...stackLayers(series).values()];
  const peaks = layers.map(({ to }) => extent(to).most / 3);
  const others = series.flatMap((one) => {
    if (one.kind === "line" && layers.length > 0) return extent(one.values).most / 3;
    return one.kind === "line" || one.kind === "points" ? one.values : [];
  });
  const { least } = extent([...peaks, ...(layers.at(-1)?.to ?? []), ...others].filter((value) => value > 0));
  return Math.max(Math.min(least, most) * 0.3, most * DEEPEST);
}

const RATIO_STEPS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5];

/** The distance from 1 of the ratio panel's outer ticks: the least that shows all of nine bins in ten. */
export function ratioStep(series: readonly Series[]): number {
  const shown = series.flatMap((one) =>
    one.kind === "band" ? [] : one.kind === "points" ? [one.low, one.high] : [one.values],
  );
  const distances = (shown[0] ?? [])
    .map((_, bin) => extent(shown.map((values) => Math.abs(values[bin] - 1))).most)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const typical = distances[Math.ceil(0.9 * distances.length) - 1] ?? 0.5;
  const least = series.some((one) => one.kind === "points") ? 0.2 : 0;
  return RATIO_STEPS.find((step) => step >= least && typical <= 1.4 * step) ?? 1;
}
