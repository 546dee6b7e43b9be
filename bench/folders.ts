import { packageFile } from "../src/io/package-files.js";

/** Samples, which are kept from one run to the next. */
export function dataFile(...parts: string[]): string {
  return packageFile("bench", "data", ...parts);
}

/** Compiled code and outputs, which each run starts afresh. It lies within the package, where `selgen` resolves. */
export function scratchFile(...parts: string[]): string {
  return dataFile("scratch", ...parts);
}
