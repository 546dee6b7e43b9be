/** `deflate` has no header; `xz` is ROOT's LZMA; `lz4` is one raw block. */
export type Codec = "zlib" | "deflate" | "gzip" | "xz" | "zstd" | "lz4";

/** Decodes `source` into `target`, never past its end. Returns the decoded length, or throws. */
export type Decoder = (source: Uint8Array, target: Uint8Array) => number;
