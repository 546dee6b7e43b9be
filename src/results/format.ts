import type { Names } from "../runtime/analysis.js";
import type { Outline, ParamValue } from "../runtime/outline.js";

export const RESULTS_FORMAT = 1;

/** The content of `results.json`. Sums and histograms include each dataset's `scale`. */
export interface Results<N extends Names = Names> {
  format: typeof RESULTS_FORMAT;
  analysis: string;
  datasets: Record<N["dataset"], DatasetResults<N>>;
  /** All that is needed to draw the results again, the analysis text and its hash among it. */
  outline: Outline;
  params: Record<string, ParamValue>;
  versions: { selgen: string; node: string };
  /** Why the results cover only part of the input; absent when they cover all. */
  partial?: string;
  warnings: string[];
}

export interface DatasetResults<N extends Names = Names> {
  isData: boolean;
  eventsRead: number;
  masked: number;
  duplicates: number;
  scale: number;
  /** Present when the dataset has a cross section: `scale` is xsec × luminosity / `sumw`. */
  normalisation?: { sumw: number; from: "given" | "files" | "events" };
  files: InputFileRecord[];
  skippedFiles: { path: string; reason: string }[];
  /** Data has `nominal` alone. */
  variations: { nominal: VariationResults<N> } & { [V in N["variation"]]?: VariationResults<N> };
}

export interface InputFileRecord {
  path: string;
  identity: string;
  entries: number;
  entriesRead: number;
}

export interface VariationResults<N extends Names = Names> {
  cutflows: { [R in keyof N["rows"]]: CutflowRow<N["rows"][R]>[] };
  histograms: Record<N["histogram"], Histogram>;
}

export interface CutflowRow<Label extends string = string> {
  label: Label;
  title: string;
  events: number;
  sumw: number;
  sumw2: number;
  individual?: number;
  nMinusOne?: number;
}

export type Axis =
  | { type: "regular"; lower: number; upper: number; bins: number; underflow: true; overflow: true; circular: false }
  | { type: "variable"; edges: number[]; underflow: true; overflow: true; circular: false }
  | { type: "category_int"; categories: number[]; flow: false }
  | { type: "category_str"; categories: string[]; flow: false }
  | { type: "boolean" };

/** Nested once per axis, the first outermost. */
export type Bins = number[] | number[][];

export type Storage =
  | { type: "weighted"; values: Bins; variances: Bins }
  | { type: "weighted_mean"; sum_of_weights: Bins; sum_of_weights_squared: Bins; values: Bins; variances: Bins };

/** A histogram in Scikit-HEP's UHI schema. */
export interface Histogram {
  uhi_schema: 1;
  metadata: { title: string; nan: number; entries: number; skipped?: number };
  axes: Axis[];
  storage: Storage;
}
