import { UserError } from "../../io/errors.js";
import type { HistogramOutline } from "../../runtime/outline.js";
import type { Axis, Results } from "../format.js";
import { withCut } from "../plot-labels.js";
import { isBlinded, type Process, processesOf, sumHistograms } from "../processes.js";
import { type Binning, binningOf, chooseHistograms, type Warn } from "./channels.js";
import { type Nuisance, nuisancesOf, type Shift, type Treatment } from "./nuisances.js";

/** A binned model, as both formats need it. All its names are identifiers. */
export interface FitModel {
  readonly name: string;
  readonly channels: readonly Channel[];
  readonly mcStats: boolean;
}

export interface Channel {
  readonly name: string;
  readonly title: string;
  readonly axis: Axis;
  readonly observed: readonly number[];
  /** The observation is the prediction, not data. */
  readonly isAsimov: boolean;
  /** Signals first. */
  readonly samples: readonly Sample[];
}

export interface Sample {
  readonly name: string;
  readonly isSignal: boolean;
  readonly values: readonly number[];
  readonly variances: readonly number[];
  readonly entries: number;
  /** By nuisance, for those that move this sample. */
  readonly shifts: ReadonlyMap<string, Shift>;
}

export interface ModelOptions {
  readonly histograms: readonly string[];
  readonly signals: readonly string[];
  readonly treatments: ReadonlyMap<string, Treatment>;
  readonly mcStats: boolean;
  readonly asimov: boolean;
  readonly fold: boolean;
  readonly warn: Warn;
}

/** What is the same for all samples of a channel. */
interface Context {
  readonly results: Results;
  readonly key: string;
  readonly binning: Binning;
  readonly nuisances: readonly Nuisance[];
  readonly warn: Warn;
}

/** Words of the datacard, and the names of the signal strength. */
const RESERVED = ["data_obs", "bin", "process", "rate", "shapes", "observation", "nuisance", "r", "mu"];

/** Combine interpolates the logarithm of a yield, so a variation that leaves none keeps this share of the nominal. */
const LEAST_SHARE = 1e-3;

export function total(bins: readonly number[]): number {
  return bins.reduce((sum, value) => sum + value, 0);
}

export function buildModel(results: Results, options: ModelOptions): FitModel {
  const { warn } = options;
  if (results.partial !== undefined) warn(`the results are partial: ${results.partial}`);
  const histograms = chooseHistograms(results.outline, options.histograms, warn);
  const processes = withIdentifiers(simulatedProcesses(results, options));
  const nuisances = withIdentifiers(nuisancesOf(results.outline.variations, options.treatments, warn));
  const channels = withIdentifiers(histograms.map((histogram) => ({ name: histogram.key, histogram }))).map(
    ({ name, histogram }): Channel => {
      const { key, style } = histogram;
      const title = withCut(histogram.title, histogram);
      const { axes } = sumHistograms(results, processes[0].datasets, key);
      const context = { results, key, nuisances, warn, binning: binningOf(axes, options.fold || style.fold === true) };
      const samples = processes.flatMap((process) => sampleOf(process, context) ?? []);
      if (samples.length === 0) throw new UserError(`${key} holds no simulated event, so it cannot be fitted`);
      const data = options.asimov ? undefined : observedData(histogram, context);
      checkPrediction(samples, data, context);
      const observed = data ?? prediction(samples);
      return { name, title, axis: context.binning.axis, observed, isAsimov: data === undefined, samples };
    },
  );
  if (!channels.some(({ samples }) => samples[0].isSignal)) throw new UserError("the signal is empty in every channel");
  return { name: withIdentifiers([{ name: results.analysis }])[0].name, channels, mcStats: options.mcStats };
}

function withIdentifiers<T extends { name: string }>(items: readonly T[]): T[] {
  const taken = new Set(RESERVED);
  return items.map((item) => {
    const stem = item.name.replace(/\W+/g, "_").replace(/^(?![A-Za-z])/, "x");
    let name = stem;
    for (let n = 2; taken.has(name); n++) name = `${stem}_${n}`;
    taken.add(name);
    return { ...item, name };
  });
}

/** Signals first. Choosing among the declared signals leaves the others out. */
function simulatedProcesses(results: Results, { signals, warn }: ModelOptions): Process[] {
  const simulated = processesOf(results).filter(({ kind }) => kind !== "data");
  if (simulated.length === 0) throw new UserError("the results hold no simulation, so there is no model to export");
  const names = simulated.map(({ name }) => name);
  const unknown = signals.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UserError(`--signal: there is no process ${unknown}. There are: ${names.join(", ")}`);
  const chosen = simulated.filter(({ name, kind }) =>
    signals.length > 0 ? signals.includes(name) : kind === "signal",
  );
  if (chosen.length === 0) {
    warn(`no dataset is a signal and no --signal was given, so ${names[0]} is taken as the signal`);
    chosen.push(simulated[0]);
  }
  const backgrounds = simulated.filter((process) => process.kind === "background" && !chosen.includes(process));
  return [...chosen.map((process): Process => ({ ...process, kind: "signal" })), ...backgrounds];
}

