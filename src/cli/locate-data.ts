import { expandLocations } from "../io/locations.js";
import { printWarning } from "./diagnostics.js";

export const DATA_HELP = "files, patterns, folders, .txt lists or URLs";

/** The files that a command line names. */
export async function locateData(entries: readonly string[]): Promise<string[]> {
  const { locations, warnings } = await expandLocations(entries, process.cwd());
  for (const warning of warnings) printWarning(warning);
  return locations;
}
