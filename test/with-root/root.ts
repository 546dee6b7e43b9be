import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { packageFile } from "../../src/io/package-files.js";

const { ROOTSYS, PATH } = process.env;
const env = ROOTSYS ? { ...process.env, PATH: `${join(ROOTSYS, "bin")}${delimiter}${PATH}` } : process.env;

/** Guard tests with `describe.skipIf(!hasRoot)`. With ROOTSYS set, a ROOT that does not start is a failure. */
export const hasRoot = Boolean(ROOTSYS);

if (!hasRoot) console.warn("Skipping the tests with ROOT itself: set ROOTSYS to the folder of ROOT 6.40.");

/** ROOT reports most faults without failing, so any complaint fails here. */
export function rootProgram(cwd: string, program: string, ...args: string[]) {
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  if (status !== 0 || /\b(error|warning|fatal)\b/i.test(stderr)) throw new Error(`${program}: ${error ?? stderr}`);
  return stdout;
}

export function macro(cwd: string, name: string, ...args: string[]) {
  const call = `${packageFile("test", "with-root", "macros", `${name}.C`)}(${args.map((arg) => JSON.stringify(arg))})`;
  return rootProgram(cwd, "root", "-l", "-b", "-q", "-n", call);
}
