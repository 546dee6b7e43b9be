import type { HistogramOutline, RowOutline } from "../../runtime/outline.js";
import type { Chart, Figure } from "../draw/figure.js";
import { cutflowChart } from "./cutflow.js";
import { distributionChart, variationsChart } from "./distribution.js";
import { estimateChart, heatMap } from "./estimates.js";
import { dimensionsOf, PlotBins } from "./plot-bins.js";
import type { Samples } from "./samples.js";

/** A histogram or a region's cutflow, with its figures. */
export interface Exhibit {
  readonly key: string;
  readonly region?: string;
  /** The plot's name; absent for a cutflow. */
  readonly plot?: string;
  /** The row, for one of the histograms of `after each cut`. */
  readonly step?: RowOutline;
  readonly figure: Figure;
  readonly variations?: Chart;
}

/** Top-level plots, then each region's plots and its cutflow. */
export function exhibitsOf(samples: Samples): Exhibit[] {
  const { outline, datasets } = samples.results;
  if (Object.keys(datasets).length === 0) return [];
  const plotsIn = (region?: string): Exhibit[] =>
    outline.histograms.filter((plot) => plot.region === region).map((plot) => exhibitOf(samples, plot));
  return [
    ...plotsIn(undefined),
    ...outline.regions.flatMap((region) => [
      ...plotsIn(region.name),
      { key: `${region.name} cutflow`, region: region.name, figure: cutflowChart(samples, region) },
    ]),
  ];
}

function exhibitOf(samples: Samples, plot: HistogramOutline): Exhibit {
  const bins = new PlotBins(samples.results, plot);
  const place = {
    key: plot.key,
    region: plot.region,
    plot: plot.plot,
    step: plot.placement === "each" ? plot.row : undefined,
  };
  if (dimensionsOf(plot) > 1) return { ...place, figure: heatMap(samples, plot, bins) };
  if (plot.kind !== "histogram") return { ...place, figure: estimateChart(samples, plot, bins) };
  return { ...place, figure: distributionChart(samples, plot, bins), variations: variationsChart(samples, plot, bins) };
}
