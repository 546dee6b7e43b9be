import {
  binnedRuler,
  depthOf,
  footer,
  frame,
  header,
  labelsBelow,
  labelsLeft,
  overhangOf,
  type Ruler,
  rulerOf,
  titleUp,
} from "./axes.js";
import { type Chart, mapSeries, type Series, type Values } from "./figure.js";
import { drawInsets, type Inset } from "./legend.js";
import { edgesOf, numberLabel, rangeOf, scaleOf, type Ticks, ticksOf } from "./scale.js";
import { arrowhead, type Box, FAINT_INK, INK, path, type Scene, type Shape, segment, text } from "./scene.js";
import { type BinnedPanel, drawSeries, referenceLine } from "./series.js";
import { typeset } from "./typeset.js";
import { ratioStep, valueRange } from "./value-range.js";

const WIDTH = 620;
const USUAL_FRAME: Box = { left: 96, right: 594, top: 42, bottom: 532 };
const RATIO_HEIGHT = 112;
const RATIO_GAP = 12;
const TITLE_X = 27;

export function drawChart(chart: Chart): Scene {
  const { panel, across, up, insets } = layOut(chart);
  const ratio = chart.ratio && drawRatio(chart.ratio, chart.series, panel, across);
  const lowest = ratio?.panel ?? panel;
  const foot = footer(chart.x.label, notesOf(chart, panel), panel.box, lowest.box.bottom + depthOf(across));
  const shapes = [
    ...drawSeries(chart.series, panel),
    ...(panel.range.min < 0 && chart.y.measures === "count" ? [referenceLine(panel, 0)] : []),
    ...(chart.y.measures === "fraction" && panel.range.max > 1 ? [referenceLine(panel, 1)] : []),
    ...drawThresholds(chart, panel, insets),
    ...emptyNotice(chart, panel.box),
    ...frame(panel, across, up),
    ...labelsLeft(panel, up),
    titleUp(chart.y.label, TITLE_X, panel.box),
    ...insets.flatMap((inset) => inset.shapes),
    ...header(chart, panel.box),
    ...(ratio?.shapes ?? []),
    ...labelsBelow(lowest, across),
    ...foot.shapes,
  ];
  return { width: WIDTH, height: foot.bottom, shapes };
}

interface Layout {
  readonly panel: BinnedPanel;
  readonly across: Ruler;
  readonly up: Ruler;
  readonly insets: readonly Inset[];
}

/** Lays out in the usual frame, and again in a narrower one if the labels need more room. */
function layOut(chart: Chart): Layout {
  const box = { ...USUAL_FRAME, bottom: USUAL_FRAME.bottom - (chart.ratio ? RATIO_HEIGHT + RATIO_GAP : 0) };
  const usual = layOutIn(chart, box);
  const left = Math.max(usual.up.widest + 46, overhangOf(usual.across, usual.panel.x) + box.left + 12);
  const lastLabel = usual.across.slanted ? undefined : usual.across.labels.at(-1);
  const overshoot = lastLabel ? usual.panel.x(lastLabel.value) + lastLabel.line.width / 2 + 4 - WIDTH : 0;
  if (left <= box.left && overshoot <= 0) return usual;
  return layOutIn(chart, { ...box, left: Math.max(left, box.left), right: box.right - Math.max(overshoot, 0) });
}

function layOutIn(chart: Chart, box: Box): Layout {
  const edges = edgesOf(chart.x);
  const x = scaleOf(rangeOf(chart.x), box.left, box.right);
  const insets = drawInsets(chart.captions, chart.series, box);
  const ceilings = edges.slice(1).map((edge, bin) => {
    const free = box.bottom - clearFrom(insets, box, x(edges[bin]), x(edge));
    return Math.max(0.3, free / (box.bottom - box.top));
  });
  const range = valueRange(chart, ceilings);
  const ticks = ticksOf(range, 6);
  const major = ticks.major.filter(({ value }) => chart.y.measures !== "fraction" || value <= 1);
  return {
    panel: { box, edges, range, x, y: scaleOf(range, box.bottom, box.top) },
    across: binnedRuler(chart.x, box.right - box.left, "across"),
    up: rulerOf({ ...ticks, major }),
    insets,
  };
}

