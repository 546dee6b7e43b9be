import { createRequire } from "node:module";
import { constants, gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import type { Codec, Decoder } from "./decoder.js";

// A basket's codec shows only once it is read, when nothing can be awaited any more.
const requirePackage = createRequire(import.meta.url);

const zstdPackage = (): typeof import("@foxglove/wasm-zstd") => requirePackage("@foxglove/wasm-zstd");

/** The bundled zstd decoder works once this has resolved. */
export function prepareBundledZstd(): Promise<unknown> {
  return zstdPackage().isLoaded;
}

export function bundledDecoder(codec: Codec): Decoder {
  switch (codec) {
    case "zlib":
      return nodeZlib(inflateSync);
    case "deflate":
      return nodeZlib(inflateRawSync);
    case "gzip":
      return nodeZlib(gunzipSync);
    case "xz": {
      const xz: typeof import("@napi-rs/lzma/xz") = requirePackage("@napi-rs/lzma/xz");
      return copying((source) => xz.decompressSync(source));
    }
    case "zstd":
      return copying(zstdPackage().decompress);
    case "lz4": {
      const lz4: typeof import("lz4-napi") = requirePackage("lz4-napi");
      return copying((source, length) => lz4.uncompressSync(withLengthPrefix(source, length)));
    }
  }
}

function copying(decode: (source: Uint8Array, length: number) => Uint8Array): Decoder {
  return (source, target) => {
    const decoded = decode(source, target.length);
    if (decoded.length <= target.length) target.set(decoded);
    return decoded.length;
  };
}

function nodeZlib(inflate: typeof inflateSync): Decoder {
  // With a byte to spare, zlib finishes in one chunk and allocates no second one.
  return copying((source, length) =>
    inflate(source, { chunkSize: Math.max(length + 1, constants.Z_MIN_CHUNK), maxOutputLength: length + 1 }),
  );
}

function withLengthPrefix(block: Uint8Array, length: number): Uint8Array {
  const prefixed = Buffer.allocUnsafe(4 + block.length);
  prefixed.writeUInt32LE(length);
  prefixed.set(block, 4);
  return prefixed;
}
