import type { Names } from "../runtime/analysis.js";
import type { Outline, ParamValue } from "../runtime/outline.js";

export const RESULTS_FORMAT = 1;
export const RESULTS_FILE = "results.json";

/** The content of `results.json`. Sums and histograms include each dataset's `scale`. */
export interface Results<N extends Names = Names> {
  format: typeof RESULTS_FORMAT;
  analysis: string;
  datasets: Record<N["dataset"], DatasetResults<N>>;
  /** All that is needed to draw the results again, the analysis text and its hash among it. */
  outline: Outline;
  params: Record<string, ParamValue>;
  /** The rows have `individual` and `nMinusOne`. */
  study: boolean;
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
  normalisation?: Normalisation;
  /** A digest of the lumi mask that was applied. */
  lumimask?: string;
  files: InputFileRecord[];
  skippedFiles: { path: string; reason: string }[];
  /** Data has `nominal` alone. */
  variations: { nominal: VariationResults<N> } & { [V in N["variation"]]?: VariationResults<N> };
}

export interface Normalisation {
  /** In a partial run, the share that belongs to the events read. */
  sumw: number;
  from: "given" | "files" | "events";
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
  /** By the key of each profile; absent when there is none. */
  profileSums?: Record<string, ProfileSums>;
}

/** Σwy and Σwy² per bin. Adding profiles needs them: where signed weights cancel, mean and variance lose them. */
export interface ProfileSums {
  sumwy: Bins;
  sumwy2: Bins;
}

export interface CutflowRow<Label extends string = string> {
  label: Label;
  title: string;
  events: number;
  sumw: number;
  sumw2: number;
  individual?: number;
  nMinusOne?: number;
  /** Events for which `individual` or `nMinusOne` could not be computed; absent when there are none. */
  undecided?: number;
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
