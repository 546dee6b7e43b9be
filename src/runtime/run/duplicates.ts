import { BadFileError } from "../../io/errors.js";
import { EventIndex, isDuplicate } from "../../io/event-index.js";
import { isGoodLumi } from "./lumi-mask.js";
import type { SurveyContext, SurveyedDataset, SurveyedFile } from "./survey.js";

interface DuplicateSearch {
  /** A bit for each entry of the files that hold duplicates. */
  readonly bitmaps: ReadonlyMap<SurveyedFile, Uint8Array>;
  /** The files whose event numbers cannot be read, by path, when bad files are skipped. */
  readonly badFiles: ReadonlyMap<string, BadFileError>;
}

/** Among the entries that will be read, finds the events of data whose identity came earlier in written order. */
export async function findDuplicates(
  datasets: readonly SurveyedDataset[],
  stops: ReadonlyMap<SurveyedFile, number>,
  context: SurveyContext,
): Promise<DuplicateSearch> {
  const index = new EventIndex();
  const indexed: SurveyedFile[] = [];
  const badFiles = new Map<string, BadFileError>();
  for (const { source, lumiMask, files } of datasets.filter((dataset) => dataset.source.isData)) {
    const keeps = lumiMask && ((run: number, lumi: number): boolean => isGoodLumi(lumiMask, run, lumi));
    for (const file of files.filter((candidate) => stops.has(candidate))) {
      context.signal?.throwIfAborted();
      const { path } = file.planned;
      try {
        await context.openFiles.use(path, source.tree, (open) => index.add(open, { stop: stops.get(file), keeps }));
        indexed.push(file);
      } catch (error) {
        if (!context.badFiles || !(error instanceof BadFileError)) throw error;
        badFiles.set(path, error);
      }
    }
  }
  const bitmaps = index
    .duplicates()
    .flatMap(({ count, bitmap }, i) => (count > 0 ? [[indexed[i], bitmap] as const] : []));
  return { bitmaps: new Map(bitmaps), badFiles };
}

/** A unit's part of its file's bitmap, as `Unit.duplicates` holds it. */
export function duplicatesWithin(bitmap: Uint8Array, start: number, stop: number): string | undefined {
  const bits = Buffer.alloc(Math.ceil((stop - start) / 8));
  for (let i = 0; i < stop - start; i++) {
    if (isDuplicate(bitmap, start + i)) bits[i >>> 3] |= 1 << (i & 7);
  }
  return bits.some((byte) => byte !== 0) ? bits.toString("base64") : undefined;
}
