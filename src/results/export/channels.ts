import { UserError } from "../../io/errors.js";
import type { HistogramOutline, Outline } from "../../runtime/outline.js";
import { axisSize, binLabels, flatBins, hasFlow } from "../bins.js";
import type { Axis, Bins } from "../format.js";

export type Warn = (message: string) => void;

/** How a histogram's bins become a channel's: flow bins dropped or folded in, and two axes unrolled into one. */
export interface Binning {
  readonly axis: Axis;
  readonly labels: readonly string[];
  /** The content that the channel leaves out. */
  dropped(bins: Bins): number;
  project(bins: Bins): number[];
}

/** The histograms to fit: those asked for, else the last of each region that no other chosen region is part of. */
export function chooseHistograms(outline: Outline, keys: readonly string[], warn: Warn): HistogramOutline[] {
  const candidates = outline.histograms.filter(({ kind }) => kind === "histogram");
  const chosen =
    keys.length > 0 ? [...new Set(keys)].map((key) => find(key, candidates)) : defaults(outline, candidates);
  if (chosen.length === 0) throw new UserError("there is no histogram to export: add a `plot` to a region");
  const names = chosen.map(({ key }) => key).join(", ");
  if (keys.length === 0) warn(`no --histogram was given, so the fit is of ${names}`);
  for (const [n, first] of chosen.entries()) {
    const second = chosen
      .slice(n + 1)
      .find((other) => encloses(outline, first, other) || encloses(outline, other, first));
    if (second)
      warn(`${first.key} and ${second.key} can hold the same events, but a fit takes channels as independent`);
  }
  return chosen;
}

function find(key: string, candidates: readonly HistogramOutline[]): HistogramOutline {
  const found = candidates.find((histogram) => histogram.key === key);
  if (found) return found;
  const choices = candidates.map((histogram) => histogram.key).join(", ") || "none";
  throw new UserError(
    `there is no histogram ${key} (profiles and efficiencies cannot be fitted). There are: ${choices}`,
  );
}

function defaults(outline: Outline, candidates: readonly HistogramOutline[]): HistogramOutline[] {
  const finals = outline.regions.flatMap(({ name, rows }) => {
    const isFinal = ({ region, placement, row }: HistogramOutline): boolean =>
      region === name && placement !== "without" && (row === undefined || row.label === rows.at(-1)?.label);
    return candidates.findLast((histogram) => histogram.axes.length === 1 && isFinal(histogram)) ?? [];
  });
  const innermost = finals.filter(
    (outer) => !finals.some((inner) => inner !== outer && encloses(outline, outer, inner)),
  );
  return innermost.length > 0 ? innermost : candidates.slice(0, 1);
}

function encloses(outline: Outline, outer: HistogramOutline, inner: HistogramOutline): boolean {
  let region = inner.region;
  while (region !== undefined && region !== outer.region) {
    region = outline.regions.find(({ name }) => name === region)?.parent;
  }
  return region === outer.region;
}

export function binningOf(axes: readonly Axis[], fold: boolean): Binning {
  const innerSize = (axis: Axis): number => axisSize(axis) - (hasFlow(axis) ? 2 : 0);
  const targetsFor = (folded: boolean): number[] =>
    axes.reduce<number[]>(
      (outer, axis) =>
        outer.flatMap((first) => axisTargets(axis, folded).map((second) => first * innerSize(axis) + second)),
      [0],
    );
  const targets = targetsFor(fold);
  const inner = targetsFor(false);
  const labels = binLabels(axes).filter((_, bin) => !Number.isNaN(inner[bin]));
  const flow = { underflow: true, overflow: true, circular: false } as const;
  const unrolled: Axis = { type: "regular", bins: labels.length, lower: 0, upper: labels.length, ...flow };
  return {
    axis: axes.length === 1 && hasFlow(axes[0]) ? axes[0] : unrolled,
    labels,
    dropped: (bins) =>
      flatBins(bins).reduce((total, value, bin) => total + (Number.isNaN(targets[bin]) ? value : 0), 0),
    project(bins) {
      const projected = labels.map(() => 0);
      for (const [bin, value] of flatBins(bins).entries()) {
        if (!Number.isNaN(targets[bin])) projected[targets[bin]] += value;
      }
      return projected;
    },
  };
}

/** Where each bin of an axis goes; NaN if it is dropped. */
function axisTargets(axis: Axis, fold: boolean): number[] {
  if (!hasFlow(axis)) return Array.from({ length: axisSize(axis) }, (_, i) => i);
  const inner = Array.from({ length: axisSize(axis) - 2 }, (_, i) => i);
  return fold ? [0, ...inner, inner.length - 1] : [Number.NaN, ...inner, Number.NaN];
}
