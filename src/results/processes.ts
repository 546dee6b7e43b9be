import type { DatasetOutline } from "../runtime/outline.js";
import type { CutflowRow, Histogram, Results, VariationResults } from "./format.js";
import { addMoments, histogramOf, momentsOf } from "./moments.js";

/** Datasets that are drawn and fitted as one: a group, a simulated dataset outside any group, or all data. */
export interface Process {
  readonly name: string;
  readonly title: string;
  readonly kind: DatasetOutline["kind"];
  readonly color?: string;
  readonly magnify?: number;
  readonly datasets: readonly string[];
}

type Member = Pick<DatasetOutline, "name" | "title" | "kind" | "group" | "color" | "magnify">;

/** In written order, without the datasets that did not run. */
export function processesOf(results: Results): Process[] {
  const groups = new Map<string, Member[]>();
  for (const member of membersOf(results)) {
    const key = member.kind === "data" ? "data" : `${member.kind} ${(member.group ?? member).name}`;
    groups.set(key, [...(groups.get(key) ?? []), member]);
  }
  return [...groups.values()].map((members) => {
    const { name, title } = sharedName(members);
    const color = members.find((member) => member.color !== undefined)?.color;
    const magnify = members.find((member) => member.magnify !== undefined)?.magnify;
    return { name, title, kind: members[0].kind, color, magnify, datasets: members.map((member) => member.name) };
  });
}

/** The datasets that ran, in written order. The keys of `results.datasets` are not: JavaScript puts `2018` first. */
export function datasetNames(results: Results): string[] {
  return membersOf(results).map((member) => member.name);
}

function membersOf({ outline, datasets }: Results): Member[] {
  const declared = outline.datasets.filter(({ name }) => Object.hasOwn(datasets, name));
  const others = Object.entries(datasets).filter(([name]) => !declared.some((dataset) => dataset.name === name));
  return [
    ...declared,
    ...others.map(([name, { isData }]): Member => ({ name, title: name, kind: isData ? "data" : "background" })),
  ];
}

function sharedName(members: readonly Member[]): { name: string; title: string } {
  const [first, ...rest] = members.map((member) => member.group ?? member);
  return rest.every(({ name }) => name === first.name) ? first : { name: "data", title: "Data" };
}

export function isBlinded(results: Results, dataset: string, region: string | undefined): boolean {
  return (
    results.datasets[dataset].isData && results.outline.regions.some(({ name, blind }) => name === region && blind)
  );
}

/** A dataset without that variation, as data is, gives its nominal results. */
export function variationOf(results: Results, dataset: string, variation: string): VariationResults {
  const { variations } = results.datasets[dataset];
  return (Object.hasOwn(variations, variation) && variations[variation]) || variations.nominal;
}

export function sumHistograms(
  results: Results,
  datasets: readonly string[],
  key: string,
  variation = "nominal",
): Histogram {
  const terms = datasets.map((dataset) => momentsOf(variationOf(results, dataset, variation), key));
  return histogramOf(terms.reduce(addMoments));
}

export function sumCutflows(
  results: Results,
  datasets: readonly string[],
  region: string,
  variation = "nominal",
): CutflowRow[] {
  const terms = datasets.map((dataset) => variationOf(results, dataset, variation).cutflows[region]);
  return terms.reduce((total, rows) => total.map((row, n) => addRows(row, rows[n])));
}

function addRows(a: CutflowRow, b: CutflowRow): CutflowRow {
  const sum = { ...a };
  for (const field of ["events", "sumw", "sumw2", "individual", "nMinusOne", "undecided"] as const) {
    if (a[field] !== undefined || b[field] !== undefined) sum[field] = (a[field] ?? 0) + (b[field] ?? 0);
  }
  return sum;
}