/** The highest place between `left` and `right` that is clear of captions and legend. */
function clearFrom(insets: readonly Inset[], frameBox: Box, left: number, right: number): number {
  const inTheWay = insets.filter(
    ({ box, shapes }) => shapes.length > 0 && box.left - 10 < right && left < box.right + 10,
  );
  return Math.max(frameBox.top + 30, ...inTheWay.map(({ box }) => box.bottom + 14));
}

function notesOf(chart: Chart, { range }: BinnedPanel): readonly string[] {
  const hasNegative = chart.series.some((one) => one.kind !== "band" && one.values.some((value) => value < 0));
  return range.log && hasNegative ? [...chart.notes, "Negative bins are off this scale."] : chart.notes;
}

function emptyNotice({ series }: Chart, box: Box): Shape[] {
  const isEmpty = series.every(
    (one) => one.kind === "band" || one.values.every((v) => Number.isNaN(v) || (v === 0 && one.kind !== "points")),
  );
  const [x, y] = [(box.left + box.right) / 2, 0.4 * box.top + 0.6 * box.bottom];
  return isEmpty ? [text(typeset("No entries in range", 20), x, y, { anchor: 0.5, color: FAINT_INK })] : [];
}

/** A line at each cut value, with an arrow towards the side that is kept. */
function drawThresholds(chart: Chart, { box, x }: BinnedPanel, insets: readonly Inset[]): Shape[] {
  const { min, max } = rangeOf(chart.x);
  const visible = (chart.thresholds ?? []).filter(({ at }) => at >= min && at <= max);
  const top = Math.max(...visible.map(({ at }) => clearFrom(insets, box, x(at) - 30, x(at) + 30)));
  return visible.flatMap(({ at, keeps }) => {
    const direction = keeps === "above" ? 1 : -1;
    const tip = Math.min(Math.max(x(at) + 26 * direction, box.left), box.right);
    return [
      path(segment(x(at), box.bottom, x(at), top), { stroke: INK, width: 1.8, dash: [7, 4] }),
      path(segment(x(at), top, tip - 4 * direction, top), { stroke: INK, width: 1.8 }),
      path(arrowhead(tip, top, direction, 0), { fill: INK }),
    ];
  });
}

function drawRatio(
  { label, reference }: NonNullable<Chart["ratio"]>,
  all: readonly Series[],
  above: BinnedPanel,
  across: Ruler,
): { panel: BinnedPanel; shapes: Shape[] } {
  const divided = (values: Values): Values =>
    values.map((value, bin) => (reference[bin] > 0 ? value / reference[bin] : Number.NaN));
  const series = all.filter((one) => one.inRatio).map((one) => mapSeries(one, divided));
  const step = ratioStep(series);
  const range = { min: Math.max(1 - 1.5 * step, 0), max: 1 + 1.5 * step, log: false };
  const box = { ...above.box, top: above.box.bottom + RATIO_GAP, bottom: above.box.bottom + RATIO_GAP + RATIO_HEIGHT };
  const panel = { ...above, box, range, y: scaleOf(range, box.bottom, box.top) };
  const ticks: Ticks = {
    major: [1 - step, 1, 1 + step].map((value) => ({ value, label: numberLabel(value) })),
    minor: ticksOf(range, 3).minor,
  };
  const up = rulerOf(ticks);
  const title = text(typeset(label, 19, RATIO_HEIGHT + 8), TITLE_X, (box.top + box.bottom) / 2, {
    anchor: 0.5,
    angle: -90,
  });
  return {
    panel,
    shapes: [
      referenceLine(panel, 1),
      ...drawSeries(series, panel),
      ...frame(panel, across, up),
      ...labelsLeft(panel, up),
      title,
    ],
  };
}
