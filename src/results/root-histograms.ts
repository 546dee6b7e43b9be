import type { StoredAxis, StoredHistogram } from "../io/root/write/histogram-file.js";
import type { HistogramOutline } from "../runtime/outline.js";
import { variationNames } from "./build.js";
import type { Axis, Results } from "./format.js";
import { rootLatex } from "./markup/root-latex.js";
import { isProfile, momentsOf } from "./moments.js";
import { withCut, xLabel, yLabel } from "./plot-labels.js";
import { datasetNames, variationOf } from "./processes.js";

/** Every histogram under `dataset/variation/key`, made one at a time. */
export function* rootHistograms(results: Results): Generator<StoredHistogram> {
  const titled = results.outline.histograms.map((histogram) => ({
    histogram,
    title: rootLatex(withCut(histogram.title, histogram)),
    valueTitle: rootLatex(yLabel(histogram, "")),
    axisTitles: histogram.axes.map((_, i) => rootLatex(axisTitle(histogram, i))),
  }));
  for (const dataset of datasetNames(results)) {
    for (const variation of variationNames(results.outline, results.datasets[dataset].isData)) {
      for (const { histogram, title, valueTitle, axisTitles } of titled) {
        const moments = momentsOf(variationOf(results, dataset, variation), histogram.key);
        const [sumw, sumw2, sumwy, sumwy2] = moments.sums;
        yield {
          path: [dataset, variation, ...keyPath(histogram)],
          title,
          valueTitle,
          axes: moments.axes.map((axis, i) => storedAxis(axis, axisTitles[i])),
          entries: moments.metadata.entries,
          sumw,
          sumw2,
          ...(isProfile(moments) && { profile: { sumwy, sumwy2 } }),
        };
      }
    }
  }
}

/** `title` is in ROOT's markup. */
export function storedAxis(axis: Axis, title: string): StoredAxis {
  if (axis.type === "regular") return { title, count: axis.bins, low: axis.lower, high: axis.upper };
  if (axis.type === "variable") return { title, edges: axis.edges };
  return { title, labels: axis.type === "boolean" ? ["failed", "passed"] : axis.categories.map(String) };
}

function axisTitle(plot: HistogramOutline, position: number): string {
  if (position === 0) return xLabel(plot);
  return plot.kind === "histogram" ? yLabel(plot, plot.axes[position].label) : plot.axes[position].label;
}

/** The parts of the key, which itself is ambiguous where a name holds a slash. */
function keyPath({ region, plot, placement, row }: HistogramOutline): string[] {
  if (region === undefined) return [plot];
  return placement === "each" && row ? [region, plot, row.label] : [region, plot];
}
