import {
  binnedRuler,
  depthOf,
  footer,
  frame,
  header,
  labelsBelow,
  labelsLeft,
  type Panel,
  rulerOf,
  TITLE_SIZE,
  titleUp,
} from "./axes.js";
import { mapColor } from "./colors.js";
import { binCount, type HeatMap, type Values } from "./figure.js";
import { edgesOf, numberLabel, type Range, rangeOf, scaleOf, ticksOf } from "./scale.js";
import { type Box, FAINT_INK, INK, path, rectangle, type Scene, type Shape, segment, text } from "./scene.js";
import { typeset } from "./typeset.js";
import { extent } from "./value-range.js";

const SIDE = 430;
const SHADES = 64;
const MOST_NUMBERED_CELLS = 150;

/** One map per panel, in rows, each with its own colour scale. */
export function drawHeatMap(map: HeatMap): Scene {
  const left = Math.max(88, binnedRuler(map.y, SIDE, "up").widest + 48);
  const cellWidth = Math.ceil(left + SIDE + 150);
  const columns = map.panels.length === 4 ? 2 : Math.min(map.panels.length, 3);
  const shapes: Shape[][] = [];
  let top = 0;
  let bottom = 0;
  map.panels.forEach((panel, index) => {
    if (index % columns === 0) top = bottom;
    const start = (index % columns) * cellWidth + left;
    const box = { left: start, right: start + SIDE, top: top + 68, bottom: top + 68 + SIDE };
    const drawn = drawPanel(map, panel, box, start - left + 27);
    shapes.push(drawn.shapes);
    bottom = drawn.bottom;
  });
  return { width: columns * cellWidth, height: bottom, shapes: shapes.flat() };
}

function drawPanel(
  map: HeatMap,
  { label, values }: HeatMap["panels"][number],
  box: Box,
  titleX: number,
): { shapes: Shape[]; bottom: number } {
  const panel = {
    box,
    x: scaleOf(rangeOf(map.x), box.left, box.right),
    y: scaleOf(rangeOf(map.y), box.bottom, box.top),
  };
  const [across, up] = [binnedRuler(map.x, SIDE, "across"), binnedRuler(map.y, SIDE, "up")];
  const range = colorRange(map, values);
  const hidesNegative = range.log && values.some((value) => value < 0);
  const notes = hidesNegative ? [...map.notes, "Negative bins are off this scale."] : map.notes;
  const foot = footer(map.x.label, notes, box, box.bottom + depthOf(across));
  const caption = [label, ...map.captions].filter((part) => part !== "").join("  ·  ");
  const notice = text(typeset("No entries in range", 20), box.left + SIDE / 2, box.top + SIDE / 2, {
    anchor: 0.5,
    color: FAINT_INK,
  });
  const shapes = [
    ...(values.every(Number.isNaN) ? [notice] : drawCells(map, values, range, panel)),
    ...frame(panel, across, up),
    ...labelsBelow(panel, across),
    ...labelsLeft(panel, up),
    titleUp(map.y.label, titleX, box),
    ...header(map, { ...box, top: box.top - 25 }),
    text(typeset(caption, 17, SIDE), box.left, box.top - 10),
    ...drawColorBar(map.z.label, range, { ...box, left: box.right + 10, right: box.right + 30 }),
    ...foot.shapes,
  ];
  return { shapes, bottom: foot.bottom };
}

function colorRange({ z }: HeatMap, values: Values): Range {
  const log = z.log && (z.max ?? 1) > 0 && values.some((value) => value > 0);
  const { least, most } = extent(log ? values.filter((value) => value > 0) : values);
  if (least > most) return { min: 0, max: 1, log: false };
  const given = log && (z.min ?? 0) <= 0 ? undefined : z.min;
  const min = given ?? (log || z.measures === "mean" ? least : Math.min(least, 0));
  const max = z.max ?? most;
  return min < max ? { min, max, log } : { min: log ? max / 10 : max - 1, max, log };
}

/** One path per shade, with equal neighbours in a column joined, keeps fine maps small. */
function drawCells(map: HeatMap, values: Values, range: Range, { x, y }: Panel): Shape[] {
  const [xs, ys] = [edgesOf(map.x).map(x), edgesOf(map.y).map(y)];
  const rows = binCount(map.y);
  const level = scaleOf(range, 0, SHADES - 1);
  const shades = values.map((value) =>
    Number.isNaN(value) || (range.log && value <= 0) ? -1 : Math.round(level(value)),
  );
  const cell = (index: number): Box => {
    const [column, row] = [Math.floor(index / rows), index % rows];
    return { left: xs[column], right: xs[column + 1], bottom: ys[row], top: ys[row + 1] };
  };
  const outlines = new Array<string>(SHADES).fill("");
  let first = 0;
  shades.forEach((shade, index) => {
    if ((index + 1) % rows !== 0 && shades[index + 1] === shade) return;
    if (shade >= 0) outlines[shade] += rectangle({ ...cell(first), top: cell(index).top });
    first = index + 1;
  });
  const numbered = values.length > MOST_NUMBERED_CELLS ? [] : values;
  return [
    ...outlines.map((outline, shade) => path(outline, { fill: mapColor(shade / (SHADES - 1)), crisp: true })),
    ...numbered.flatMap((value, index) => (shades[index] < 0 ? [] : cellNumber(value, cell(index), shades[index]))),
  ];
}

function cellNumber(value: number, { left, right, top, bottom }: Box, shade: number): Shape[] {
  const line = typeset(
    numberLabel(
      Math.abs(value) >= 100 ? Math.round(value) : value,
      Math.abs(value) >= 100 && Math.abs(value) < 1e6 ? 6 : 3,
    ),
    13,
  );
  if (line.width > right - left - 4 || bottom - top < 16) return [];
  return [
    text(line, (left + right) / 2, (top + bottom) / 2 + 4.5, {
      anchor: 0.5,
      color: shade < 0.6 * SHADES ? "#ffffff" : INK,
    }),
  ];
}

function drawColorBar(title: string, range: Range, box: Box): Shape[] {
  const y = scaleOf(range, box.bottom, box.top);
  const { labels, widest } = rulerOf(ticksOf(range, 6));
  const bands = Array.from({ length: SHADES }, (_, shade) =>
    path(rectangle({ ...box, bottom: box.bottom - (shade * SIDE) / SHADES }), { fill: mapColor(shade / (SHADES - 1)) }),
  );
  const marks = labels.map(({ value }) => segment(box.right - 6, y(value), box.right, y(value)));
  return [
    ...bands,
    path(rectangle(box) + marks.join(""), { stroke: INK, width: 1 }),
    ...labels.map(({ value, line }) => text(line, box.right + 6, y(value) + 6)),
    titleUp(title, box.right + widest + TITLE_SIZE + 10, box),
  ];
}
