import { isDeepStrictEqual } from "node:util";
import { UserError } from "../io/errors.js";
import type { Outline } from "../runtime/outline.js";
import type { DatasetResults, InputFileRecord, Results } from "./format.js";

export interface Run {
  /** Where the results were read from, for messages. */
  readonly location: string;
  readonly results: Results;
}

/** One run's part of a dataset. */
export interface Share extends Run {
  readonly name: string;
  readonly dataset: DatasetResults;
}

/** A file without events counts too: a skim of that kind still carries weight sums. */
export function wasUsed(file: InputFileRecord): boolean {
  return file.entriesRead > 0 || file.entries === 0;
}

export function changedParams(a: Results, b: Results): string[] {
  const [before, after] = [a, b].map(({ params }) => new Map(Object.entries(params)));
  const show = (value: unknown): string => JSON.stringify(value) ?? "absent";
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => !isDeepStrictEqual(before.get(name), after.get(name)))
    .map(
      (name) => `param ${name} is ${show(before.get(name))} in the first and ${show(after.get(name))} in the second`,
    );
}

export function requireSameAnalysis(model: Run, other: Run): void {
  const [a, b] = [model.results.outline, other.results.outline];
  if (a.name !== b.name) refuse(model, other, `they are different analyses, ${a.name} and ${b.name}`);
  if (a.hash !== b.hash) {
    refuse(model, other, `they are different analyses: the text, imports or corrections of ${a.name} changed`);
  }
  const params = changedParams(model.results, other.results);
  if (params.length > 0) refuse(model, other, params.join("; "));
  if (!isDeepStrictEqual(layoutOf(a), layoutOf(b)) || (!b.dataOnly && !isDeepStrictEqual(a.variations, b.variations))) {
    refuse(model, other, "their rows, bins or variations differ");
  }
}

function layoutOf({ regions, histograms }: Outline): unknown {
  return [regions, histograms.map(({ key, kind, axes }) => [key, kind, axes])];
}

/** `shares` are those of one dataset. */
export function requireAddable(shares: readonly Share[]): void {
  const [first] = shares;
  const readers = new Map<string, { share: Share; path: string }>();
  for (const share of shares) {
    const { name, dataset } = share;
    if (dataset.isData !== first.dataset.isData) refuse(first, share, `dataset ${name} is data in only one of them`);
    if (dataset.lumimask !== first.dataset.lumimask) refuse(first, share, `dataset ${name} has different lumi masks`);
    if (!dataset.normalisation !== !first.dataset.normalisation) {
      refuse(first, share, `dataset ${name} is scaled in only one of them`);
    }
    for (const { identity, path } of dataset.files.filter(wasUsed)) {
      const earlier = readers.get(identity);
      if (earlier && earlier.share !== share) {
        const file = earlier.path === path ? path : `${earlier.path}, of which ${path} is a copy`;
        refuse(earlier.share, share, `their files overlap: in dataset ${name}, both read ${file}`);
      }
      readers.set(identity, { share, path });
    }
  }
}

/** Results do not list their events, so duplicates between two runs cannot be found any more. */
export function requireOneDataRun(runs: readonly Run[]): void {
  const hasData = ({ results }: Run): boolean =>
    Object.values(results.datasets).some(({ isData, eventsRead }) => isData && eventsRead > 0);
  const [first, second] = runs.filter(hasData);
  if (second === undefined) return;
  refuse(
    first,
    second,
    "the analysis removes duplicates, but an event in both runs would count twice. " +
      "Run all data together (`selgen jobs` can split it), or pass --assume-distinct if the runs share no event.",
  );
}

function refuse(a: Run, b: Run, reason: string): never {
  throw new UserError(`cannot merge ${a.location} and ${b.location}: ${reason}`);
}
