import { xLabel, yLabel } from "../../results/plot-labels.js";
import type { HistogramOutline } from "../../runtime/outline.js";
import { CELL } from "../../runtime/tally.js";
import { binCount, type Chart, type HeatMap, type PointSeries, type Values } from "../draw/figure.js";
import { countedThings, plotAnnotations, thresholdsOf, unevenWidths, valueAxis } from "./labels.js";
import type { PlotBins } from "./plot-bins.js";
import { comparedSamples, type Sample, type Samples } from "./samples.js";
import { sum } from "./stack.js";
import { type Estimate, efficiency, mean } from "./uncertainty.js";

/** The mean or the efficiency in each bin. An efficiency's last axis is failed, passed. */
function estimatesOf(plot: HistogramOutline, sums: readonly Values[]): Estimate[] {
  const [sumw, sumw2] = [sums[CELL.sumw], sums[CELL.sumw2]];
  if (plot.kind === "profile") {
    return sumw.map((weight, bin) => mean(weight, sumw2[bin], sums[CELL.sumwy][bin], sums[CELL.sumwy2][bin]));
  }
  return Array.from({ length: sumw.length / 2 }, (_, bin) => {
    const [failed, passed] = [2 * bin, 2 * bin + 1];
    return efficiency(sumw[passed], sumw[failed] + sumw[passed], sumw2[failed] + sumw2[passed]);
  });
}

/** A signal that never reaches the plot would only add a legend entry, or a blank panel. */
function shownSamples(samples: Samples, plot: HistogramOutline, bins: PlotBins): Sample[] {
  return comparedSamples(samples, plot.region).filter(
    (sample) => sample.kind !== "signal" || sum(bins.spectrum(sample).variances) > 0,
  );
}

function quantityLabel(plot: HistogramOutline): string {
  return plot.kind === "profile" ? `Mean of ${plot.quantity}` : "Efficiency";
}

/** A profile or an efficiency, with a ratio panel if there is both data and background. */
export function estimateChart(samples: Samples, plot: HistogramOutline, bins: PlotBins): Chart {
  const compared = shownSamples(samples, plot, bins);
  const series = compared.map((sample): PointSeries => {
    const estimates = estimatesOf(plot, bins.sums(sample));
    const column = (field: keyof Estimate): Values => estimates.map((estimate) => estimate[field]);
    return {
      kind: "points",
      label: samples.unnamed ? "" : sample.title,
      color: sample.color,
      wide: true,
      inRatio: sample.kind === "data",
      values: column("value"),
      low: column("low"),
      high: column("high"),
    };
  });
  const prediction = compared[0]?.kind === "data" && compared[1]?.kind === "background" ? series[1] : undefined;
  const annotations = plotAnnotations(samples, plot, bins);
  const tested = plot.kind === "efficiency" && plot.title === plot.plot && plot.quantity ? [plot.quantity] : [];
  const x = bins.axis(0, xLabel(plot));
  return {
    kind: "chart",
    ...annotations,
    captions: [...annotations.captions, ...tested],
    x,
    y: valueAxis(plot, yLabel(plot, quantityLabel(plot)), plot.kind === "profile" ? "mean" : "fraction"),
    thresholds: "edges" in x ? thresholdsOf(samples, plot) : [],
    series: series.reverse(),
    ratio: prediction && { label: "Data / Pred.", reference: prediction.values },
  };
}

/** Anything over two axes. Empty bins stay blank. */
export function heatMap(samples: Samples, plot: HistogramOutline, bins: PlotBins): HeatMap {
  const x = bins.axis(0, xLabel(plot));
  const y = bins.axis(1, yLabel(plot, plot.axes[1].label));
  const [xWidths, yWidths] = [unevenWidths(x), unevenWidths(y)];
  const rows = binCount(y);
  const contentOf = (sample: Sample): Values => {
    if (plot.kind !== "histogram") return estimatesOf(plot, bins.sums(sample)).map(({ value }) => value);
    const { values, variances } = bins.spectrum(sample);
    const area = (plot.style.normalize && sum(values)) || 1;
    const size = (bin: number): number => (xWidths?.[Math.floor(bin / rows)] ?? 1) * (yWidths?.[bin % rows] ?? 1);
    return values.map((value, bin) => (variances[bin] === 0 ? Number.NaN : value / area / size(bin)));
  };
  const panels = shownSamples(samples, plot, bins).map((sample) => ({
    label: samples.unnamed ? "" : sample.title,
    values: contentOf(sample),
  }));
  const divisor = xWidths && yWidths ? " / bin area" : xWidths ? " / bin width" : yWidths ? " / bin height" : "";
  const z =
    plot.kind === "histogram"
      ? valueAxis(plot, `${plot.style.normalize ? "Fraction" : countedThings(plot)}${divisor}`, "count")
      : valueAxis(plot, quantityLabel(plot), "mean");
  return {
    kind: "map",
    ...plotAnnotations(samples, plot, bins),
    x,
    y,
    z,
    panels: panels.length > 0 ? panels : [{ label: "", values: [] }],
  };
}
