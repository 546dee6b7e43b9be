import { join } from "node:path";
import { dataMixture, type SimulatedProcess } from "../toy/processes.js";
import { writeToySample } from "../toy/toy-sample.js";
import { quoted } from "./spelling.js";

interface StarterDataset {
  readonly name: string;
  readonly title: string;
  readonly settings: string;
}

const DATA_EVENTS = 10_000;
const EVENTS_PER_INVERSE_PB = 1000;
const TITLES = new Map<SimulatedProcess, string>([
  ["drellYan", "Z + jets"],
  ["topPair", "t#bar{t}"],
  ["wJets", "W + jets"],
  ["qcd", "QCD"],
]);

const SAMPLES = [
  { process: "data", events: DATA_EVENTS, title: "Toy data", setting: "data" } as const,
  ...dataMixture.map(([process, share]) => ({
    process,
    events: Math.round(1.5 * share * DATA_EVENTS),
    title: TITLES.get(process) ?? process,
    setting: `xsec ${Math.round(share * EVENTS_PER_INVERSE_PB)}`,
  })),
].map((sample) => ({ ...sample, file: `toy/${sample.process}.root` }));

/** The toy events of a project that was given no input. Paths are relative to the project. */
export const toyProject = {
  files: SAMPLES.map(({ file }) => file),
  /** The one that the analysis is fitted to. */
  simulation: SAMPLES[1].file,
  luminosity: DATA_EVENTS / EVENTS_PER_INVERSE_PB,
  datasets: SAMPLES.map(
    ({ process, title, file, setting }): StarterDataset => ({
      name: process,
      title: quoted(title),
      settings: `files ${quoted(file)}; ${setting}`,
    }),
  ),
  async write(folder: string): Promise<void> {
    for (const { file, process, events } of SAMPLES) await writeToySample(join(folder, file), { process, events });
  },
};
