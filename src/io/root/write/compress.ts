import { promisify } from "node:util";
import { deflate, deflateSync } from "node:zlib";

export type RootCompression = "none" | "zlib" | "lzma" | "lz4" | "zstd";

export interface Compressor {
  /** ROOT's number for the choice: 100 times the algorithm, plus the level. */
  readonly settings: number;
  /** Gives `data` itself where compressing gains nothing, which readers tell by the length. */
  compress(data: Buffer): Promise<Buffer>;
  compressAll(records: readonly Buffer[]): Promise<Buffer[]>;
}

type Pack = (block: Buffer) => Buffer | Promise<Buffer>;

interface BlockFormat {
  readonly settings: number;
  /** Two letters and a method or version byte. */
  readonly magic: string;
  load(): Promise<Pack>;
}

const blockHeaderBytes = 9;
const largestBlock = 0xff_ffff;
const smallestWorthCompressing = 256;
/** Below this, handing a block to another thread costs more than deflating it. */
const smallestWorthAThread = 16_384;
/** Enough to keep threads busy. Each holds an encoder's state, and a cluster can have thousands of baskets. */
const recordsInFlight = 32;

const blockFormats: Record<Exclude<RootCompression, "none">, BlockFormat> = {
  zlib: {
    settings: 101,
    magic: "ZL\x08",
    async load() {
      const deflateAside = promisify(deflate);
      return (block) =>
        block.length < smallestWorthAThread
          ? deflateSync(block, { level: 1 })
          : deflateAside(block, { level: 1, chunkSize: block.length });
    },
  },
  lzma: {
    settings: 201,
    magic: "XZ\x00",
    async load() {
      const { systemXzEncoder } = await import("./xz-encoder.js");
      return systemXzEncoder();
    },
  },
  lz4: {
    settings: 401,
    magic: "L4\x01",
    async load() {
      const [lz4, { createXXHash64 }] = await Promise.all([import("lz4-napi"), import("hash-wasm")]);
      const hash = await createXXHash64();
      return (block) => {
        // The library starts with the length, where ROOT has a checksum.
        const packed = lz4.compressSync(block).subarray(4);
        return Buffer.concat([Buffer.from(hash.init().update(packed).digest("hex"), "hex"), packed]);
      };
    },
  },
  zstd: {
    settings: 503,
    magic: "ZS\x01",
    async load() {
      const { default: zstd } = await import("@foxglove/wasm-zstd");
      await zstd.isLoaded;
      return (block) => zstd.compress(block, 3);
    },
  },
};

export async function loadCompressor(compression: RootCompression): Promise<Compressor> {
  const format = compression === "none" ? undefined : blockFormats[compression];
  const pack = await format?.load();
  const compress = async (data: Buffer): Promise<Buffer> =>
    format && pack ? packBlocks(data, format.magic, pack) : data;
  return { settings: format?.settings ?? 0, compress, compressAll: (records) => mapFewAtOnce(records, compress) };
}

async function packBlocks(data: Buffer, magic: string, pack: Pack): Promise<Buffer> {
  if (data.length <= smallestWorthCompressing) return data;
  const parts: Buffer[] = [];
  for (let start = 0; start < data.length; start += largestBlock) {
    const block = data.subarray(start, start + largestBlock);
    const packed = await pack(block);
    if (packed.length > largestBlock) return data;
    parts.push(blockHeader(magic, packed.length, block.length), packed);
  }
  const whole = Buffer.concat(parts);
  return whole.length < data.length ? whole : data;
}

async function mapFewAtOnce(records: readonly Buffer[], compress: Compressor["compress"]): Promise<Buffer[]> {
  const packed: Buffer[] = [];
  const queue = records.entries();
  const work = async (): Promise<void> => {
    for (const [index, record] of queue) packed[index] = await compress(record);
  };
  await Promise.all(Array.from({ length: recordsInFlight }, work));
  return packed;
}

function blockHeader(magic: string, packedLength: number, length: number): Buffer {
  const header = Buffer.alloc(blockHeaderBytes);
  header.write(magic, "latin1");
  header.writeUIntLE(packedLength, 3, 3);
  header.writeUIntLE(length, 6, 3);
  return header;
}
