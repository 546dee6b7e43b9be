import { alignedLines } from "../src/results/text-table.js";

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Prints texts aligned left, and numbers aligned right with three digits. */
export function printTable(title: string, rows: readonly Record<string, string | number>[]): void {
  const columns = Object.entries(rows[0]).map(([heading, first]) => ({
    heading,
    align: typeof first === "number" ? ("right" as const) : ("left" as const),
    cells: rows.map((row) => cellText(row[heading])),
  }));
  console.log(`\n${title}\n${alignedLines(columns).join("\n")}`);
}

function cellText(value: string | number): string {
  if (typeof value === "string") return value;
  return value < 999.5 ? value.toPrecision(3) : value.toFixed(0);
}
