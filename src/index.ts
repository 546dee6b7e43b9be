import { UserError } from "./io/errors.js";
import type { Results } from "./results/format.js";
import type { Analysis, Names } from "./runtime/analysis.js";
import type { InputOptions } from "./runtime/run/datasets.js";
import type { PlanOptions } from "./runtime/run/plan.js";
import type { Progress } from "./runtime/run/run-units.js";

export type { CutflowRow, Histogram, Results } from "./results/format.js";
export type { Analysis } from "./runtime/analysis.js";
export { defineProducer } from "./runtime/producer.js";
export { UserError };

export interface RunOptions<N extends Names = Names> extends InputOptions<N["dataset"]> {
  /** Values in place of the params' defaults. */
  readonly params?: Partial<N["params"]>;
  /** Also count, for each row, the events that pass it alone and those that pass without it. */
  readonly study?: boolean;
  /** Read at most this many events of each dataset. */
  readonly maxEvents?: number;
  /** Leave out files that cannot be read, and record them in the results. */
  readonly skipBadFiles?: boolean;
  /** The default is the cores that the process may use. It does not change the results. */
  readonly threads?: number;
  /** Events in a batch. It does not change the results. */
  readonly batchSize?: number;
  /** A folder to write as `selgen run` does. Without it, nothing is written and no skim is saved. */
  readonly output?: string;
  /** `false` leaves the plots and the page out of `output`. */
  readonly report?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Runs a generated analysis, and gives the content of `results.json`. Faults in it or in the data are `UserError`s. */
export async function run<N extends Names>(
  analysis: Analysis<N>,
  options: RunOptions<NoInfer<N>> = {},
): Promise<Results<N>> {
  for (const name of ["maxEvents", "threads", "batchSize"] as const) {
    const value = options[name] ?? 1;
    if (!Number.isSafeInteger(value) || value < 1)
      throw new UserError(`${name} must be a whole number from 1 up, not ${value}`);
  }
  if (options.files !== undefined && !(Array.isArray(options.files) && options.files.length > 0)) {
    throw new UserError("files must be an array of at least one name; leave it out to run the declared datasets");
  }
  const given = Object.entries(options.params ?? {}).filter(([, value]) => value !== undefined);
  const params = Object.fromEntries(given) as PlanOptions["params"];
  const { runAnalysis } = await import("./project/run-analysis.js");
  const onNotice = (message: string): void => process.emitWarning(message, "SelgenWarning");
  const { results } = await runAnalysis(analysis, { ...options, params, onNotice });
  return results as Results<N>;
}
