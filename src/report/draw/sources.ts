import { seriesColor } from "./colors.js";
import type { Chart } from "./figure.js";

const MOST_SOURCES_AT_ONCE = 4;

/** The sources of uncertainty in a chart of variations, the largest first. */
export function sourcesOf(chart: Chart): string[] {
  return [...new Set(chart.series.flatMap(({ source }) => source ?? []))];
}

/** A chart of variations cut down to one source or, by default, to the largest few. */
export function showingSources(chart: Chart, only?: string): Chart {
  const all = sourcesOf(chart);
  const shown = only === undefined ? all.slice(0, MOST_SOURCES_AT_ONCE) : [only];
  const series = chart.series.flatMap((one) => {
    if (one.source === undefined) return [one];
    const index = shown.indexOf(one.source);
    return index < 0 ? [] : [{ ...one, color: seriesColor(index, shown.length) }];
  });
  const isCut = only === undefined && shown.length < all.length;
  return {
    ...chart,
    series,
    notes: isCut ? [...chart.notes, `The ${shown.length} largest of ${all.length} sources.`] : chart.notes,
  };
}
