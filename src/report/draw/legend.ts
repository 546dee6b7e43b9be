import type { Series } from "./figure.js";
import { type Box, type Shape, text } from "./scene.js";
import { swatch } from "./series.js";
import { typeset, typesetLines } from "./typeset.js";

const INSET = 20;
const SWATCH = 32;
const MOST_IN_ONE_COLUMN = 7;
const MOST_ENTRIES = 30;

/** Something drawn at the top of a frame, which the plotted values must stay under. */
export interface Inset {
  readonly shapes: readonly Shape[];
  readonly box: Box;
}

/** The captions on the left, and the legend beside them or, if it is large, in columns under them. */
export function drawInsets(captions: readonly string[], series: readonly Series[], frame: Box): Inset[] {
  const area = { ...frame, left: frame.left + INSET, right: frame.right - INSET, top: frame.top + 16 };
  const room = area.right - area.left;
  const entries = legendOrder(series);
  const natural = SWATCH + Math.max(0, ...entries.map(({ label }) => typeset(label, 17).width));
  if (entries.length <= MOST_IN_ONE_COLUMN && natural <= 0.6 * room) {
    const left = area.right - (entries.length === 0 ? 0 : natural);
    return [drawCaptions(captions, { ...area, right: left - 12 }), drawLegend(entries, { ...area, left }, 1, 17)];
  }
  const above = drawCaptions(captions, area);
  const columns = entries.length <= 3 ? 1 : entries.length <= 10 || natural > 0.6 * room ? 2 : 3;
  const left = Math.max(area.left, area.right - columns * (natural + 8));
  return [above, drawLegend(entries, { ...area, left, top: above.box.bottom + 2 }, columns, columns === 3 ? 13 : 15)];
}

/** Points and the stack from the top down, then lines, and the band. */
function legendOrder(series: readonly Series[]): Series[] {
  const of = (kind: Series["kind"]): Series[] => series.filter((one) => one.kind === kind && one.label !== "");
  const entries = [...of("points").reverse(), ...of("fill").reverse(), ...of("line"), ...of("band")];
  if (entries.length <= MOST_ENTRIES) return entries;
  const label = `and ${entries.length - MOST_ENTRIES + 1} more`;
  return [...entries.slice(0, MOST_ENTRIES - 1), { kind: "fill", label, color: "#ffffff", values: [] }];
}

function drawCaptions(captions: readonly string[], area: Box): Inset {
  const lines = captions.flatMap((caption, index) =>
    typesetLines(caption, index === 0 ? 17 : 15, area.right - area.left, 3),
  );
  let bottom = area.top;
  const shapes = lines.map((line) => {
    bottom += line.size * 1.35;
    return text(line, area.left, bottom - 0.35 * line.size);
  });
  return { shapes, box: { ...area, right: area.left + Math.max(0, ...lines.map(({ width }) => width)), bottom } };
}

function drawLegend(entries: readonly Series[], area: Box, columns: number, size: number): Inset {
  const rows = Math.ceil(entries.length / columns);
  const pitch = size * 1.35;
  const width = (area.right - area.left) / columns;
  const shapes = entries.flatMap((entry, index) => {
    const left = area.left + Math.floor(index / rows) * width;
    const middle = area.top + ((index % rows) + 0.5) * pitch;
    const label = typeset(entry.label, size, width - SWATCH + (columns > 1 ? -6 : 1));
    return [...swatch(entry, left, middle, size * 0.95), text(label, left + SWATCH, middle + 0.35 * size)];
  });
  return { shapes, box: { ...area, bottom: area.top + rows * pitch } };
}
