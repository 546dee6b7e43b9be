import zlib from "node:zlib";
import type { Column } from "../column.js";
import { blame, FormatFault } from "../errors.js";
import { viewOf } from "../pages/bits.js";
import { resetFor } from "../pages/filling.js";
import { Lease } from "../pages/lease.js";
import type { PageValues } from "../pages/page-values.js";
import type { Decompressor, ReadableCodec } from "./compression.js";
import type { Leaf } from "./leaves.js";
import type { EncodedLevels, PageShape, ShapeDecoder } from "./levels.js";
import type { ChunkBytes, PageHeader, Version2 } from "./page-header.js";
import { checkLength, decodeIndices, decodeValues, shortPage } from "./values.js";

/** What the columns of one file share. */
export interface FileContext {
  readonly location: string;
  readonly decompressor: Decompressor;
  readonly shapes: ShapeDecoder;
}

export interface ChunkContext extends FileContext {
  readonly leaf: Leaf;
  readonly codec: ReadableCodec;
}

/** A data page. Its shape and its values are decoded when first asked for, and kept until `release`. */
export class DataPage {
  private readonly lease = new Lease();
  private shape?: PageShape;
  /** The decompressed values of a version 1 page, which come with its levels. */
  private valueBytes?: Uint8Array;
  private values?: PageValues;

  constructor(
    private readonly context: ChunkContext,
    private readonly header: PageHeader,
  ) {}

  get isDecoded(): boolean {
    return this.values !== undefined;
  }

  shapeFrom(bytes: ChunkBytes): PageShape {
    const { shapes, leaf } = this.context;
    this.shape ??= atOffset(this.context, this.header.offset, () => {
      const levels = this.header.version2
        ? this.levelsOfVersion2(bytes, this.header.version2)
        : this.levelsOfVersion1(bytes);
      const shape = shapes.shapeOf(levels, leaf.levels);
      if (shape.valuesBefore && !leaf.branch.optional)
        throw new FormatFault("corrupt: it holds nulls, which the file's statistics deny");
      return shape;
    });
    return this.shape;
  }

  valuesFrom(bytes: ChunkBytes, dictionary: () => Column): PageValues {
    const { encoding, offset } = this.header;
    const { storage } = this.context.leaf;
    this.values ??= atOffset(this.context, offset, () => {
      const count = this.shapeFrom(bytes).values;
      if (count === 0) return () => undefined;
      const stored = this.valueBytes ?? decompressBody(this.context, this.header, bytes, this.lease);
      const encoded = { bytes: stored, count, encoding, lease: this.lease };
      const isIndexed = encoding === "RLE_DICTIONARY" || encoding === "PLAIN_DICTIONARY";
      return isIndexed ? decodeIndices(encoded, dictionary(), storage) : decodeValues(encoded, storage);
    });
    return this.values;
  }

  release(): void {
    this.lease.release();
    this.shape = undefined;
    this.valueBytes = undefined;
    this.values = undefined;
  }

  private levelsOfVersion1(bytes: ChunkBytes): EncodedLevels {
    const { count, repetitionEncoding, definitionEncoding } = this.header;
    const { repetition, definition } = this.context.leaf.levels;
    let rest = decompressBody(this.context, this.header, bytes, this.lease);
    const takeLevels = (greatest: number, encoding: string | undefined): Uint8Array => {
      if (greatest === 0) return rest.subarray(0, 0);
      if (encoding !== "RLE") throw new FormatFault(`levels in the ${encoding ?? "unknown"} encoding cannot be read`);
      const end = 4 + viewOf(rest).getUint32(0, true);
      checkLength(rest, end);
      const levels = rest.subarray(4, end);
      rest = rest.subarray(end);
      return levels;
    };
    const repetitions = takeLevels(repetition, repetitionEncoding);
    const definitions = takeLevels(definition, definitionEncoding);
    this.valueBytes = rest;
    return { count, repetitions, definitions };
  }

  private levelsOfVersion2(bytes: ChunkBytes, { repetitionBytes, definitionBytes }: Version2): EncodedLevels {
    const { count, offset, storedLength, checksum } = this.header;
    const length = repetitionBytes + definitionBytes;
    if (length > storedLength) throw shortPage();
    const stored = checksum === undefined ? bytes(offset, length) : verifiedBody(this.header, bytes);
    return {
      count,
      repetitions: stored.subarray(0, repetitionBytes),
      definitions: stored.subarray(repetitionBytes, length),
    };
  }
}

export function decodeDictionary(context: ChunkContext, header: PageHeader, bytes: ChunkBytes, into: Column): void {
  const lease = new Lease();
  const { count } = header;
  atOffset(context, header.offset, () => {
    const body = decompressBody(context, header, bytes, lease);
    const copy = decodeValues({ bytes: body, count, encoding: "PLAIN", lease }, context.leaf.storage);
    resetFor(context.leaf.branch, into, count);
    copy(0, count, into, 0);
  });
  lease.release();
}

/** All of a page's body but the levels of version 2. */
function decompressBody(context: ChunkContext, header: PageHeader, bytes: ChunkBytes, lease: Lease): Uint8Array {
  const { repetitionBytes = 0, definitionBytes = 0, compressed = true } = header.version2 ?? {};
  const start = repetitionBytes + definitionBytes;
  if (start > header.length) throw shortPage();
  const codec = compressed ? context.codec : "UNCOMPRESSED";
  return context.decompressor.decompress(
    codec,
    verifiedBody(header, bytes).subarray(start),
    header.length - start,
    lease,
  );
}

function verifiedBody({ offset, storedLength, checksum }: PageHeader, bytes: ChunkBytes): Uint8Array {
  const body = bytes(offset, storedLength);
  // Node has had crc32 since 20.15.
  if (checksum === undefined || !zlib.crc32 || zlib.crc32(body) === checksum) return body;
  throw new FormatFault("corrupt: a page's checksum does not match");
}

/** Lays faults at an offset of the file. The decoders leave it to `DataView` to notice the end of their bytes. */
export function atOffset<T>({ location, leaf }: ChunkContext, offset: number, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw blame(error instanceof RangeError ? shortPage() : error, location, { branch: leaf.branch.name, offset });
  }
}
