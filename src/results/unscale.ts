import { ROW, type Tally, tallyKey } from "../runtime/tally.js";
import { blocksFromMoments, unscale } from "./blocks.js";
import { variationNames } from "./build.js";
import type { CutflowRow, Results } from "./format.js";
import { momentsOf } from "./moments.js";
import { variationOf } from "./processes.js";

/** The tally that a dataset's results were built from: exact if its scale is 1, and otherwise within a rounding. */
export function unscaledTally(results: Results, dataset: string): Tally {
  const { outline } = results;
  const { isData, scale } = results.datasets[dataset];
  const tally: Tally = new Map();
  for (const variation of variationNames(outline, isData)) {
    const found = variationOf(results, dataset, variation);
    for (const { name } of outline.regions) {
      tally.set(tallyKey(["cutflow", variation, name]), cutflowBlock(found.cutflows[name], scale));
    }
    for (const histogram of outline.histograms) {
      for (const { categories, numbers } of blocksFromMoments(histogram, momentsOf(found, histogram.key), scale)) {
        tally.set(tallyKey(["histogram", variation, histogram.key, ...categories]), numbers);
      }
    }
  }
  return tally;
}

function cutflowBlock(rows: readonly CutflowRow[], scale: number): Float64Array {
  const block = new Float64Array(rows.length * ROW.width);
  for (const [n, row] of rows.entries()) {
    const numbers = block.subarray(n * ROW.width);
    for (const count of ["events", "individual", "nMinusOne", "undecided"] as const)
      numbers[ROW[count]] = row[count] ?? 0;
    numbers[ROW.sumw] = unscale(row.sumw, scale);
    numbers[ROW.sumw2] = unscale(row.sumw2, scale * scale);
  }
  return block;
}
