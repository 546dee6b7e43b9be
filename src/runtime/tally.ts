import type { AxisOutline, HistogramOutline } from "./outline.js";

/**
 * Unscaled sums over some events, as named blocks of numbers. Two tallies combine by adding equal keys element by
 * element; an absent block is all zeros.
 */
export type Tally = Map<string, Float64Array>;

export type Category = number | string;

export type TallyKey =
  | readonly ["cutflow", variation: string, region: string]
  /** One block for each combination of categories seen, given in axis order. */
  | readonly ["histogram", variation: string, key: string, ...categories: Category[]]
  /** One number: the sum of the `generator` weight over all events. */
  | readonly ["generator"];

export function tallyKey(key: TallyKey): string {
  return JSON.stringify(key);
}

export function parseTallyKey(text: string): TallyKey {
  return JSON.parse(text) as TallyKey;
}

/** A cutflow block holds these for each row in turn. `undecided` counts the events that `--study` could not evaluate. */
export const ROW = { events: 0, sumw: 1, sumw2: 2, individual: 3, nMinusOne: 4, undecided: 5, width: 6 } as const;

/**
 * A histogram block starts with these, then holds its cells, first axis outermost. `entries` counts fills, `nan` the
 * values that entered no bin, and `skipped` the events of an N-1 plot whose weight or cuts could not be computed.
 */
export const HEADER = { entries: 0, nan: 1, skipped: 2, width: 3 } as const;

/** What a cell holds. Only profiles have the last two. */
export const CELL = { sumw: 0, sumw2: 1, sumwy: 2, sumwy2: 3 } as const;

export function cellWidth(histogram: Pick<HistogramOutline, "kind">): number {
  return histogram.kind === "profile" ? 4 : 2;
}

/** The cells along an axis within one block, flow bins included. */
export function axisExtent(axis: AxisOutline): number {
  if (axis.type === "regular") return axis.bins + 2;
  if (axis.type === "variable") return axis.edges.length + 1;
  return axis.type === "boolean" ? 2 : 1;
}

export function blockLength(histogram: Pick<HistogramOutline, "kind" | "axes">): number {
  return HEADER.width + histogram.axes.reduce((cells, axis) => cells * axisExtent(axis), cellWidth(histogram));
}
