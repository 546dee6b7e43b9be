import type { Results } from "../../results/format.js";
import { literal } from "../../results/markup/markup.js";
import { isBlinded, type Process, processesOf } from "../../results/processes.js";
import { seriesColor, signalColor } from "../draw/colors.js";
import { INK } from "../draw/scene.js";

/** A process as it is drawn. `title` is markup. */
export interface Sample extends Process {
  readonly color: string;
}

/** The results, sorted into what plots need of them. */
export interface Samples {
  readonly results: Results;
  readonly data?: Sample;
  readonly backgrounds: readonly Sample[];
  readonly signals: readonly Sample[];
  /** The backgrounds together or, without any, the signals. */
  readonly prediction?: Sample;
  /** The files came from the command line, so there is one dataset and nobody has named it. */
  readonly unnamed: boolean;
  /** Each source of systematic uncertainty with its variations. */
  readonly sources: ReadonlyMap<string, readonly { readonly name: string; readonly member: string }[]>;
}

export function samplesOf(results: Results): Samples {
  const processes = processesOf(results);
  const unnamed = !results.outline.datasets.some(({ name }) => Object.hasOwn(results.datasets, name));
  const all = processes.map((process) => ({
    ...process,
    title: process.kind === "data" && unnamed ? "Data" : titleOf(process),
    color: process.color?.toLowerCase() ?? defaultColor(process, processes),
  }));
  const backgrounds = all.filter(({ kind }) => kind === "background");
  const signals = all.filter(({ kind }) => kind === "signal");
  const prediction =
    backgrounds.length === 0
      ? together(signals, "All signals")
      : together(backgrounds, signals.length > 0 ? "Total background" : "Total simulation");
  const data = all.find(({ kind }) => kind === "data");
  return { results, data, backgrounds, signals, prediction, unnamed, sources: sourcesIn(results) };
}

function defaultColor(process: Process, all: readonly Process[]): string {
  if (process.kind === "data") return INK;
  const peers = all.filter(({ kind }) => kind === process.kind);
  if (process.kind === "signal") return signalColor(peers.indexOf(process));
  const free = peers
    .map((_, index) => seriesColor(index, peers.length))
    .filter((one) => all.every(({ color }) => color !== one));
  return free[peers.filter(({ color }) => color === undefined).indexOf(process)] ?? INK;
}

/** A title is markup, unless it is only the name standing in for one. */
export function titleOf({ name, title }: { readonly name: string; readonly title: string }): string {
  return title === name ? literal(name) : title;
}

function together(samples: readonly Sample[], title: string): Sample | undefined {
  if (samples.length <= 1) return samples[0];
  return {
    ...samples[0],
    name: title,
    title,
    magnify: undefined,
    datasets: samples.flatMap(({ datasets }) => datasets),
  };
}

function sourcesIn({ outline, datasets }: Results): Samples["sources"] {
  const sources = new Map<string, { name: string; member: string }[]>();
  for (const variation of outline.variations) {
    if (!Object.values(datasets).some(({ variations }) => Object.hasOwn(variations, variation.name))) continue;
    sources.set(variation.source, [...(sources.get(variation.source) ?? []), variation]);
  }
  return sources;
}

/** The data, unless the region is blinded. */
export function visibleData({ data, results }: Samples, region: string | undefined): Sample | undefined {
  return data && !isBlinded(results, data.datasets[0], region) ? data : undefined;
}

/** Data, the prediction and each signal: what plots show side by side when they cannot stack. */
export function comparedSamples(samples: Samples, region: string | undefined): Sample[] {
  const background = samples.backgrounds.length > 0 ? samples.prediction : undefined;
  return [visibleData(samples, region), background, ...samples.signals].filter((sample) => sample !== undefined);
}
