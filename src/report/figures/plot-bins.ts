import { axisEdges, axisSize, hasFlow } from "../../results/bins.js";
import type { Axis, Results } from "../../results/format.js";
import { literal } from "../../results/markup/markup.js";
import { addMoments, momentsOf } from "../../results/moments.js";
import { variationOf } from "../../results/processes.js";
import type { HistogramOutline } from "../../runtime/outline.js";
import { CELL } from "../../runtime/tally.js";
import type { BinnedAxis, Values } from "../draw/figure.js";
import type { Sample } from "./samples.js";
import type { Spectrum } from "./uncertainty.js";

/** More bins than these along an axis could not be told apart, and would only make files huge. */
const MOST_BINS = { inCharts: 2000, inMaps: 500 };

export function dimensionsOf({ axes, kind }: HistogramOutline): number {
  return axes.length - (kind === "efficiency" ? 1 : 0);
}

/** One histogram's bins as they are drawn: the flow bins are dropped or, on request, added to their neighbours. */
export class PlotBins {
  /** What was done to the bins, for the reader. */
  readonly notes: readonly string[];
  private readonly axes: readonly DrawnAxis[];
  /** The drawn bin of each stored one, or -1. */
  private readonly targets: readonly number[];
  private readonly size: number;

  constructor(
    private readonly results: Results,
    private readonly plot: HistogramOutline,
  ) {
    const { fold = false } = plot.style;
    const most = dimensionsOf(plot) > 1 ? MOST_BINS.inMaps : MOST_BINS.inCharts;
    const { axes } = Object.values(results.datasets)[0].variations.nominal.histograms[plot.key];
    this.axes = axes.map((axis) => drawnAxis(axis, most, fold));
    this.size = this.axes.reduce((size, axis) => size * axis.size, 1);
    this.targets = this.axes.reduce(
      (outer: number[], { size, targets }) =>
        outer.flatMap((row) => targets.map((bin) => (row < 0 || bin < 0 ? -1 : row * size + bin))),
      [0],
    );
    this.notes = [
      ...(fold && axes.some(hasFlow) ? ["The outer bins include underflow and overflow."] : []),
      ...(this.axes.some(({ merged }) => merged > 1) ? ["Fine bins are drawn merged."] : []),
    ];
  }

  axis(index: number, label: string): BinnedAxis {
    const { stored, merged } = this.axes[index];
    if (hasFlow(stored)) {
      const edges = axisEdges(stored).filter((_, edge, all) => edge % merged === 0 || edge === all.length - 1);
      return { label, edges, log: index === 0 && this.plot.style.logx };
    }
    const categories = stored.type === "boolean" ? [false, true] : stored.categories;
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

interface DrawnAxis {
  readonly stored: Axis;
  /** How many stored bins make a drawn one. */
  readonly merged: number;
  readonly size: number;
  readonly targets: readonly number[];
}

function drawnAxis(stored: Axis, most: number, fold: boolean): DrawnAxis {
  const count = axisSize(stored) - (hasFlow(stored) ? 2 : 0);
  const least = hasFlow(stored) ? Math.ceil(count / most) : 1;
  const merged =
    Array.from({ length: least }, (_, more) => least + more).find((factor) => count % factor === 0) ?? least;
  const size = Math.ceil(count / merged);
  const inner = Array.from({ length: count }, (_, bin) => Math.floor(bin / merged));
  if (!hasFlow(stored)) return { stored, merged, size, targets: inner };
  return { stored, merged, size, targets: fold ? [0, ...inner, size - 1] : [-1, ...inner, -1] };
}
