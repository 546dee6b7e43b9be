import { execFileSync } from "node:child_process";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { packageFile } from "../src/io/package-files.js";
import type { Outcome } from "./contenders/outcome.js";
import { scratchFile } from "./folders.js";

export const SELGEN_COMMAND = packageFile("dist", "selgen.js");

/** One measurement, in a process of its own. */
export type Trial = () => Outcome;

/** Gives what the program prints. Its errors go to the terminal. */
export function execute(program: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string {
  return execFileSync(program, args, {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

const bundles = new Map<string, string>();

/** Makes TypeScript plain JavaScript, so that no loader adds to its time or memory, and `selgen` is the built package. */
function bundled(entry: string): string {
  const known = bundles.get(entry);
  if (known) return known;
  const outfile = scratchFile("bundles", `${bundles.size}-${basename(entry, ".ts")}.mjs`);
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: "external",
    tsconfigRaw: "{}",
    platform: "node",
    format: "esm",
  });
  bundles.set(entry, outfile);
  return outfile;
}

export function contender(name: "selgen" | "inflate" | "duckdb", args: string[], env?: NodeJS.ProcessEnv): Trial {
  const script = bundled(packageFile("bench", "contenders", `${name}.ts`));
  return () => JSON.parse(execute(process.execPath, [script, ...args], env));
}

const modules = new Map<string, string>();

/** Compiles an analysis once, against the first file that it is run on, and gives its module's URL. */
function compiled(analysis: string, file: string): string {
  const known = modules.get(analysis);
  if (known) return known;
  const folder = ["generated", basename(analysis, ".sel")];
  execute(process.execPath, [SELGEN_COMMAND, "compile", analysis, "--input", file, "-o", scratchFile(...folder)]);
  const url = pathToFileURL(bundled(scratchFile(...folder, "index.ts"))).href;
  modules.set(analysis, url);
  return url;
}

export function selgen(analysis: string, file: string, { threads = 1, codecs = "system" } = {}): Trial {
  return contender("selgen", [compiled(analysis, file), file, String(threads)], { SELGEN_CODECS: codecs });
}

/** The fastest outcome of each trial. They take turns, so that a busy spell of the machine does not fall on one alone. */
export function fastest(trials: readonly Trial[], repeats: number): Outcome[] {
  const rounds = Array.from({ length: repeats }, () => trials.map((trial) => trial()));
  return rounds.reduce((best, round) => best.map((one, i) => (round[i].seconds < one.seconds ? round[i] : one)));
}
