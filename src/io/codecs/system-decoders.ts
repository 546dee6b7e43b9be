import { createRequire } from "node:module";
import type { Codec, Decoder } from "./decoder.js";

/** The part of koffi that is used here. It is optional, so its own types may be absent too. */
interface Library {
  func<Signature>(prototype: string): Signature;
}
interface Koffi {
  load(name: string): Library;
}

/** Stands for a `size_t *` or `uint64_t *`. Lengths stay under 2^32, so only the low word is read. */
type SizePointer = Uint32Array;
type Pointer = unknown;

const requirePackage = createRequire(import.meta.url);

/** A decoder from the system's libraries, which are faster and fill our buffer; undefined if there is none. */
export function systemDecoder(codec: Codec): Decoder | undefined {
  try {
    switch (codec) {
      case "zlib":
      case "deflate":
      case "gzip":
        return libdeflate(openLibrary("deflate", 0), codec);
      case "xz":
        return liblzma(openLibrary("lzma", 5));
      case "zstd":
        return libzstd(openLibrary("zstd", 1));
      case "lz4":
        return liblz4(openLibrary("lz4", 1));
    }
  } catch {
    // koffi, the library or one of its functions is missing.
    return undefined;
  }
}

/** Throws if koffi or the library is missing. */
export function openLibrary(name: string, version: number): Library {
  const koffi: Koffi = requirePackage("koffi");
  if (process.platform !== "darwin") return koffi.load(`lib${name}.so.${version}`);
  try {
    return koffi.load(`lib${name}.${version}.dylib`);
  } catch {
    return koffi.load(`/opt/homebrew/lib/lib${name}.${version}.dylib`);
  }
}

function libdeflate(library: Library, format: "zlib" | "deflate" | "gzip"): Decoder {
  type Inflate = (
    state: Pointer,
    source: Uint8Array,
    sourceLength: number,
    target: Uint8Array,
    targetLength: number,
    consumed: SizePointer,
    produced: SizePointer,
  ) => number;
  const inflate = library.func<Inflate>(
    `int libdeflate_${format}_decompress_ex(void *, const void *, size_t, void *, size_t, void *, void *)`,
  );
  const state = library.func<() => Pointer>("void *libdeflate_alloc_decompressor()")();
  const consumed = new Uint32Array(2);
  const produced = new Uint32Array(2);
  const decodeMember: Decoder = (source, target) => {
    const status = inflate(state, source, source.length, target, target.length, consumed, produced);
    if (status !== 0) throw new Error(`libdeflate error ${status}`);
    return produced[0];
  };
  if (format !== "gzip") return decodeMember;
  // A gzip stream may hold several members, and the library stops after each.
  return (source, target) => {
    let length = 0;
    for (let read = 0; read < source.length && length < target.length; read += consumed[0]) {
      length += decodeMember(source.subarray(read), target.subarray(length));
    }
    return length;
  };
}

function liblzma(library: Library): Decoder {
  type Decode = (
    memoryLimit: SizePointer,
    flags: number,
    allocator: null,
    source: Uint8Array,
    consumed: SizePointer,
    sourceLength: number,
    target: Uint8Array,
    produced: SizePointer,
    targetLength: number,
  ) => number;
  const decode = library.func<Decode>(
    "int lzma_stream_buffer_decode(void *, uint32_t, void *, const void *, void *, size_t, void *, void *, size_t)",
  );
  const memoryLimit = new Uint32Array(2);
  const consumed = new Uint32Array(2);
  const produced = new Uint32Array(2);
  return (source, target) => {
    // The strongest preset needs 65 MiB. The library overwrites the limit when a stream asks for more.
    memoryLimit.set([256 * 2 ** 20, 0]);
    consumed[0] = 0;
    produced[0] = 0;
    const status = decode(memoryLimit, 0, null, source, consumed, source.length, target, produced, target.length);
    if (status !== 0) throw new Error(`liblzma error ${status}`);
    return produced[0];
  };
}

function libzstd(library: Library): Decoder {
  type Decode = (
    state: Pointer,
    target: Uint8Array,
    targetLength: number,
    source: Uint8Array,
    length: number,
  ) => number;
  // The result is a size_t whose error codes are small negative numbers.
  const decode = library.func<Decode>("intptr_t ZSTD_decompressDCtx(void *, void *, size_t, const void *, size_t)");
  const state = library.func<() => Pointer>("void *ZSTD_createDCtx()")();
  return (source, target) => {
    const length = decode(state, target, target.length, source, source.length);
    if (length < 0) throw new Error(`libzstd error ${-length}`);
    return length;
  };
}

function liblz4(library: Library): Decoder {
  type Decode = (source: Uint8Array, target: Uint8Array, sourceLength: number, targetLength: number) => number;
  const decode = library.func<Decode>("int LZ4_decompress_safe(const void *, void *, int, int)");
  return (source, target) => {
    const length = decode(source, target, source.length, target.length);
    if (length < 0) throw new Error(`liblz4 error ${-length}`);
    return length;
  };
}
