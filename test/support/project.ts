import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { packageFile } from "../../src/io/package-files.js";
import { type BuildOptions, buildAnalysis } from "../../src/project/build.js";
import { scratchFolders } from "./scratch.js";

/** Like `scratchFolders`, with a private cache. The function it returns makes a folder that holds the given texts. */
export function projectFolders() {
  const scratch = scratchFolders();
  process.env.SELGEN_CACHE = scratch();
  return (files: Record<string, string> = {}) => {
    const folder = scratch();
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return folder;
  };
}

/** Saves `text` as `a.sel` in the folder, and compiles and loads it as `selgen run` does. */
export async function builtAnalysis(folder: string, text: string, options: BuildOptions = {}) {
  writeFileSync(join(folder, "a.sel"), text);
  const { built, diagnostics } = await buildAnalysis(join(folder, "a.sel"), options);
  if (!built) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return built.analysis;
}

export function filesBeneath(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => relative(folder, join(entry.parentPath, entry.name))).sort();
}

/** Starts the built command, which `npm test` makes first. */
export function startSelgen(cwd: string, args: string[], nodeOptions: string[] = []) {
  const child = spawn(process.execPath, [...nodeOptions, packageFile("dist", "selgen.js"), ...args], { cwd });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = new Promise<typeof output & { status: number | null; signal: string | null }>((resolve) => {
    child.on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, output, ended };
}

export const selgen = (cwd: string, ...args: string[]) => startSelgen(cwd, args).ended;
