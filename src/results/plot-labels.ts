import type { HistogramOutline } from "../runtime/outline.js";

export function withCut(label: string, { row }: HistogramOutline): string {
  return row ? label.replaceAll("$cut", () => row.title) : label;
}

export function writtenTitle(plot: HistogramOutline): string | undefined {
  return plot.title === plot.plot ? undefined : withCut(plot.title, plot);
}

export function xLabel(plot: HistogramOutline): string {
  const title = plot.kind === "histogram" && plot.axes.length === 1 ? writtenTitle(plot) : undefined;
  return withCut(plot.style.xlabel ?? title ?? plot.axes[0].label, plot);
}

export function yLabel(plot: HistogramOutline, fallback: string): string {
  return withCut(plot.style.ylabel ?? fallback, plot);
}
