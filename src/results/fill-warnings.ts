import type { DatasetResults, VariationResults } from "./format.js";

/** What the plots and study columns left out. Each cause is told once per dataset, for the first variation that has it. */
export function fillWarnings(datasets: Readonly<Record<string, DatasetResults>>): string[] {
  return Object.entries(datasets).flatMap(([name, dataset]) => {
    const warnings = new Map<string, string>();
    for (const [variation, results] of Object.entries(dataset.variations)) {
      const place = variation === "nominal" ? `dataset ${name}` : `dataset ${name}, variation ${variation}`;
      for (const [cause, count] of results ? omissions(results) : []) {
        if (count > 0 && !warnings.has(cause)) warnings.set(cause, `${cause}: ${count} (${place})`);
      }
    }
    return [...warnings.values()];
  });
}

function* omissions({ cutflows, histograms }: VariationResults): Generator<[cause: string, count: number]> {
  for (const [key, { metadata }] of Object.entries(histograms)) {
    yield [`plot ${key}: values that were NaN and entered no bin`, metadata.nan];
    yield [`plot ${key}: events skipped, as they cannot be computed without the deleted cut`, metadata.skipped ?? 0];
  }
  for (const [region, rows] of Object.entries(cutflows)) {
    for (const { label, undecided } of rows) {
      yield [`row ${region}/${label}: events that --study could not compute and did not count`, undecided ?? 0];
    }
  }
}
