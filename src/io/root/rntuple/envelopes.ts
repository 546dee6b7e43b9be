import { createRequire } from "node:module";
import type { IHasher } from "hash-wasm";
import { FormatFault } from "../../errors.js";
import { viewOf } from "../../pages/bits.js";
import { type ByteRange, readBytes } from "../../sources/byte-source.js";
import { Cursor } from "../cursor.js";
import type { RootFile } from "../root-file.js";
import { FrameReader } from "./frame-reader.js";

export const CHECKSUM_BYTES = 8;
const ENVELOPE_TYPES = { header: 1, footer: 2, "page list": 3 } as const;
const LONGEST_ENVELOPE = 2 ** 30;
const EPOCH = 1;

/** The XXH3 hash, which RNTuple uses for all its checksums. */
export type Checksum = (bytes: Uint8Array) => bigint;

let hasher: Promise<IHasher> | undefined;

export async function loadChecksum(): Promise<Checksum> {
  // The package's main file holds every algorithm, and is fifteen times the size.
  const hashes: typeof import("hash-wasm") = createRequire(import.meta.url)("hash-wasm/dist/xxhash3.umd.min.js");
  hasher ??= hashes.createXXHash3();
  const xxh3 = await hasher;
  return (bytes) => viewOf(xxh3.init().update(bytes).digest("binary")).getBigUint64(0);
}

/** The bytes ahead of a little-endian checksum, if they agree with it. */
export function verified(bytes: Uint8Array, checksum: Checksum, what: string): Uint8Array {
  const content = bytes.subarray(0, -CHECKSUM_BYTES);
  if (bytes.length >= CHECKSUM_BYTES && viewOf(bytes).getBigUint64(content.length, true) === checksum(content))
    return content;
  throw new FormatFault(`corrupt: the checksum of ${what} does not match`);
}

export interface EnvelopeLink {
  readonly stored: ByteRange;
  readonly length: number;
}

export interface Anchor {
  readonly header: EnvelopeLink;
  readonly footer: EnvelopeLink;
  /** What is stored in more bytes than this is spread over several records. */
  readonly longestBlob: number;
}

/** The anchor is an ordinary ROOT object, and so big-endian. Later versions may append to it. */
export function parseAnchor(record: Uint8Array, checksum: Checksum): Anchor {
  const cursor = new Cursor(record);
  cursor.skip(6); // the byte count and the class version
  const fields = cursor.slice(cursor.remaining - CHECKSUM_BYTES);
  const anchor = new Cursor(fields);
  const version = [anchor.uint16(), anchor.uint16(), anchor.uint16(), anchor.uint16()];
  if (version[0] !== EPOCH) {
    throw new FormatFault(
      `this RNTuple has format ${version.join(".")}; only format ${EPOCH} (ROOT 6.34 and later) can be read`,
    );
  }
  if (cursor.view.getBigUint64(cursor.position) !== checksum(fields)) {
    throw new FormatFault("corrupt: the checksum of the RNTuple anchor does not match");
  }
  const link = (): EnvelopeLink => ({
    stored: { offset: anchor.int64(), length: anchor.int64() },
    length: anchor.int64(),
  });
  return { header: link(), footer: link(), longestBlob: anchor.int64() || Number.POSITIVE_INFINITY };
}

export function checkOneBlob({ length }: ByteRange, { longestBlob }: Anchor): void {
  if (length > longestBlob)
    throw new FormatFault(`a block of ${length} bytes is spread over several records, which cannot be read`);
}

/** Reads the envelopes of one RNTuple. */
export class Envelopes {
  constructor(
    private readonly file: RootFile,
    private readonly anchor: Anchor,
    private readonly checksum: Checksum,
  ) {}

  /** `parse` gets the payload and the envelope's checksum. */
  async read<T>(
    link: EnvelopeLink,
    type: keyof typeof ENVELOPE_TYPES,
    parse: (payload: FrameReader, checksum: bigint) => T,
  ): Promise<T> {
    const { offset, length } = link.stored;
    this.file.at(offset, () => checkOneBlob(link.stored, this.anchor));
    const stored = await readBytes(this.file.source, offset, length);
    return this.file.at(offset, () => {
      if (link.length > LONGEST_ENVELOPE)
        throw new FormatFault(`the RNTuple ${type} is longer than ${LONGEST_ENVELOPE} bytes`);
      const bytes = this.file.unpack(stored, link.length);
      const content = verified(bytes, this.checksum, `the RNTuple ${type}`);
      const payload = FrameReader.of(content);
      if (payload.bits64() !== (BigInt(bytes.length) << 16n) + BigInt(ENVELOPE_TYPES[type])) {
        throw new FormatFault(`corrupt: the RNTuple ${type} is not where it should be`);
      }
      return parse(payload, viewOf(bytes).getBigUint64(content.length, true));
    });
  }
}
