import { writtenTitle } from "../../results/plot-labels.js";
import type { HistogramOutline, RegionOutline } from "../../runtime/outline.js";
import type { Annotations, BinnedAxis, Threshold, ValueAxis, Values } from "../draw/figure.js";
import { numberLabel } from "../draw/scale.js";
import type { PlotBins } from "./plot-bins.js";
import { type Samples, titleOf, visibleData } from "./samples.js";

export function regionAnnotations(samples: Samples, region: RegionOutline | undefined): Annotations {
  const { outline, partial } = samples.results;
  const status = [
    ...(samples.data || samples.unnamed ? [] : ["Simulation"]),
    ...(partial === undefined ? [] : ["Partial input"]),
  ].join(", ");
  const isBlinded = samples.data && !visibleData(samples, region?.name);
  return {
    heading: `#bf{${balanced(titleOf(outline))}}${status === "" ? "" : ` #it{${status}}`}`,
    luminosity: luminosityLabel(samples),
    captions: [...(region ? [titleOf(region)] : []), ...(isBlinded ? ["#it{Data blinded}"] : [])],
    notes: [],
  };
}

/** A stray brace in a title must not close the markup around it. */
function balanced(markup: string): string {
  let depth = 0;
  const escaped = markup.replace(/\\.|[{}]|\\$/gs, (token) => {
    if (token === "\\" || (token === "}" && depth === 0)) return `\\${token}`;
    if (token === "{") depth++;
    if (token === "}") depth--;
    return token;
  });
  return escaped + "}".repeat(depth);
}

/** Empty unless the luminosity applies to what is drawn. */
export function luminosityLabel({ results, data, unnamed }: Samples): string {
  const { luminosity } = results.outline;
  const isScaled = Object.values(results.datasets).some(({ normalisation }) => normalisation !== undefined);
  if (luminosity === undefined || unnamed || !(isScaled || data)) return "";
  const units = [
    [1e6, "ab"],
    [1e3, "fb"],
    [1, "pb"],
    [1e-3, "nb"],
    [1e-6, "μb"],
  ] as const;
  const [size, unit] = units.find(([size]) => luminosity >= size) ?? units[4];
  return `${numberLabel(luminosity / size, 3)} ${unit}^{-1}`;
}

export function plotAnnotations(samples: Samples, plot: HistogramOutline, bins: PlotBins): Annotations {
  const { outline, datasets } = samples.results;
  const base = regionAnnotations(
    samples,
    outline.regions.find(({ name }) => name === plot.region),
  );
  const isTitleOnAxis = plot.kind === "histogram" && plot.axes.length === 1 && plot.style.xlabel === undefined;
  const title = isTitleOnAxis ? undefined : writtenTitle(plot);
  const nan = Object.values(datasets).reduce(
    (sum, { variations }) => sum + variations.nominal.histograms[plot.key].metadata.nan,
    0,
  );
  return {
    ...base,
    captions: [...base.captions, ...(title === undefined ? [] : [title]), ...placementCaption(plot)],
    notes: [...bins.notes, ...(nan > 0 ? [`Left out as NaN: ${nan}.`] : [])],
  };
}

function placementCaption({ placement, row, title }: HistogramOutline): string[] {
  if (placement === "here" || row === undefined || title.includes("$cut")) return [];
  if (placement === "without") return [`N−1, without: ${row.title}`];
  return [row.label === "all" ? row.title : `After: ${row.title}`];
}

export function valueAxis({ style }: HistogramOutline, label: string, measures: ValueAxis["measures"]): ValueAxis {
  return { label, measures, log: style.log ?? false, min: style.ymin, max: style.ymax };
}

export function countedThings(plot: HistogramOutline): string {
  return plot.perItem ? "Entries" : "Events";
}

/** The width of each bin, if they differ: contents are then divided by it. */
export function unevenWidths(axis: BinnedAxis): Values | undefined {
  if (!("edges" in axis)) return undefined;
  const widths = axis.edges.slice(1).map((edge, bin) => edge - axis.edges[bin]);
  return widths.some((width) => Math.abs(width / widths[0] - 1) > 1e-6) ? widths : undefined;
}

/** Such as `Events / 5 GeV`, with the unit that ends the axis's label in square brackets. */
export function perBinLabel(things: string, axis: BinnedAxis): string {
  if (!("edges" in axis)) return things;
  const unit = /\s\[([^\]]+)\]\s*$/.exec(axis.label)?.[1];
  if (unevenWidths(axis)) return `${things} / ${unit ?? "bin width"}`;
  const width = numberLabel(axis.edges[1] - axis.edges[0], 3);
  if (width === "1") return unit === undefined ? things : `${things} / ${unit}`;
  return `${things} / ${width}${unit === undefined ? "" : ` ${unit}`}`;
}

export function thresholdsOf({ results }: Samples, plot: HistogramOutline): Threshold[] {
  return (plot.thresholds ?? []).flatMap(({ at, keeps }) => {
    const value = typeof at === "number" ? at : results.params[at.param];
    return typeof value === "number" ? [{ at: value, keeps }] : [];
  });
}
