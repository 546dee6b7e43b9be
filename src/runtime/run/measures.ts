import type { ReadStatistics } from "../../io/event-file.js";

/** What a run cost. Unlike its results, this changes with threads and machines. */
export interface Measures {
  readonly reading: ReadStatistics;
  /** Seconds by step, summed over threads; empty unless profiling. */
  readonly profile: Map<string, number>;
}

export function noReading(): ReadStatistics {
  return { requests: 0, bytesRead: 0, bytesOverRead: 0, readSeconds: 0, decompressSeconds: 0 };
}

export function noMeasures(): Measures {
  return { reading: noReading(), profile: new Map() };
}

export function addReading(total: ReadStatistics, part: ReadStatistics, sign: 1 | -1 = 1): void {
  for (const key of Object.keys(total) as (keyof ReadStatistics)[]) total[key] += sign * part[key];
}

export function addMeasures(total: Measures, part: Measures): void {
  addReading(total.reading, part.reading);
  for (const [step, seconds] of part.profile) total.profile.set(step, (total.profile.get(step) ?? 0) + seconds);
}
