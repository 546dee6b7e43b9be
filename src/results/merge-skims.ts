import { constants, existsSync } from "node:fs";
import { copyFile, mkdir, readdir } from "node:fs/promises";
import { dirname, extname, join, relative } from "node:path";
import { UserError } from "../io/errors.js";
import type { Run } from "./merge-checks.js";
import { resultsFolder } from "./read.js";

const SKIMS = "skims";

/**
 * Copies the skims of all runs into `folder`. Each carries its own weight sums, so together they are a valid dataset.
 * Where two have one name, the later gets `.2`, `.3` and so on before its extension.
 */
export async function collectSkims(
  runs: readonly Run[],
  folder: string,
  warn: (message: string) => void,
): Promise<void> {
  for (const { location, results } of runs) {
    if (results.outline.skims.length === 0) continue;
    const source = join(resultsFolder(location), SKIMS);
    if (!existsSync(source)) {
      warn(`there is no ${source}, so the merged skims lack that run's events`);
      continue;
    }
    for (const entry of await readdir(source, { recursive: true, withFileTypes: true })) {
      if (entry.isDirectory()) continue;
      const path = join(entry.parentPath, entry.name);
      await copySkim(path, unusedPath(join(folder, SKIMS, relative(source, path))));
    }
  }
}

async function copySkim(from: string, to: string): Promise<void> {
  try {
    await mkdir(dirname(to), { recursive: true });
    await copyFile(from, to, constants.COPYFILE_FICLONE);
  } catch (error) {
    throw new UserError(`cannot copy the skim ${from}: ${(error as NodeJS.ErrnoException).code}`);
  }
}

function unusedPath(path: string): string {
  const extension = extname(path);
  let candidate = path;
  for (let n = 2; existsSync(candidate); n++)
    candidate = `${path.slice(0, path.length - extension.length)}.${n}${extension}`;
  return candidate;
}
