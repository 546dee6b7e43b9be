import { Encodings, PageTypes } from "hyparquet/src/constants.js";
import type { Encoding } from "hyparquet/src/types.js";
import { FormatFault } from "../errors.js";
import { checkValueCount } from "../pages/filling.js";
import { leadingStruct, type ThriftStruct } from "./thrift.js";

/** Gives bytes of a column chunk by their place in the file. They are valid until the next call. */
export type ChunkBytes = (offset: number, length: number) => Uint8Array;

export interface PageHeader {
  /** `other` pages are to be passed over. */
  readonly kind: "data" | "dictionary" | "other";
  /** Where the body starts. */
  readonly offset: number;
  readonly storedLength: number;
  readonly length: number;
  readonly checksum?: number;
  /** Values, nulls and empty lists together. */
  readonly count: number;
  readonly encoding?: Encoding;
  /** Version 1 only. */
  readonly repetitionEncoding?: Encoding;
  readonly definitionEncoding?: Encoding;
  readonly version2?: Version2;
}

/** Version 2 keeps its levels ahead of the compressed bytes. */
export interface Version2 {
  readonly definitionBytes: number;
  readonly repetitionBytes: number;
  readonly compressed: boolean;
}

/** Enough for a header without long statistics. */
const USUAL_HEADER_BYTES = 256;
const LONGEST_HEADER_BYTES = 16 * 2 ** 20;

/** Reads the header at `offset` of a chunk that ends at `end`. */
export function readPageHeader(bytes: ChunkBytes, offset: number, end: number): PageHeader {
  if (offset >= end) throw new FormatFault("corrupt: its pages end before their values do");
  const { struct, length } = readStruct(bytes, offset, end);
  const header = interpret(struct, offset + length);
  if (header.offset + header.storedLength > end) throw new FormatFault("corrupt: a page is longer than its chunk");
  checkValueCount(header.count, "a page");
  return header;
}

/** A header does not state its own length, so ever more is read until it parses. */
function readStruct(bytes: ChunkBytes, offset: number, end: number): { struct: ThriftStruct; length: number } {
  for (let window = USUAL_HEADER_BYTES; ; window *= 16) {
    const found = leadingStruct(bytes(offset, Math.min(window, end - offset)));
    if (found) return found;
    if (window >= Math.min(end - offset, LONGEST_HEADER_BYTES)) throw new FormatFault("corrupt page header");
  }
}

/** The numbers are the field ids of `PageHeader` and its parts in parquet.thrift. */
function interpret(struct: ThriftStruct, offset: number): PageHeader {
  const crc = struct.get(4);
  const checksum = typeof crc === "number" ? crc >>> 0 : undefined;
  const common = { offset, length: natural(struct, 2), storedLength: natural(struct, 3), checksum };
  switch (PageTypes[natural(struct, 1)]) {
    case "DATA_PAGE": {
      const page = struct.get(5);
      const [encoding, definitionEncoding, repetitionEncoding] = [2, 3, 4].map((id) => Encodings[natural(page, id)]);
      return { ...common, kind: "data", count: natural(page, 1), encoding, definitionEncoding, repetitionEncoding };
    }
    case "DATA_PAGE_V2": {
      const page = struct.get(8);
      const version2 = {
        definitionBytes: natural(page, 5),
        repetitionBytes: natural(page, 6),
        compressed: (page as ThriftStruct).get(7) !== false,
      };
      return { ...common, kind: "data", count: natural(page, 1), encoding: Encodings[natural(page, 4)], version2 };
    }
    case "DICTIONARY_PAGE":
      return { ...common, kind: "dictionary", count: natural(struct.get(7), 1) };
    default:
      return { ...common, kind: "other", count: 0 };
  }
}

function natural(struct: unknown, id: number): number {
  const value = struct instanceof Map ? struct.get(id) : undefined;
  if (typeof value === "number" && value >= 0 && value < 2 ** 31) return value;
  throw new FormatFault("corrupt page header: a number is missing or negative");
}
