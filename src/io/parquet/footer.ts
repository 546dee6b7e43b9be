import { createHash } from "node:crypto";
import type { FileMetaData } from "hyparquet";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { BadFileError, messageOf } from "../errors.js";
import { viewOf } from "../pages/bits.js";
import { Catalogue } from "../pages/catalogue.js";
import { type ByteSource, checkRange, readBytes } from "../sources/byte-source.js";
import type { ChunkLayout } from "./chunk.js";
import { isReadableCodec } from "./compression.js";
import { type Leaf, leavesOf } from "./leaves.js";
import { type RowGroup, takeRowGroups } from "./row-groups.js";

const MAGIC_BYTES = 4;
/** The footer's length, then the magic. */
const TRAILER_BYTES = 8;
/** Read from the end in the hope that it holds the whole footer. */
const TAIL_BYTES = 64 * 1024;

/** The description at the end of a file. Row groups without rows are left out. */
export class Footer {
  /** Each row group's first entry, and then the number of entries. */
  readonly boundaries: number[] = [0];
  readonly catalogue: Catalogue<Leaf>;

  private constructor(
    private readonly source: ByteSource,
    private readonly metadata: FileMetaData,
    private readonly groups: readonly RowGroup[],
    readonly identity: string,
  ) {
    for (const { rows } of groups) this.boundaries.push(this.entries + rows);
    // Some old writers leave the total at zero.
    if (
      !Number.isSafeInteger(this.entries) ||
      (metadata.num_rows !== 0n && Number(metadata.num_rows) !== this.entries)
    ) {
      throw new Error(`its row groups hold ${this.entries} of ${metadata.num_rows} rows`);
    }
    this.catalogue = new Catalogue(source.location, leavesOf(metadata, groups));
  }

  static async read(source: ByteSource): Promise<Footer> {
    const { tail, length } = await readTail(source);
    // Parquet has no UUID. The footer holds every chunk's size and range of values, and the tail some of the values.
    const identity = createHash("sha256").update(tail).digest("hex").slice(0, 32);
    try {
      const { groups, rest } = takeRowGroups(tail.subarray(-length, -TRAILER_BYTES));
      const shortened = Buffer.concat([rest, tail.subarray(-TRAILER_BYTES)]);
      shortened.writeUint32LE(rest.length, rest.length);
      const filled = groups.filter(({ rows }) => rows > 0);
      return new Footer(source, parquetMetadata(shortened, { geoparquet: false }), filled, identity);
    } catch (error) {
      throw new BadFileError(source.location, `corrupt Parquet footer (${messageOf(error)})`);
    }
  }

  get entries(): number {
    return this.boundaries[this.boundaries.length - 1];
  }

  note(name: string): string | undefined {
    return this.metadata.key_value_metadata?.find(({ key }) => key === name)?.value;
  }

  layoutOf({ index, branch }: Leaf, group: number): ChunkLayout {
    const { rows, chunks } = this.groups[group];
    const { codec, count, length, dataOffset, dictionaryOffset } = chunks[index];
    const place = { branch: branch.name };
    if (!isReadableCodec(codec) || !(branch.list ? count >= rows : count === rows)) {
      throw new BadFileError(this.source.location, `corrupt: it has ${count} values for ${rows} rows`, place);
    }
    // Writers mark a missing dictionary with 0, and some count a present one as the first data page.
    const layout = { offset: Math.min(dictionaryOffset || dataOffset, dataOffset), length, codec, rows, count };
    checkRange(this.source, layout, place);
    return layout;
  }
}

/** `length` is that of the footer with its trailer. */
async function readTail(source: ByteSource): Promise<{ tail: Uint8Array; length: number }> {
  const fault = (reason: string): BadFileError => new BadFileError(source.location, reason);
  if (source.size < MAGIC_BYTES + TRAILER_BYTES) throw fault(`truncated: it has only ${source.size} bytes`);
  const guess = Math.min(source.size, TAIL_BYTES);
  const tail = await readBytes(source, source.size - guess, guess);
  const magic = String.fromCharCode(...tail.subarray(-MAGIC_BYTES));
  if (magic === "PARE") throw fault("encrypted Parquet files cannot be read");
  if (magic !== "PAR1") throw fault("truncated, or still being written: it does not end as a Parquet file does");
  const length = viewOf(tail).getUint32(guess - TRAILER_BYTES, true) + TRAILER_BYTES;
  if (length > source.size - MAGIC_BYTES) throw fault("corrupt: its footer is longer than the file");
  return { tail: length <= guess ? tail : await readBytes(source, source.size - length, length), length };
}
