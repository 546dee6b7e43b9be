import type { Annotations, BinnedAxis } from "./figure.js";
import { edgesOf, rangeOf, type Scale, scaleOf, type Ticks, ticksOf } from "./scale.js";
import { type Box, FAINT_INK, INK, type Line, path, rectangle, type Shape, segment, text } from "./scene.js";
import { typeset, typesetLines } from "./typeset.js";

export const TITLE_SIZE = 22;
const TICK_SIZE = 18;
const NOTE_SIZE = 13;
const SLANT = 40;
const LONGEST_CATEGORY = 170;

/** An axis whose labels are typeset, so that the room they need is known before the frame is placed. */
export interface Ruler {
  readonly marks: Ticks;
  readonly labels: readonly { readonly value: number; readonly line: Line }[];
  readonly widest: number;
  readonly slanted: boolean;
}

export function rulerOf(marks: Ticks): Ruler {
  const labels = marks.major.map(({ value, label }) => ({ value, line: typeset(label, TICK_SIZE) }));
  return { marks, labels, widest: widestOf(labels), slanted: false };
}

function widestOf(labels: Ruler["labels"]): number {
  return Math.max(0, ...labels.map(({ line }) => line.width));
}

export function binnedRuler(axis: BinnedAxis, length: number, direction: "across" | "up"): Ruler {
  if ("categories" in axis) return categoryRuler(axis.categories, length, direction);
  const range = rangeOf(axis);
  const whole = axis.edges.every(Number.isInteger) || axis.edges.every((edge) => Number.isInteger(edge + 0.5));
  const scale = scaleOf(range, 0, length);
  for (let count = 7; ; count--) {
    const ruler = rulerOf(ticksOf(range, count, whole && axis.edges.length > 2));
    const places = ruler.labels.map(({ value }) => scale(value));
    const isCrowded = places.some((place, index) => index > 0 && place - places[index - 1] < ruler.widest + 12);
    if (direction === "up" || !isCrowded || count === 2) return ruler;
  }
}

function categoryRuler(categories: readonly string[], length: number, direction: "across" | "up"): Ruler {
  const pitch = length / Math.max(categories.length, 1);
  const stride = Math.ceil(15 / pitch);
  const shown = categories.flatMap((label, index) => (index % stride === 0 ? [{ value: index + 0.5, label }] : []));
  const set = (size: number, room?: number): Ruler["labels"] =>
    shown.map(({ value, label }) => ({ value, line: typeset(label, size, room) }));
  const marks = { major: [], minor: pitch < 4 ? [] : edgesOf({ label: "", categories }) };
  const level =
    direction === "across" && [TICK_SIZE, 15].map((size) => set(size)).find((l) => widestOf(l) < pitch * stride - 5);
  const labels = level || set(Math.min(16, pitch * stride * 0.75), direction === "up" ? 130 : LONGEST_CATEGORY);
  return { marks, labels, widest: widestOf(labels), slanted: !level && direction === "across" };
}

/** The height of the labels under a frame. */
export function depthOf(ruler: Ruler): number {
  return ruler.slanted ? 20 + ruler.widest * Math.sin((SLANT * Math.PI) / 180) : 28;
}

/** How far slanted labels reach to the left of a frame. */
export function overhangOf(ruler: Ruler, scale: Scale): number {
  if (!ruler.slanted) return 0;
  return Math.max(
    ...ruler.labels.map(({ value, line }) => line.width * Math.cos((SLANT * Math.PI) / 180) - scale(value)),
  );
}

export interface Panel {
  readonly box: Box;
  readonly x: Scale;
  readonly y: Scale;
}

/** A border with ticks that point inwards from all four sides. */
export function frame({ box, x, y }: Panel, across: Ruler, up: Ruler): Shape[] {
  const marks = ({ marks: { major, minor } }: Ruler, mark: (value: number, length: number) => string): string =>
    [...major.map(({ value }) => mark(value, 11)), ...minor.map((value) => mark(value, 5.5))].join("");
  const onX = (value: number, length: number): string =>
    segment(x(value), box.bottom, x(value), box.bottom - length) +
    segment(x(value), box.top, x(value), box.top + length);
  const onY = (value: number, length: number): string =>
    segment(box.left, y(value), box.left + length, y(value)) +
    segment(box.right, y(value), box.right - length, y(value));
  return [
    path(marks(across, onX) + marks(up, onY), { stroke: INK, width: 1 }),
    path(rectangle(box), { stroke: INK, width: 1.5 }),
  ];
}

export function labelsBelow({ box, x }: Panel, ruler: Ruler): Shape[] {
  return ruler.labels.map(({ value, line }) =>
    ruler.slanted
      ? text(line, x(value) + 4, box.bottom + 14, { anchor: 1, angle: -SLANT })
      : text(line, x(value), box.bottom + 23, { anchor: 0.5 }),
  );
}

export function labelsLeft({ box, y }: Panel, ruler: Ruler): Shape[] {
  return ruler.labels.map(({ value, line }) => text(line, box.left - 7, y(value) + 0.35 * line.size, { anchor: 1 }));
}

export function titleUp(title: string, x: number, box: Box): Shape {
  return text(typeset(title, TITLE_SIZE, box.bottom - box.top), x, box.top, { anchor: 1, angle: -90 });
}

/** The heading on the left and the luminosity on the right, above a frame. */
export function header({ heading, luminosity }: Annotations, box: Box): Shape[] {
  const right = typeset(luminosity, 19);
  const left = typeset(heading, 21, box.right - box.left - right.width - 14);
  return [text(left, box.left, box.top - 10), text(right, box.right, box.top - 10, { anchor: 1 })];
}

/** The x axis's title and then the notes, from `top` down. */
export function footer(
  title: string,
  notes: readonly string[],
  box: Box,
  top: number,
): { shapes: Shape[]; bottom: number } {
  const room = box.right - box.left;
  const fitsOneLine = typeset(title, TITLE_SIZE).width * 0.8 <= room;
  const titleLines = typesetLines(title, fitsOneLine ? TITLE_SIZE : 18, room, fitsOneLine ? 1 : 2);
  const shapes: Shape[] = [];
  let y = top;
  for (const line of titleLines) {
    y += line.size + 4;
    shapes.push(text(line, box.right, y, { anchor: 1 }));
  }
  for (const line of typesetLines(notes.join(" "), NOTE_SIZE, room, 4)) {
    y += NOTE_SIZE + 6;
    shapes.push(text(line, box.left, y, { color: FAINT_INK }));
  }
  return { shapes, bottom: Math.ceil(y + 14) };
}
