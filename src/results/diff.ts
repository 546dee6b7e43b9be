import { isDeepStrictEqual } from "node:util";
import { CELL } from "../runtime/tally.js";
import { binLabels, hasFlow } from "./bins.js";
import { variationNames } from "./build.js";
import type { Axis, CutflowRow, Results, VariationResults } from "./format.js";
import { changedParams } from "./merge-checks.js";
import { type Moments, momentsOf } from "./moments.js";
import { datasetNames, variationOf } from "./processes.js";

export interface Difference {
  /** Such as `dy/nominal: row signal/trigger`. */
  readonly place: string;
  readonly change: string;
}

const SUM_NAMES = ["sumw", "sumw2", "sumwy", "sumwy2"];

/**
 * The rows and histograms that differ. Counts must be equal. Sums may differ by `tolerance`, relative to their size
 * or, where signed weights cancel, to their error.
 */
export function diffResults(a: Results, b: Results, tolerance: number): Difference[] {
  const variationsOf = (results: Results, dataset: string): Map<string, VariationResults> =>
    mapOf(variationNames(results.outline, results.datasets[dataset].isData), (name) =>
      variationOf(results, dataset, name),
    );
  const datasetsOf = (results: Results): Map<string, Map<string, VariationResults>> =>
    mapOf(datasetNames(results), (dataset) => variationsOf(results, dataset));
  return comparePairs(datasetsOf(a), datasetsOf(b), "dataset ", (first, second, _, dataset) =>
    comparePairs(first, second, `${dataset}/`, (x, y, place) => compareVariations(x, y, place, tolerance)),
  );
}

/** What differs in how two runs were made, which may explain their differences. */
export function diffOrigins(a: Results, b: Results): string[] {
  const notes = changedParams(a, b);
  if (a.outline.hash !== b.outline.hash) notes.unshift("the text, imports or corrections of the analysis differ");
  if (a.partial !== undefined) notes.push(`the first is partial: ${a.partial}`);
  if (b.partial !== undefined) notes.push(`the second is partial: ${b.partial}`);
  for (const name of datasetNames(a).filter((dataset) => Object.hasOwn(b.datasets, dataset))) {
    const changes = changedCounts(a.datasets[name], b.datasets[name], ["eventsRead", "masked", "duplicates", "scale"]);
    if (changes.length > 0) notes.push(`dataset ${name}: ${changes.join(", ")}`);
  }
  return notes;
}

function mapOf<T>(names: readonly string[], valueFor: (name: string) => T): Map<string, T> {
  return new Map(names.map((name) => [name, valueFor(name)]));
}

function comparePairs<T>(
  a: ReadonlyMap<string, T>,
  b: ReadonlyMap<string, T>,
  prefix: string,
  compare: (first: T, second: T, place: string, name: string) => Difference[],
): Difference[] {
  return [...new Set([...a.keys(), ...b.keys()])].flatMap((name) => {
    const [first, second, place] = [a.get(name), b.get(name), prefix + name];
    if (first !== undefined && second !== undefined) return compare(first, second, place, name);
    return [{ place, change: `only in the ${first === undefined ? "second" : "first"}` }];
  });
}

function compareVariations(a: VariationResults, b: VariationResults, where: string, tolerance: number): Difference[] {
  const rowsOf = ({ cutflows }: VariationResults): Map<string, CutflowRow> =>
    new Map(Object.entries(cutflows).flatMap(([region, rows]) => rows.map((row) => [`${region}/${row.label}`, row])));
  const histogramsOf = (variation: VariationResults): Map<string, Moments> =>
    mapOf(Object.keys(variation.histograms), (key) => momentsOf(variation, key));
  const report = (place: string, changes: string[]): Difference[] =>
    changes.length === 0 ? [] : [{ place, change: changes.join(", ") }];
  return [
    ...comparePairs(rowsOf(a), rowsOf(b), `${where}: row `, (x, y, place) =>
      report(place, rowChanges(x, y, tolerance)),
    ),
    ...comparePairs(histogramsOf(a), histogramsOf(b), `${where}: histogram `, (x, y, place) =>
      report(place, histogramChanges(x, y, tolerance)),
    ),
  ];
}

function changedCounts<K extends string>(
  a: Partial<Record<K, number>>,
  b: Partial<Record<K, number>>,
  names: readonly K[],
): string[] {
  const isChanged = (name: K): boolean => a[name] !== undefined && b[name] !== undefined && a[name] !== b[name];
  return names.filter(isChanged).map((name) => `${name} ${a[name]} -> ${b[name]}`);
}

function rowChanges(a: CutflowRow, b: CutflowRow, tolerance: number): string[] {
  const isWeighted = [a, b].some((row) => row.sumw !== row.events || row.sumw2 !== row.events);
  const moved = isWeighted ? firstMovedSum([a.sumw, a.sumw2], [b.sumw, b.sumw2], tolerance) : undefined;
  return [...changedCounts(a, b, ["events", "individual", "nMinusOne"]), ...(moved ? [moved.description] : [])];
}

function histogramChanges(a: Moments, b: Moments, tolerance: number): string[] {
  if (a.sums.length !== b.sums.length) return ["only one is a profile"];
  const binning = (axis: Axis): unknown => (hasFlow(axis) ? axis : axis.type);
  if (!isDeepStrictEqual(a.axes.map(binning), b.axes.map(binning))) return ["the bins differ"];
  const counts = changedCounts(a.metadata, b.metadata, ["entries", "nan"]);
  if (isDeepStrictEqual([a.axes, a.sums], [b.axes, b.sums])) return counts;
  const [first, second] = [a, b].map(sumsByBin);
  const empty = a.sums.map(() => 0);
  const labels = [...new Set([...first.keys(), ...second.keys()])];
  const moves = labels.flatMap((label) => {
    const moved = firstMovedSum(first.get(label) ?? empty, second.get(label) ?? empty, tolerance);
    return moved ? [{ label, ...moved }] : [];
  });
  if (moves.length === 0) return counts;
  const largest = moves.reduce((best, move) => (move.size > best.size ? move : best));
  return [
    ...counts,
    `${moves.length} of ${labels.length} bins moved, most in ${largest.label}: ${largest.description}`,
  ];
}

function sumsByBin({ axes, sums }: Moments): Map<string, number[]> {
  return new Map(binLabels(axes).map((label, bin) => [label, sums.map((sum) => sum[bin])]));
}

/** `a` and `b` are indexed by `CELL`. */
function firstMovedSum(
  a: readonly number[],
  b: readonly number[],
  tolerance: number,
): { size: number; description: string } | undefined {
  for (const [n, before] of a.entries()) {
    const error = n === CELL.sumw ? Math.sqrt(a[CELL.sumw2]) : 0;
    const size = Math.abs(b[n] - before);
    if (size <= tolerance * Math.max(Math.abs(before), Math.abs(b[n]), error)) continue;
    return { size, description: `${SUM_NAMES[n]} ${describeMove(before, b[n])}` };
  }
  return undefined;
}

/** With as many digits as it takes to tell the two apart. */
function describeMove(before: number, after: number): string {
  let digits = 6;
  while (digits < 17 && before.toPrecision(digits) === after.toPrecision(digits)) digits++;
  return `${Number(before.toPrecision(digits))} -> ${Number(after.toPrecision(digits))}`;
}
