export const meanOf = (values: number[]) => values.reduce((sum, x) => sum + x, 0) / values.length;

export function widthOf(values: number[]) {
  const mean = meanOf(values);
  return Math.sqrt(meanOf(values.map((x) => (x - mean) ** 2)));
}

/** Kolmogorov's distance from the uniform distribution on [0, 1]. One sample in a thousand exceeds 1.95 / √n. */
export function distanceFromFlat(values: number[]) {
  const n = values.length;
  return values.toSorted((a, b) => a - b).reduce((most, x, k) => Math.max(most, x - k / n, (k + 1) / n - x), 0);
}
