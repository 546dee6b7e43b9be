import { existsSync, readFileSync } from "node:fs";

export interface Filled {
  readonly fills: number;
  /** Sums of weights, with the underflow first and the overflow last. */
  readonly bins?: readonly number[];
}

/** What a contender prints, as one line of JSON. */
export interface Outcome {
  readonly seconds: number;
  readonly peakBytes?: number;
  /** By variation, then by plot. */
  readonly histograms: Record<string, Record<string, Filled>>;
}

/** Every contender first takes this many events without being timed, as the uproot script does. */
export const WARM_UP_EVENTS = 1000;

export async function timeAndPrint(work: () => Promise<Outcome["histograms"]> | Outcome["histograms"]): Promise<void> {
  const began = performance.now();
  const histograms = await work();
  const seconds = (performance.now() - began) / 1000;
  console.log(JSON.stringify({ seconds, peakBytes: peakResidentBytes(), histograms } satisfies Outcome));
}

/** On Linux `maxRSS` starts from the parent's, which would hide this process's own peak. */
function peakResidentBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
