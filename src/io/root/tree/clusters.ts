import { basketStarts } from "./branch-baskets.js";
import type { StoredObject } from "./stored-object.js";

/** Enough branches to tell where all of them start a basket, without reading a thousand tables. */
const SAMPLED_BRANCHES = 48;
const USUAL_SPAN_ENTRIES = 100_000;
const USUAL_SPAN_BYTES = 64 * 2 ** 20;

/**
 * The entries at which all branches start a basket. The baskets themselves are asked, since old files, merged files
 * and other writers do not declare their clusters. Long spans are cut where the largest branch starts one.
 */
export function clusterBoundariesOf(branches: readonly StoredObject[], entries: number): number[] {
  if (entries === 0) return [0];
  const bySize = branches.toSorted((a, b) => b.fZipBytes - a.fZipBytes);
  const stride = Math.ceil(bySize.length / SAMPLED_BRANCHES);
  const [largest = [], ...others] = bySize.filter((_, index) => index % stride === 0).map(basketStarts);
  const sets = others.map((starts) => new Set(starts));
  const cuts = [...new Set(largest)].filter((entry) => entry > 0 && entry < entries).sort((a, b) => a - b);
  const common = [...cuts.filter((entry) => sets.every((starts) => starts.has(entry))), entries];

  const bytes = branches.reduce((sum, branch) => sum + branch.fZipBytes, 1);
  const span = Math.min(USUAL_SPAN_ENTRIES, (entries * USUAL_SPAN_BYTES) / bytes);
  const boundaries = [0];
  let next = 0;
  for (const cut of cuts) {
    const isCommon = cut === common[next];
    const isAmidLongSpan = cut - boundaries[boundaries.length - 1] >= span && common[next] - cut >= span / 2;
    if (isCommon || isAmidLongSpan) boundaries.push(cut);
    if (isCommon) next++;
  }
  return [...boundaries, entries];
}
