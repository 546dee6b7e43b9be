export interface Paint {
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly [on: number, off: number];
  /** Without anti-aliasing, so that neighbouring cells show no seams. */
  readonly crisp?: boolean;
}

/** `outline` is SVG path data. */
export interface PathShape extends Paint {
  readonly kind: "path";
  readonly outline: string;
}

/** Letters in one style, placed relative to the start of their line. */
export interface Run {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly bold: boolean;
  readonly italic: boolean;
  /** Upside down about (x, y). */
  readonly turned: boolean;
}

/** A typeset line. Every run has its own position, so that all output formats agree. */
export interface Line {
  readonly runs: readonly Run[];
  /** Path data of bars, accents and root signs. */
  readonly strokes: string;
  readonly width: number;
  readonly size: number;
}

export interface TextShape {
  readonly kind: "text";
  readonly line: Line;
  readonly x: number;
  readonly y: number;
  /** Degrees, clockwise. */
  readonly angle: number;
  readonly color: string;
}

export type Shape = PathShape | TextShape;

export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
}

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export const INK = "#000000";
export const FAINT_INK = "#555555";
/** The width of a line's strokes, for letters of size 1. */
export const STROKE_PER_SIZE = 0.055;

export function path(outline: string, paint: Paint): PathShape {
  return { kind: "path", outline, ...paint };
}

export interface Placement {
  /** The part of the line that lies before the given point: 0.5 centres it. */
  readonly anchor?: number;
  readonly angle?: number;
  readonly color?: string;
}

export function text(line: Line, x: number, y: number, placement: Placement = {}): TextShape {
  const { anchor = 0, angle = 0, color = INK } = placement;
  const back = anchor * line.width;
  const radians = (angle * Math.PI) / 180;
  return { kind: "text", line, x: x - back * Math.cos(radians), y: y - back * Math.sin(radians), angle, color };
}

export function rounded(coordinate: number): number {
  return Math.round(coordinate * 100) / 100;
}

export function segment(x1: number, y1: number, x2: number, y2: number): string {
  return `M${rounded(x1)} ${rounded(y1)}L${rounded(x2)} ${rounded(y2)}`;
}

export function rectangle({ left, right, top, bottom }: Box): string {
  return `M${rounded(left)} ${rounded(top)}H${rounded(right)}V${rounded(bottom)}H${rounded(left)}Z`;
}

export function disc(x: number, y: number, radius: number): string {
  const arc = `a${radius} ${radius} 0 1 0`;
  return `M${rounded(x - radius)} ${rounded(y)}${arc} ${2 * radius} 0${arc} ${-2 * radius} 0Z`;
}

/** A triangle with its tip at (x, y), pointing along the unit vector (dx, dy). */
export function arrowhead(x: number, y: number, dx: number, dy: number): string {
  const corner = (side: number): string => `L${rounded(x - 9 * dx + side * dy)} ${rounded(y - 9 * dy + side * dx)}`;
  return `M${rounded(x)} ${rounded(y)}${corner(4.5)}${corner(-4.5)}Z`;
}

const HATCH_SPACING = 6;

/** Diagonals that line up from one box to the next. They are plain lines because PDF viewers blur patterns. */
export function hatching({ left, right, top, bottom }: Box): string {
  let outline = "";
  for (let sum = Math.ceil((left + top) / HATCH_SPACING) * HATCH_SPACING; sum < right + bottom; sum += HATCH_SPACING) {
    const from = Math.max(left, sum - bottom);
    const to = Math.min(right, sum - top);
    if (from < to) outline += segment(from, sum - from, to, sum - to);
  }
  return outline;
}
