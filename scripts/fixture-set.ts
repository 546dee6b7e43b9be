import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { globSync } from "tinyglobby";
import { packageFile } from "../src/io/package-files.js";
import { digestOf } from "../src/jobs/files.js";
import { writeToySample } from "../src/toy/toy-sample.js";

// A set holds one of everything that selgen stores, made from toy events. It needs `npm run build`.

export const FIXTURE_SETS = packageFile("test", "fixtures", "formats");

const ANALYSIS = "everything.sel";
const EVENTS = 40;
const FORMER_INSTALLATION = "/former/selgen/dist";
const LEFT_OUT = [
  "{generated,results}/.selgen-files.json",
  "results/{cutflow.*,histograms.root}",
  "series/series/{logs,local,lock}",
  "series/series/jobs/*/*.checked",
];

function selgen(folder: string, ...args: string[]): string {
  return execFileSync(process.execPath, [packageFile("dist", "selgen.js"), ...args], {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
  });
}

function edit(path: string, change: (text: string) => string): void {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

/** What a set would tell of the machine, and what stands for it. */
function placeholders(folder: string): [actual: string, placeholder: string][] {
  return [
    [realpathSync(folder), "<set>"],
    [process.execPath, "<node>"],
    [packageFile("dist"), "<dist>"],
  ];
}

function substitute(folder: string, pairs: readonly (readonly string[])[]): void {
  for (const path of globSync("**/*.{json,sh}", { cwd: folder, absolute: true, followSymbolicLinks: false })) {
    edit(path, (text) => pairs.reduce((changed, [from, to]) => changed.replaceAll(from, to), text));
  }
}

function installSelgen(folder: string): void {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packageFile(), join(folder, "node_modules", "selgen"));
}

/**
 * The jobs' outputs hold the digest of the frozen analysis, so it has to lose this machine's paths before they run. It
 * then names an installation that does not exist, as a series does once selgen has been upgraded elsewhere.
 */
function makeBundlePortable(series: string): void {
  const bundle = join(series, "analysis.mjs");
  const before = digestOf(readFileSync(bundle));
  edit(bundle, (text) =>
    text
      .replaceAll(pathToFileURL(packageFile("dist")).href, `file://${FORMER_INSTALLATION}`)
      .replace(/"file:[^"]*\/"/g, '"file:///analysis/"'),
  );
  edit(join(series, "series.json"), (text) =>
    text.replace(before, digestOf(readFileSync(bundle))).replaceAll(packageFile("dist"), FORMER_INSTALLATION),
  );
}

/** One job has run and one has not, so that both old outputs and old plans get used. */
async function writeSeries(folder: string): Promise<void> {
  selgen(folder, "jobs", "setup", ANALYSIS, "-o", "series", "--jobs", "2", "--backend", "local", "--study");
  makeBundlePortable(join(folder, "series", "series"));
  selgen(folder, "jobs", "submit", "series", "1");
  const firstJob = (): { state: string; cause?: string } =>
    JSON.parse(selgen(folder, "jobs", "status", "series", "--json")).jobs[0];
  for (let job = firstJob(); job.state !== "ok"; job = firstJob()) {
    if (job.state === "failed") throw new Error(`the first job failed: ${job.cause}`);
    await setTimeout(300);
  }
}

export async function writeFixtureSet(folder: string): Promise<void> {
  cpSync(join(FIXTURE_SETS, "source"), folder, { recursive: true });
  installSelgen(folder);
  await writeToySample(join(folder, "top.root"), { process: "topPair", events: EVENTS });
  await writeToySample(join(folder, "data.parquet"), { process: "data", events: EVENTS });
  writeFileSync(join(folder, "schema.json"), selgen(folder, "inspect", "top.root", "--json"));
  selgen(folder, "compile", ANALYSIS, "-o", "generated");
  selgen(folder, "run", ANALYSIS, "-o", "results", "--study", "--no-report");
  await writeSeries(folder);
  rmSync(join(folder, "node_modules"), { recursive: true });
  const leftOut = globSync(LEFT_OUT, { cwd: folder, dot: true, onlyFiles: false, expandDirectories: false });
  for (const path of leftOut) rmSync(join(folder, path), { recursive: true });
  substitute(folder, placeholders(folder));
}

/** Copies a set to where it can be used, as if it had been made there. */
export function unpackFixtureSet(set: string, folder: string): void {
  cpSync(set, folder, { recursive: true });
  substitute(
    folder,
    placeholders(folder).map((pair) => pair.toReversed()),
  );
  installSelgen(folder);
}
