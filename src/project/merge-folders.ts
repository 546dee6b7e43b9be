import { writeFolderAside } from "../io/write-aside.js";
import type { Results } from "../results/format.js";
import { type MergeOptions, mergeResults } from "../results/merge.js";
import type { Run } from "../results/merge-checks.js";
import { collectSkims } from "../results/merge-skims.js";
import { readResults } from "../results/read.js";
import { skimsInUse } from "./run-analysis.js";
import { writeOutput } from "./write-output.js";

export interface FolderMergeOptions extends MergeOptions {
  readonly output: string;
  readonly report?: boolean;
  readonly warn: (message: string) => void;
}

/** Merges results folders, with their skims, into another folder or into one of them. */
export async function mergeFolders(locations: readonly string[], options: FolderMergeOptions): Promise<Results> {
  const { output, warn } = options;
  const runs: Run[] = [];
  for (const location of locations) runs.push({ location, results: await readResults(location) });
  const results = mergeResults(runs, options);
  const fill = async (staging: string): Promise<void> => {
    await collectSkims(runs, staging, warn);
    await writeOutput(results, staging, options);
  };
  await writeFolderAside(output, fill, { keep: skimsInUse(Object.values(results.datasets), output), warn });
  return results;
}
