import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../../io/errors.js";
import { type StoredHistogram, writeHistogramFile } from "../../io/root/write/histogram-file.js";
import { rootLatex } from "../markup/root-latex.js";
import { storedAxis } from "../root-histograms.js";
import { alignedLines, type Column } from "../text-table.js";
import { type Channel, type FitModel, total } from "./model.js";

const DATACARD = "datacard.txt";
const SHAPES = "shapes.root";
const RULE = "-".repeat(40);

/** Below this many effective events in a bin, each process gets its own Poisson parameter. */
const MC_STATS_THRESHOLD = 10;

/** Writes a CMS Combine datacard and its shapes file, and gives their names. */
export async function writeCombine(model: FitModel, folder: string): Promise<string[]> {
  await writeHistogramFile(join(folder, SHAPES), model.channels.flatMap(shapesOf));
  await writeFile(join(folder, DATACARD), datacard(model));
  return [DATACARD, SHAPES];
}

function datacard({ name, channels, mcStats }: FitModel): string {
  const samples = channels.flatMap((channel) =>
    channel.samples.map((sample) => ({ channel: channel.name, ...sample })),
  );
  const namesOf = (isSignal: boolean): string[] => [
    ...new Set(samples.filter((sample) => sample.isSignal === isSignal).map((sample) => sample.name)),
  ];
  const signals = namesOf(true);
  const processes = [...signals, ...namesOf(false)];
  const nuisances = [...new Set(samples.flatMap((sample) => [...sample.shifts.keys()]))];
  const observations = alignedLines([
    column("bin", "observation"),
    ...channels.map((channel) => column(channel.name, total(channel.observed))),
  ]);
  const [bins, names, numbers, rates, ...effects] = alignedLines([
    column("bin", "process", "process", "rate", ...nuisances.map((nuisance) => `${nuisance} shape`)),
    ...samples.map((sample) => {
      const number = processes.indexOf(sample.name) - signals.length + 1;
      const moved = nuisances.map((nuisance) => (sample.shifts.has(nuisance) ? 1 : "-"));
      return column(sample.channel, sample.name, number, total(sample.values), ...moved);
    }),
  ]);
  return [
    `# ${name}, written by selgen`,
    ...channels
      .filter((channel) => channel.isAsimov)
      .map((channel) => `# The observation in ${channel.name} is not data but the prediction.`),
    ...[`imax ${channels.length}`, `jmax ${processes.length - 1}`, `kmax ${nuisances.length}`, RULE],
    ...[`shapes * * ${SHAPES} $CHANNEL/$PROCESS $CHANNEL/$PROCESS_$SYSTEMATIC`, RULE],
    ...[...observations, RULE],
    ...[bins, names, numbers, rates, RULE],
    ...effects,
    ...(mcStats ? [`* autoMCStats ${MC_STATS_THRESHOLD}`] : []),
    "",
  ].join("\n");
}

function column(heading: string, ...cells: (string | number)[]): Column {
  return { heading, align: "left", cells: cells.map(String) };
}

function shapesOf({ name: channel, title, axis, observed, samples }: Channel): StoredHistogram[] {
  const taken = new Set<string>();
  const axes = [storedAxis(axis, rootLatex(title))];
  const shape = (
    name: string,
    values: readonly number[],
    variances: readonly number[],
    entries: number,
  ): StoredHistogram => {
    if (taken.has(name)) throw new UserError(`two shapes would be called ${name}: rename a dataset or a variation`);
    taken.add(name);
    return { path: [channel, name], title: name, axes, entries, sumw: [0, ...values, 0], sumw2: [0, ...variances, 0] };
  };
  return [
    shape("data_obs", observed, observed, total(observed)),
    ...samples.flatMap(({ name, values, variances, entries, shifts }) => [
      shape(name, values, variances, entries),
      ...[...shifts].flatMap(([nuisance, { up, down }]) => [
        shape(`${name}_${nuisance}Up`, up, variances, entries),
        shape(`${name}_${nuisance}Down`, down, variances, entries),
      ]),
    ]),
  ];
}