function sampleOf(process: Process, context: Context): Sample | undefined {
  const { results, key, binning, warn } = context;
  const { storage, metadata } = sumHistograms(results, process.datasets, key);
  const nominal = binning.project(storage.values);
  const values = withoutNegatives(nominal, process.name, context);
  const dropped = Number(binning.dropped(storage.values).toPrecision(4));
  if (dropped !== 0) warn(`${key}: ${process.name} has ${dropped} in flow bins, which are left out (see --fold)`);
  if (total(values) === 0) {
    warn(`${key}: ${process.name} is empty and is left out of this channel`);
    return undefined;
  }
  const binsOf = (variation: string): number[] =>
    binning.project(sumHistograms(results, process.datasets, key, variation).storage.values);
  const shifts = new Map<string, Shift>();
  for (const { name, shift } of context.nuisances) {
    const { up, down } = shift(nominal, binsOf);
    if (nominal.every((value, bin) => up[bin] === value && down[bin] === value)) continue;
    const side = (bins: number[], direction: string): number[] =>
      usableVariation(bins, nominal, `${process.name} with ${name} ${direction}`, context);
    shifts.set(name, { up: side(up, "up"), down: side(down, "down") });
  }
  const variances = binning.project(storage.variances);
  return {
    name: process.name,
    isSignal: process.kind === "signal",
    values,
    variances,
    entries: metadata.entries,
    shifts,
  };
}

function usableVariation(
  bins: readonly number[],
  nominal: readonly number[],
  what: string,
  context: Context,
): number[] {
  // Bins that are negative in the nominal too have been reported already.
  const unreported = bins.map((value, bin) => (nominal[bin] < 0 ? Math.max(0, value) : value));
  const values = withoutNegatives(unreported, what, context);
  if (total(values) > 0) return values;
  context.warn(`${context.key}: ${what} is empty, and is set to ${LEAST_SHARE} of the nominal`);
  return nominal.map((value) => Math.max(0, value) * LEAST_SHARE);
}

function withoutNegatives(bins: readonly number[], what: string, { key, binning, warn }: Context): number[] {
  const negative = binning.labels.filter((_, bin) => bins[bin] < 0);
  if (negative.length > 0) warn(`${key}: ${what} is negative, and is set to 0, in ${listBins(negative)}`);
  return bins.map((value) => Math.max(0, value));
}

function observedData({ region }: HistogramOutline, context: Context): number[] | undefined {
  const { results, key, binning, warn } = context;
  const data = processesOf(results).find(({ kind }) => kind === "data");
  if (data && !isBlinded(results, data.datasets[0], region)) {
    return withoutNegatives(
      binning.project(sumHistograms(results, data.datasets, key).storage.values),
      "data",
      context,
    );
  }
  warn(`${key}: ${data ? "the region is blinded" : "there is no data"}, so the observation is the prediction (Asimov)`);
  return undefined;
}

/** The sum of the backgrounds, or of the signals where there is no background. */
function prediction(samples: readonly Sample[]): number[] {
  const backgrounds = samples.filter((sample) => !sample.isSignal);
  const terms = backgrounds.length > 0 ? backgrounds : samples;
  return terms[0].values.map((_, bin) => total(terms.map((sample) => sample.values[bin])));
}

function checkPrediction(
  samples: readonly Sample[],
  data: number[] | undefined,
  { key, binning, warn }: Context,
): void {
  if (samples.every((sample) => sample.isSignal)) warn(`${key}: there is no background`);
  const predicted = prediction(samples);
  const empty = binning.labels.filter((_, bin) => predicted[bin] === 0);
  if (empty.length > 0)
    warn(`${key}: the prediction is empty in ${listBins(empty)}; wider bins make a fit more stable`);
  const unexplained = binning.labels.filter(
    (_, bin) => data?.[bin] && samples.every(({ values }) => values[bin] === 0),
  );
  if (unexplained.length > 0)
    warn(`${key}: no process can explain the data in ${listBins(unexplained)}; a fit will fail`);
}

function listBins(labels: readonly string[]): string {
  const more = labels.length > 5 ? ` and ${labels.length - 5} more` : "";
  return `${labels.length === 1 ? "bin" : "bins"} ${labels.slice(0, 5).join(", ")}${more}`;
}
