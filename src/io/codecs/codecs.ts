import { createRequire } from "node:module";
import { endianness } from "node:os";
import type { IHasher } from "hash-wasm";
import { FormatFault, messageOf } from "../errors.js";
import { bundledDecoder, prepareBundledZstd } from "./bundled-decoders.js";
import type { Codec, Decoder } from "./decoder.js";
import { systemDecoder } from "./system-decoders.js";

/** Bounds on how far each format can expand, a little above what a run of zeros reaches. */
const GREATEST_EXPANSION: Record<Codec, number> = {
  zlib: 1040,
  deflate: 1040,
  gzip: 1040,
  xz: 8000,
  zstd: 33_000,
  lz4: 260,
};

/** Refuses a decoded length that `storedLength` bytes cannot give. Call it before allocating that length. */
export function checkExpansion(codec: Codec, storedLength: number, length: number): void {
  if (length >= 0 && length <= storedLength * GREATEST_EXPANSION[codec]) return;
  throw new FormatFault(`corrupt: ${storedLength} bytes of ${codec} data cannot hold ${length} bytes`);
}

/** Synchronous decompression. Each decoder is loaded when it is first needed. */
export class Codecs {
  private readonly decoders = new Map<Codec, Decoder>();

  private constructor(
    private readonly useSystem: boolean,
    private readonly hasher: IHasher,
  ) {}

  /** Readies the parts that are WebAssembly, which cannot be loaded without waiting. */
  static async create(useSystem: boolean): Promise<Codecs> {
    // The package's main file holds every algorithm, and is twenty times the size.
    const hashes: typeof import("hash-wasm") = createRequire(import.meta.url)("hash-wasm/dist/xxhash64.umd.min.js");
    const codecs = new Codecs(useSystem, await hashes.createXXHash64());
    const zstd = useSystem ? systemDecoder("zstd") : undefined;
    if (zstd) codecs.decoders.set("zstd", zstd);
    else await prepareBundledZstd();
    return codecs;
  }

  /** Fills exactly the whole of `target`, or throws a `FormatFault`. */
  decompress(codec: Codec, source: Uint8Array, target: Uint8Array): void {
    const decode = this.decoderFor(codec);
    let length: number;
    try {
      length = decode(source, target);
    } catch (error) {
      throw new FormatFault(`corrupt ${codec} data (${messageOf(error)})`);
    }
    if (length !== target.length) {
      throw new FormatFault(`corrupt ${codec} data: it holds ${length} bytes where ${target.length} are expected`);
    }
  }

  /** The XXH64 digest, most significant byte first. */
  xxhash64(bytes: Uint8Array): Uint8Array {
    return this.hasher.init().update(bytes).digest("binary");
  }

  private decoderFor(codec: Codec): Decoder {
    let decoder = this.decoders.get(codec);
    if (!decoder) {
      decoder = (this.useSystem ? systemDecoder(codec) : undefined) ?? bundledDecoder(codec);
      this.decoders.set(codec, decoder);
    }
    return decoder;
  }
}

const loaded = new Map<boolean, Promise<Codecs>>();

/** This thread's codecs: the system's libraries where present, unless `SELGEN_CODECS=bundled`. */
export function loadCodecs(): Promise<Codecs> {
  const useSystem = process.env.SELGEN_CODECS !== "bundled" && endianness() === "LE";
  const codecs = loaded.get(useSystem) ?? Codecs.create(useSystem);
  loaded.set(useSystem, codecs);
  return codecs;
}
