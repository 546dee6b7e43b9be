import type { Chart, Figure } from "../draw/figure.js";

/** What the page's script reads from the element `#plot-data`. */
export interface PageData {
  readonly cards: readonly CardData[];
  /** Lists of `Drawing`s as JSON, deflated, in base 64. Each is unpacked when one of its plots comes into view. */
  readonly packs: readonly string[];
}

/** A plot: one histogram, or one for each row. */
export interface CardData {
  readonly name: string;
  readonly region?: string;
  /** Further words that a search finds it by. */
  readonly words: string;
  /** It has several panels. */
  readonly isWide: boolean;
  readonly steps: readonly StepData[];
}

export interface StepData {
  readonly key: string;
  /** The row's title as plain text; empty if the plot has one histogram. */
  readonly row: string;
  readonly pack: number;
  readonly index: number;
}

export interface Drawing {
  readonly figure: Figure;
  readonly variations?: Chart;
}
