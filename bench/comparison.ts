import { packageFile } from "../src/io/package-files.js";

export interface Settings {
  readonly events: number;
  readonly repeats: number;
}

/** A row of the closing table. */
export interface Verdict {
  readonly what: string;
  readonly measured: string;
  readonly target?: { readonly text: string; readonly met: boolean };
}

/** Prints its own measurements, and throws if its contenders disagree. */
export type Comparison = (settings: Settings) => Promise<Verdict[]>;

export const QUERIES = [1, 2, 3, 4, 5, 6, 7, 8];

/** The query that stands for all where one is enough: it reads three collections, and compares their items. */
export const TYPICAL_QUERY = 7;

export function queryFile(query: number): string {
  return packageFile("examples", "adl", `query${query}.sel`);
}

export function atLeast(what: string, value: number, least: number, unit = "x"): Verdict {
  return { what, measured: withUnit(value, unit), target: { text: `at least ${least} ${unit}`, met: value >= least } };
}

export function atMost(what: string, value: number, most: number, unit = "x"): Verdict {
  return { what, measured: withUnit(value, unit), target: { text: `at most ${most} ${unit}`, met: value <= most } };
}

export function withoutTarget(what: string, value: number, unit = "x"): Verdict {
  return { what, measured: withUnit(value, unit) };
}

function withUnit(value: number, unit: string): string {
  return `${value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0)} ${unit}`;
}
