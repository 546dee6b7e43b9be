import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { isDeepStrictEqual } from "node:util";
import { readResults } from "../../src/results/read.js";
import { atMost, queryFile, type Settings, TYPICAL_QUERY, type Verdict } from "../comparison.js";
import { median, printTable } from "../figures.js";
import { scratchFile } from "../folders.js";
import { execute, SELGEN_COMMAND } from "../processes.js";
import { sample } from "../samples.js";

const CACHED_EVENTS = 1_000_000;
const THRESHOLDS = [32, 34, 36, 38, 40];
/** A session that never answers is ended, which fails the benchmark. */
const TIMEOUT_MS = 120_000;

/** From saving an edited threshold until `run --watch` says that the new results and page are written. */
export async function watch({ events }: Settings): Promise<Verdict[]> {
  const analysis = scratchFile("watched.sel");
  const text = readFileSync(queryFile(TYPICAL_QUERY), "utf8");
  const cached = Math.min(events, CACHED_EVENTS);
  const run = [SELGEN_COMMAND, "run", analysis, await sample("zlib", events), "--max-events", String(cached)];
  const env = { SELGEN_CACHE: scratchFile("watch-cache") };
  writeFileSync(analysis, text);
  const edits = THRESHOLDS.map((value) => () => writeFileSync(analysis, text.replace("pt > 30", `pt > ${value}`)));
  const seconds = await timeEdits([...run, "--watch", "-o", scratchFile("watched")], env, edits);

  execute(process.execPath, [...run, "--no-report", "--quiet", "-o", scratchFile("unwatched")], env);
  const [live, plain] = await Promise.all(["watched", "unwatched"].map((name) => readResults(scratchFile(name))));
  if (!isDeepStrictEqual(live.datasets.input.variations, plain.datasets.input.variations)) {
    throw new Error("run --watch and a plain run disagree");
  }
  printTable(`Seconds from an edit to new results, ${cached} events`, [
    { median: median(seconds), slowest: Math.max(...seconds) },
  ]);
  return [atMost(`Edit to new results, slowest of ${edits.length}`, Math.max(...seconds), 1, "s")];
}

async function timeEdits(args: string[], env: NodeJS.ProcessEnv, edits: readonly (() => void)[]): Promise<number[]> {
  const session = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
    timeout: TIMEOUT_MS,
  });
  const seconds: number[] = [];
  let savedAt: number | undefined;
  try {
    for await (const line of createInterface({ input: session.stdout })) {
      if (line.startsWith("Updated") && savedAt !== undefined) seconds.push((performance.now() - savedAt) / 1000);
      if (!line.startsWith("Waiting for an edit")) continue;
      if (seconds.length === edits.length) return seconds;
      savedAt = performance.now();
      edits[seconds.length]();
    }
    throw new Error("run --watch ended before it had answered every edit");
  } finally {
    session.kill();
  }
}
