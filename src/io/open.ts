import { BadFileError } from "./errors.js";
import type { EventFile } from "./event-file.js";
import { openRootEvents } from "./root/root-events.js";
import { type ByteSource, readBytes } from "./sources/byte-source.js";
import { openSource } from "./sources/open-source.js";

interface OpenOptions {
  /** A name or a path such as `dir/tree`. The default is `Events`, or else the only tree. Parquet has none. */
  readonly tree?: string;
}

const SNIFFED_BYTES = 256;

/** What gets mistaken for a data file, by how it starts. */
const IMPOSTORS: readonly [RegExp, string][] = [
  [/^\W*<(!doctype html|html|head|body|title|h1)/i, "it is an HTML page, perhaps a server's error or login page"],
  [/^\W*<\?xml/, "it is an XML document, perhaps a server's error message"],
  [/^version https:\/\/git-lfs/, "it is a Git LFS pointer; fetch the data with `git lfs pull`"],
  [/^.\x8b/s, "it is compressed with gzip; unpack it first"],
  [/^.HDF\r\n/s, "it is an HDF5 file"],
  [/^\0+$/, "it starts with zeros, as an unfinished copy may"],
];

/** Opens a ROOT or Parquet file at a path or URL. The format is told from its first bytes, not from its name. */
export async function openEvents(location: string, options: OpenOptions = {}): Promise<EventFile> {
  const source = await openSource(location);
  try {
    return await openByContent(source, options);
  } catch (error) {
    await source.close();
    throw error;
  }
}

async function openByContent(source: ByteSource, { tree }: OpenOptions): Promise<EventFile> {
  if (source.size === 0) throw new BadFileError(source.location, "the file is empty");
  const start = Buffer.from(await readBytes(source, 0, Math.min(source.size, SNIFFED_BYTES))).toString("latin1");
  // The version after "root" starts with a zero byte, which tells it from a list of root:// URLs.
  if (start.startsWith("root\0")) return openRootEvents(source, tree);
  if (/^PAR[1E]/.test(start)) return (await import("./parquet/parquet-file.js")).openParquet(source);
  const guess = IMPOSTORS.find(([pattern]) => pattern.test(start))?.[1];
  throw new BadFileError(source.location, `not a ROOT or Parquet file${guess ? `: ${guess}` : ""}`);
}
