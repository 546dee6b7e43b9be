import { batchesOf } from "../io/batches.js";
import { Column } from "../io/column.js";
import type { EventFile } from "../io/event-file.js";

const SAMPLED_EVENTS = 2000;

/** A branch in a file's first events. */
export interface BranchSample {
  /** The finite values, ascending. */
  readonly values: readonly number[];
  /** For a list, how many values each event has. */
  readonly lengths: readonly number[];
}

export async function sampleBranch(file: EventFile, branch: string): Promise<BranchSample> {
  const isList = file.schema.branches.some(({ name, list }) => name === branch && list);
  const column = new Column();
  const values: number[] = [];
  const lengths: number[] = [];
  for await (const { range, start, stop } of batchesOf(file, [branch], 0, Math.min(file.entries, SAMPLED_EVENTS))) {
    range.column(branch).read(start, stop, column);
    column.values.subarray(0, column.length).forEach((value, index) => {
      if (Number.isFinite(value) && (!column.hasNulls || column.present[index] === 1)) values.push(value);
    });
    for (let entry = 0; isList && entry < stop - start; entry++)
      lengths.push(column.offsets[entry + 1] - column.offsets[entry]);
  }
  return { values: values.sort((a, b) => a - b), lengths };
}

/** The value that `share` of the sample lies under; 0 for an empty sample. */
export function quantile({ values }: BranchSample, share: number): number {
  return values[Math.floor(share * (values.length - 1))] ?? 0;
}
