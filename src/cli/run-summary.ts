import { join } from "node:path";
import type { Results } from "../results/format.js";
import { alignedLines } from "../results/text-table.js";
import type { Measures } from "../runtime/run/measures.js";
import { total } from "../runtime/run/normalisation.js";
import { formatAmount, formatCount, formatDuration, formatRate } from "./quantities.js";

interface RunFacts {
  readonly results: Results;
  readonly measures: Measures;
  /** Until the last event. */
  readonly seconds: number;
  readonly threads: number;
  readonly output: string;
  readonly report: boolean;
}

/** What was read, at what cost, and where the outputs are. */
export function runSummary({ results, measures, seconds, threads, output, report }: RunFacts): string[] {
  const datasets = Object.values(results.datasets);
  const events = total(datasets, ({ eventsRead }) => eventsRead);
  const files = total(
    datasets,
    (dataset) => dataset.files.filter((file) => file.entriesRead > 0 || file.entries === 0).length,
  );
  const { requests, bytesRead, bytesOverRead } = measures.reading;
  const removed = [
    [total(datasets, ({ masked }) => masked), "masked event"] as const,
    [total(datasets, ({ duplicates }) => duplicates), "duplicate"] as const,
    [total(datasets, ({ skippedFiles }) => skippedFiles.length), "bad file"] as const,
  ].filter(([count]) => count > 0);
  const pace = `${formatDuration(seconds)} on ${formatCount(threads, "thread")} (${formatRate(events, seconds)})`;
  return [
    `Events:   ${formatCount(events, "event")} of ${formatCount(files, "file")} in ${pace}`,
    ...(removed.length > 0 ? [`Left out: ${removed.map(([count, noun]) => formatCount(count, noun)).join(", ")}`] : []),
    `Input:    ${formatCount(requests, "request")}, ${formatAmount(bytesRead, "B")} read, ${formatAmount(bytesOverRead, "B")} over-read`,
    ...(results.outline.skims.length > 0 ? [`Skims:    ${join(output, "skims")}`] : []),
    `Results:  ${join(output, "results.json")}`,
    ...(report ? [`Report:   ${join(output, "index.html")}`] : []),
  ];
}

/** The slowest steps first. */
export function profileTable({ reading, profile }: Measures): string[] {
  const steps = [
    ["reading", reading.readSeconds] as const,
    ["decompression", reading.decompressSeconds] as const,
    ...profile,
  ];
  steps.sort(([, a], [, b]) => b - a);
  const whole = total(steps, ([, seconds]) => seconds) || 1;
  return alignedLines([
    { heading: "Time by step, over all threads", align: "left", cells: steps.map(([step]) => step) },
    { heading: "Seconds", align: "right", cells: steps.map(([, seconds]) => seconds.toFixed(3)) },
    { heading: "Share", align: "right", cells: steps.map(([, seconds]) => `${((100 * seconds) / whole).toFixed(1)}%`) },
  ]);
}
