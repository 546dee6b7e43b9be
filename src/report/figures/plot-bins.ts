import { axisEdges, axisSize, hasFlow } from "../../results/bins.js";
import type { Axis, Results } from "../../results/format.js";
import { addMoments, momentsOf } from "../../results/moments.js";
import { variationOf } from "../../results/processes.js";
import type { HistogramOutline } from "../../runtime/outline.js";
import { CELL } from "../../runtime/tally.js";
import type { BinnedAxis, Values } from "../draw/figure.js";
import { literal } from "../draw/markup.js";
import type { Sample } from "./samples.js";
import type { Spectrum } from "./uncertainty.js";

/** One histogram's bins as they are drawn: the flow bins are dropped or, on request, added to their neighbours. */
export class PlotBins {
  private readonly axes: readonly Axis[];
  /** The drawn bin of each stored one, or -1. */
  private readonly targets: readonly number[];
  private readonly size: number;

  constructor(
    private readonly results: Results,
    private readonly plot: HistogramOutline,
  ) {
    this.axes = Object.values(results.datasets)[0].variations.nominal.histograms[plot.key].axes;
    this.size = this.axes.reduce((size, axis) => size * drawnSize(axis), 1);
    this.targets = this.axes.reduce(
      (outer: number[], axis) => {
        const inner = targetsOn(axis, plot.style.fold ?? false);
        return outer.flatMap((row) => inner.map((bin) => (row < 0 || bin < 0 ? -1 : row * drawnSize(axis) + bin)));
      },
      [0],
    );
  }

  axis(index: number, label: string): BinnedAxis {
    const axis = this.axes[index];
    if (hasFlow(axis)) return { label, edges: axisEdges(axis), log: index === 0 && this.plot.style.logx };
    const categories = axis.type === "boolean" ? [false, true] : axis.categories;
    return { label, categories: categories.map((category) => literal(String(category))) };
  }

  /** Indexed by `CELL`. */
  sums({ datasets }: Sample, variation = "nominal"): Values[] {
    const terms = datasets.map((dataset) => momentsOf(variationOf(this.results, dataset, variation), this.plot.key));
    return terms.reduce(addMoments).sums.map((stored) => {
      const drawn = new Array<number>(this.size).fill(0);
      this.targets.forEach((target, bin) => {
        if (target >= 0) drawn[target] += stored[bin];
      });
      return drawn;
    });
  }

  spectrum(sample: Sample, variation?: string): Spectrum {
    const sums = this.sums(sample, variation);
    return { values: sums[CELL.sumw], variances: sums[CELL.sumw2] };
  }
}

function drawnSize(axis: Axis): number {
  return axisSize(axis) - (hasFlow(axis) ? 2 : 0);
}

function targetsOn(axis: Axis, fold: boolean): number[] {
  const inner = Array.from({ length: drawnSize(axis) }, (_, bin) => bin);
  if (!hasFlow(axis)) return inner;
  return fold ? [0, ...inner, inner.length - 1] : [-1, ...inner, -1];
}
