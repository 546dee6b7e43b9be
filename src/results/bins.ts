import type { Axis, Bins } from "./format.js";

/** First axis outermost, flow bins included. */
export function flatBins(bins: Bins): number[] {
  return bins.flat();
}

export function nestBins(flat: readonly number[], axes: readonly Axis[]): Bins {
  if (axes.length <= 1) return [...flat];
  const size = axisSize(axes[0]);
  const stride = flat.length / size;
  return Array.from({ length: size }, (_, i) =>
    nestBins(flat.slice(i * stride, (i + 1) * stride), axes.slice(1)),
  ) as Bins;
}

/** The number of bins, flow bins included. */
export function axisSize(axis: Axis): number {
  if (axis.type === "regular") return axis.bins + 2;
  if (axis.type === "variable") return axis.edges.length + 1;
  return axis.type === "boolean" ? 2 : axis.categories.length;
}

export function binCount(axes: readonly Axis[]): number {
  return axes.reduce((count, axis) => count * axisSize(axis), 1);
}

export function hasFlow(axis: Axis): axis is Extract<Axis, { underflow: true }> {
  return axis.type === "regular" || axis.type === "variable";
}

/** The edges of the bins between the flow bins. Categories get 0, 1, 2 and so on. */
export function axisEdges(axis: Axis): number[] {
  if (axis.type === "variable") return axis.edges;
  if (axis.type !== "regular") return Array.from({ length: axisSize(axis) + 1 }, (_, i) => i);
  const { lower, upper, bins } = axis;
  return Array.from({ length: bins + 1 }, (_, i) => (i === bins ? upper : lower + ((upper - lower) * i) / bins));
}

/** A name for each bin of a histogram, in the order of `flatBins`. */
export function binLabels(axes: readonly Axis[]): string[] {
  const perAxis = axes.map(axisLabels);
  return perAxis.reduce((outer, inner) => outer.flatMap((first) => inner.map((second) => `${first} × ${second}`)));
}

function axisLabels(axis: Axis): string[] {
  if (axis.type === "boolean") return ["failed", "passed"];
  if (!hasFlow(axis)) return axis.categories.map((category) => JSON.stringify(category));
  const edges = axisEdges(axis).map((edge) => Number(edge.toPrecision(15)));
  return ["underflow", ...edges.slice(1).map((upper, i) => `[${edges[i]}, ${upper})`), "overflow"];
}
