import { sumCutflows } from "../../results/processes.js";
import type { RegionOutline } from "../../runtime/outline.js";
import type { Chart } from "../draw/figure.js";
import { regionAnnotations } from "./labels.js";
import type { Samples } from "./samples.js";
import { type SpectrumSource, stackedSeries } from "./stack.js";

export function cutflowSpectra({ results }: Samples, region: string): SpectrumSource {
  return ({ datasets }, variation) => {
    const rows = sumCutflows(results, datasets, region, variation);
    return { values: rows.map(({ sumw }) => sumw), variances: rows.map(({ sumw2 }) => sumw2) };
  };
}

export function cutflowChart(samples: Samples, region: RegionOutline): Chart {
  return {
    kind: "chart",
    ...regionAnnotations(samples, region),
    x: { label: "", categories: region.rows.map(({ title }) => title) },
    y: { label: "Events", log: true, measures: "count" },
    ...stackedSeries(samples, region.name, cutflowSpectra(samples, region.name)),
  };
}
