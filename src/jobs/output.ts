import { readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { messageOf, UserError } from "../io/errors.js";
import { selgenVersion } from "../io/package-files.js";
import { writeFileAside } from "../io/write-aside.js";
import { Totals } from "../runtime/run/totals.js";
import { digestOf, digestOfFile, readIfPresent } from "./files.js";
import { readUnits, SERIES_FORMAT, type Series, type Try } from "./series.js";

/** An output file is the digest of all that follows, a line of JSON with this header, then the job's `Totals`. */
interface Header {
  readonly format: typeof SERIES_FORMAT;
  readonly series: string;
  readonly bundleDigest: string;
  /** The release that ran the job. */
  readonly selgen: string;
  readonly seconds: number;
  readonly skimParts: readonly { readonly file: string; readonly digest: string }[];
}

export type OutputCheck = { readonly seconds: number } | { readonly fault: string };

class OutputFault extends UserError {}

const DIGEST_LINE_LENGTH = 65;
const LINE_FEED = 10;

export async function writeJobOutput(series: Series, attempt: Try, totals: Totals, seconds: number): Promise<void> {
  const { paths, manifest } = series;
  const skimParts: Header["skimParts"][number][] = [];
  for (const { file } of totals.units.flatMap((record) => record.skimParts)) {
    skimParts.push({ file, digest: await digestOfFile(join(paths.try(attempt, "skims"), file)) });
  }
  const origin = { series: manifest.id, bundleDigest: manifest.bundleDigest, selgen: selgenVersion };
  const header: Header = { format: SERIES_FORMAT, ...origin, seconds, skimParts };
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), totals.toBytes()]);
  await writeFileAside(paths.try(attempt, "output"), Buffer.concat([Buffer.from(`${digestOf(body)}\n`), body]));
}

/** Throws unless the file is whole, comes from this job of this series, and covers exactly the job's entries. */
export async function readJobOutput(series: Series, attempt: Try): Promise<{ header: Header; totals: Totals }> {
  const path = series.paths.try(attempt, "output");
  const bytes = await readFile(path);
  const body = bytes.subarray(DIGEST_LINE_LENGTH);
  if (bytes.toString("latin1", 0, DIGEST_LINE_LENGTH) !== `${digestOf(body)}\n`) {
    throw new OutputFault(`the output is truncated or damaged: ${path}`);
  }
  const headerEnd = body.indexOf(LINE_FEED);
  const header: Header = JSON.parse(body.toString("utf8", 0, headerEnd));
  if (header.series !== series.manifest.id || header.bundleDigest !== series.manifest.bundleDigest) {
    throw new OutputFault(`the output comes from another series or analysis: ${path}`);
  }
  const totals = Totals.fromBytes(body.subarray(headerEnd + 1));
  const covered = totals.units
    .toSorted((a, b) => a.index - b.index)
    .map(({ index, start, entries }) => [index, start, entries]);
  const assigned = (await readUnits(series, attempt.job)).map(({ index, start, stop }) => [index, start, stop - start]);
  if (!isDeepStrictEqual(covered, assigned))
    throw new OutputFault(`the output does not cover this job's entries: ${path}`);
  return { header, totals };
}

/** Checks an output and its skim parts. They can be large, so a success is remembered for as long as no file changes. */
export async function checkJobOutput(series: Series, attempt: Try): Promise<OutputCheck> {
  const memo = series.paths.try(attempt, "checked");
  const stamp = fileStamp(series, attempt);
  const [checkedStamp, seconds] = readIfPresent(memo)?.split(" ") ?? [];
  if (checkedStamp === stamp) return { seconds: Number(seconds) };
  try {
    const { header } = await readJobOutput(series, attempt);
    for (const { file, digest } of header.skimParts) {
      const path = join(series.paths.try(attempt, "skims"), file);
      const found = await digestOfFile(path).catch(messageOf);
      if (found !== digest) throw new OutputFault(`a part of a skim is missing, truncated or damaged: ${path}`);
    }
    // Whoever may only read the series checks it again next time.
    await writeFileAside(memo, `${stamp} ${header.seconds}`).catch(() => {});
    return { seconds: header.seconds };
  } catch (error) {
    if (error instanceof OutputFault) return { fault: error.message };
    throw error;
  }
}

function fileStamp({ paths }: Series, attempt: Try): string {
  const skims = paths.try(attempt, "skims");
  const parts = statSync(skims, { throwIfNoEntry: false }) ? readdirSync(skims).sort() : [];
  const stamps = [paths.try(attempt, "output"), ...parts.map((file) => join(skims, file))].map((path) => {
    const status = statSync(path, { throwIfNoEntry: false });
    return [path, status?.size, status?.mtimeMs, status?.ctimeMs];
  });
  return digestOf(JSON.stringify(stamps));
}
