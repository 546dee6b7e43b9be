import { CELL } from "../runtime/tally.js";
import { flatBins, nestBins } from "./bins.js";
import type { Axis, Histogram, ProfileSums, Storage, VariationResults } from "./format.js";

/** A histogram as sums that add bin by bin. */
export interface Moments {
  readonly metadata: Histogram["metadata"];
  readonly axes: Axis[];
  /** Flat arrays, indexed by `CELL`: two for a histogram, four for a profile. */
  readonly sums: readonly (readonly number[])[];
}

/** The factor that a scale puts on one of the `CELL` sums. */
export function scaleOfSum(sum: number, scale: number): number {
  return sum === CELL.sumw2 ? scale * scale : scale;
}

export function momentsOf(variation: VariationResults, key: string): Moments {
  const { metadata, axes, storage } = variation.histograms[key];
  if (storage.type === "weighted") return { metadata, axes, sums: [storage.values, storage.variances].map(flatBins) };
  const profile = variation.profileSums?.[key];
  if (profile === undefined) throw new Error(`the profile ${key} has no sums`);
  const sums = [storage.sum_of_weights, storage.sum_of_weights_squared, profile.sumwy, profile.sumwy2];
  return { metadata, axes, sums: sums.map(flatBins) };
}

export function isProfile(moments: Moments): boolean {
  return moments.sums.length > CELL.sumwy;
}

export function addMoments(a: Moments, b: Moments): Moments {
  const skipped = (a.metadata.skipped ?? 0) + (b.metadata.skipped ?? 0);
  const metadata = {
    title: a.metadata.title,
    nan: a.metadata.nan + b.metadata.nan,
    entries: a.metadata.entries + b.metadata.entries,
    ...(skipped > 0 && { skipped }),
  };
  return { metadata, axes: a.axes, sums: a.sums.map((sum, n) => sum.map((value, i) => value + b.sums[n][i])) };
}

export function histogramOf(moments: Moments): Histogram {
  return { uhi_schema: 1, metadata: moments.metadata, axes: moments.axes, storage: storageOf(moments) };
}

export function profileSumsOf({ axes, sums }: Moments): ProfileSums {
  return { sumwy: nestBins(sums[CELL.sumwy], axes), sumwy2: nestBins(sums[CELL.sumwy2], axes) };
}

function storageOf(moments: Moments): Storage {
  const { axes } = moments;
  const [sumw, sumw2, sumwy, sumwy2] = moments.sums;
  if (!isProfile(moments)) return { type: "weighted", values: nestBins(sumw, axes), variances: nestBins(sumw2, axes) };
  const means = sumw.map((weight, i) => (weight === 0 ? 0 : sumwy[i] / weight));
  const variances = sumw.map((weight, i) => sampleVariance(weight, sumw2[i], sumwy2[i] - means[i] * sumwy[i]));
  return {
    type: "weighted_mean",
    sum_of_weights: nestBins(sumw, axes),
    sum_of_weights_squared: nestBins(sumw2, axes),
    values: nestBins(means, axes),
    variances: nestBins(variances, axes),
  };
}

/** As in boost-histogram, but 0 where that gives NaN (one entry or none) or a negative number. */
function sampleVariance(sumw: number, sumw2: number, squaredDeviations: number): number {
  if (sumw === 0) return 0;
  const divisor = sumw - sumw2 / sumw;
  const isRoundingError = Math.abs(divisor) <= 8 * Number.EPSILON * Math.abs(sumw);
  return isRoundingError ? 0 : Math.max(0, squaredDeviations / divisor);
}
