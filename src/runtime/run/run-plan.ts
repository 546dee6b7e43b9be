import type { ParamValue } from "../outline.js";
import type { LumiRanges } from "./lumi-mask.js";
import type { StoredSums } from "./weight-sums.js";

/** All that is decided before the first event. It is plain JSON, so that workers and cluster jobs can be given parts. */
export interface RunPlan {
  readonly setup: RunSetup;
  readonly datasets: readonly PlannedDataset[];
  /** In the order of datasets, files and entries. */
  readonly units: readonly Unit[];
  /** The limit on each dataset's events, if there is one. */
  readonly maxEvents?: number;
  readonly warnings: readonly string[];
}

/** What a stream needs besides its units. */
export interface RunSetup {
  readonly study: boolean;
  readonly params: Readonly<Record<string, ParamValue>>;
  readonly datasets: readonly DatasetSetup[];
}

export interface DatasetSetup {
  readonly name: string;
  readonly isData: boolean;
  readonly lumiMask?: LumiRanges;
}

export interface PlannedDataset extends DatasetSetup {
  readonly xsec?: number;
  readonly sumw?: number;
  readonly files: readonly PlannedFile[];
  readonly skippedFiles: readonly SkippedFile[];
}

export interface PlannedFile extends StoredSums {
  /** Its place among the dataset's files as written, skipped ones included. */
  readonly position: number;
  readonly path: string;
  readonly identity: string;
  readonly entries: number;
}

export interface SkippedFile {
  readonly path: string;
  readonly reason: string;
}

/** A run of whole clusters of one file, which is summed from zero. */
export interface Unit {
  /** Its place in `RunPlan.units`. */
  readonly index: number;
  readonly dataset: string;
  /** The file's `position`. */
  readonly file: number;
  readonly path: string;
  readonly tree?: string;
  readonly identity: string;
  readonly start: number;
  readonly stop: number;
  /** In base64, a bit for each entry from `start` on, set where an earlier event has the same identity. */
  readonly duplicates?: string;
}
