import type { Panel } from "./axes.js";
import type { BandSeries, FillSeries, LineSeries, PointSeries, Series, Values } from "./figure.js";
import type { Range } from "./scale.js";
import { arrowhead, disc, hatching, INK, path, rounded, type Shape, segment } from "./scene.js";

export interface BinnedPanel extends Panel {
  readonly edges: Values;
  readonly range: Range;
}

interface Layer {
  readonly from: Values;
  readonly to: Values;
}

/** Where each fill lies. Negative bins hang below zero, so that no process hides another. */
export function stackLayers(series: readonly Series[]): Map<FillSeries, Layer> {
  const above: number[] = [];
  const below: number[] = [];
  const layers = new Map<FillSeries, Layer>();
  for (const fill of series.filter((one) => one.kind === "fill")) {
    const from = fill.values.map((value, bin) => (value < 0 ? below : above)[bin] ?? 0);
    const to = fill.values.map((value, bin) => from[bin] + value);
    fill.values.forEach((value, bin) => {
      (value < 0 ? below : above)[bin] = to[bin];
    });
    layers.set(fill, { from, to });
  }
  return layers;
}

export function drawSeries(series: readonly Series[], panel: BinnedPanel): Shape[] {
  const fills = [...stackLayers(series)].map(([fill, layer]) => drawFill(fill, layer, panel));
  const others = series.flatMap((one) => {
    if (one.kind === "line") return drawLine(one, panel);
    if (one.kind === "band") return drawBand(one, panel);
    return one.kind === "points" ? drawPoints(one, panel) : [];
  });
  return [...fills, ...others];
}

function drawFill({ color }: FillSeries, { from, to }: Layer, { x, y, edges }: BinnedPanel): Shape {
  const forth = to.map((value, bin) => `V${rounded(y(value))}H${rounded(x(edges[bin + 1]))}`);
  const back = from.map((value, bin) => `V${rounded(y(value))}H${rounded(x(edges[bin]))}`).reverse();
  return path(`M${rounded(x(edges[0]))} ${rounded(y(0))}${forth.join("")}${back.join("")}Z`, { fill: color });
}

function drawLine({ values, color, dashed, label }: LineSeries, { x, y, edges, range }: BinnedPanel): Shape {
  const steps = values.map((value, bin) => {
    if (Number.isNaN(value)) return "";
    const level = rounded(y(value));
    const start = bin === 0 || Number.isNaN(values[bin - 1]) ? `M${rounded(x(edges[bin]))} ${level}` : `V${level}`;
    const isOffScale = value <= range.min || value > range.max;
    return `${start}${isOffScale ? `M${rounded(x(edges[bin + 1]))} ${level}` : `H${rounded(x(edges[bin + 1]))}`}`;
  });
  return path(steps.join(""), { stroke: color, width: label === "" ? 1 : 2.2, dash: dashed ? [6, 3] : undefined });
}

function drawBand({ low, high, color }: BandSeries, { x, y, edges }: BinnedPanel): Shape {
  const boxes = low.map((value, bin) =>
    Number.isNaN(value)
      ? ""
      : hatching({ left: x(edges[bin]), right: x(edges[bin + 1]), top: y(high[bin]), bottom: y(value) }),
  );
  return path(boxes.join(""), { stroke: color, width: 0.9 });
}

function drawPoints({ values, low, high, color, wide }: PointSeries, panel: BinnedPanel): Shape[] {
  const { x, y, edges, range, box } = panel;
  const radius = values.length > 100 ? 1.75 : values.length > 50 ? 2.75 : 3.75;
  let bars = "";
  let markers = "";
  values.forEach((value, bin) => {
    if (Number.isNaN(value)) return;
    const [left, right] = [x(edges[bin]), x(edges[bin + 1])];
    const middle = (left + right) / 2;
    bars += segment(middle, y(low[bin]), middle, y(high[bin]));
    if (value > range.max) markers += arrowhead(middle, box.top + 1, 0, -1);
    else if (value < range.min) markers += value === 0 ? "" : arrowhead(middle, box.bottom - 1, 0, 1);
    else {
      markers += disc(middle, y(value), radius);
      if (wide) bars += segment(left, y(value), right, y(value));
    }
  });
  return [path(bars, { stroke: color, width: values.length > 100 ? 0.8 : 1.4 }), path(markers, { fill: color })];
}

/** A series as the legend shows it, 24 wide and centred on `y`. */
export function swatch(series: Series, left: number, y: number, height: number): Shape[] {
  const edges = [left, left + 24];
  const box = { left, right: left + 24, top: y - height / 2, bottom: y + height / 2 };
  const range = { min: -1, max: 2, log: false };
  const panel = { box, edges, range, x: (at: number) => at, y: (value: number) => box.bottom - value * height };
  const values = [series.kind === "fill" ? 1 : 0.5];
  return drawSeries([{ ...series, values, low: [0], high: [1] } as Series], panel);
}

export function referenceLine({ box, y }: Panel, value: number): Shape {
  return path(segment(box.left, y(value), box.right, y(value)), { stroke: INK, width: 0.8, dash: [4, 3] });
}
