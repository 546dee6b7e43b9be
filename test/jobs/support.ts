import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { writeEvents } from "../support/events.js";
import { withFiles } from "../support/files.js";
import { filesBeneath, selgen } from "../support/project.js";

/** A name with all that a shell or Slurm would interpret. */
export const SERIES = `my 'series' "$(exit)" 100%j;`;

/** A job that meets the marked event waits for as long as the file `hold` exists. */
const LIBRARY = `
import { existsSync, writeFileSync } from "node:fs";
export function gate(event: number): boolean {
  const hold = new URL("hold", import.meta.url);
  if (event !== 1000 || !existsSync(hold)) return true;
  writeFileSync(new URL("held", import.meta.url), "");
  while (existsSync(hold)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return true;
}`;

const ANALYSIS = `
import { gate } from "./gate.ts"
luminosity 100
deduplicate
dataset mc { files "mc-*.root"; xsec 3.7 }
dataset run { data; files "run-*.root"; lumimask "mask.json" }
weight generator: genWeight
vary scale { up: Jet.pt = pt * 1.1; down: Jet.pt = pt * 0.9 }
object jet from Jet { cut hard: pt > 30 }
region jets {
  cut gate: gate(event)
  require jet
  plot pt: jet.pt bins 10 from 0 to 100
  plot blocks: luminosityBlock bins each
  profile ht: sum(jet.pt) over count(jet) bins 3 from 0 to 3
  save kept { event, jet.pt }
}`;

function events(first: number, count: number, isData: boolean) {
  const numbers = Array.from({ length: count }, (_, i) => first + i);
  return {
    "run:uint32": numbers.map(() => 1),
    "luminosityBlock:uint32": numbers.map((n) => Math.floor(n / 50) + 1),
    "event:uint64": numbers,
    "Jet_pt:float32[nJet]": numbers.map((n) => Array.from({ length: n % 3 }, (_, j) => 50 + 40 * Math.sin(n + j))),
    ...(!isData && { "genWeight:float32": numbers.map((n) => Math.exp(8 * Math.sin(n)) * (n % 7 === 0 ? -1 : 1)) }),
  };
}

/** Toy events with signed weights of very different sizes, a lumi mask, duplicates across files, and a skim. */
export async function writeMeasurement(folder: string) {
  withFiles(folder, { "a.sel": ANALYSIS, "gate.ts": LIBRARY, "mask.json": '{ "1": [[1, 2], [4, 9]] }' });
  const files = { "mc-1": [1000, 300], "mc-2": [2000, 100], "mc-3": [0, 0], "run-1": [0, 200], "run-2": [160, 100] };
  for (const [name, [first, count]] of Object.entries(files)) {
    await writeEvents(join(folder, `${name}.root`), events(first, count, name.startsWith("run")), { clusterSize: 40 });
  }
  return folder;
}

export async function succeed(folder: string, ...args: string[]) {
  const outcome = await selgen(folder, ...args);
  expect(outcome.status, outcome.stderr).toBe(0);
  return outcome.stdout;
}

export async function fail(folder: string, ...args: string[]) {
  const outcome = await selgen(folder, ...args);
  expect(outcome.status, outcome.stdout).toBe(1);
  expect(outcome.stderr).not.toContain("bug in selgen");
  return outcome.stderr;
}

interface Job {
  state: string;
  tries: number;
  cause: string | null;
  queueId: string;
  output: string;
  log: string;
}

export async function jobsOf(folder: string): Promise<Job[]> {
  return JSON.parse(await succeed(folder, "jobs", "status", SERIES, "--json")).jobs;
}

export const eventually = <T>(look: () => T) => expect.poll(look, { timeout: 150_000, interval: 300 });

export async function waitForStates(folder: string, states: string) {
  await eventually(async () => (await jobsOf(folder)).map(({ state }) => state).join(" ")).toBe(states);
}

export function expectSameFiles(series: string, local: string) {
  const files = filesBeneath(local);
  expect(filesBeneath(series).filter((file) => !file.startsWith("series/"))).toEqual(files);
  expect(files.filter((file) => !readFileSync(join(series, file)).equals(readFileSync(join(local, file))))).toEqual([]);
}
