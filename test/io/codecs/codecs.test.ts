import { deflateRawSync, gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { Codecs, loadCodecs } from "../../../src/io/codecs/codecs.js";
import { decompressBlocks } from "../../../src/io/codecs/root-blocks.js";
import { systemDecoder } from "../../../src/io/codecs/system-decoders.js";
import { FormatFault } from "../../../src/io/errors.js";
import { loadCompressor } from "../../../src/io/root/write/compress.js";

const text = Buffer.from(Array.from({ length: 3000 }, (_, index) => `event ${index % 97}`).join());
const algorithms = [
  { compression: "zlib", codec: "zlib" },
  { compression: "lzma", codec: "xz" },
  { compression: "lz4", codec: "lz4" },
  { compression: "zstd", codec: "zstd" },
] as const;

describe.each([
  { kind: "system", useSystem: true },
  { kind: "bundled", useSystem: false },
])("the $kind decoders", async ({ useSystem }) => {
  const codecs = await Codecs.create(useSystem);

  for (const { compression, codec } of algorithms) {
    // Writing LZMA needs the system's library too.
    describe.skipIf((useSystem || codec === "xz") && !systemDecoder(codec))(compression, () => {
      const compress = async (data: Buffer) => (await loadCompressor(compression)).compress(data);

      it("fills the buffer that it is given, and nothing around it", async () => {
        const room = Buffer.alloc(text.length + 2, "#");
        decompressBlocks(codecs, await compress(text), text.length, () => room.subarray(1, -1));
        expect(room.toString()).toBe(`#${text}#`);
      });

      it("joins the blocks of a record over 16 MiB", async () => {
        const large = Buffer.alloc(2 ** 24 + 1000);
        text.copy(large, large.length - text.length);
        expect(large.equals(decompressBlocks(codecs, await compress(large), large.length))).toBe(true);
      });

      it.each([-1, 1])("refuses a block whose header is off by %i", async (error) => {
        const stored = await compress(text);
        stored.writeUIntLE(text.length + error, 6, 3);
        expect(() => decompressBlocks(codecs, stored, text.length + error)).toThrow(FormatFault);
      });

      it("refuses a block that is cut short", async () => {
        const stored = (await compress(text)).subarray(0, -20);
        stored.writeUIntLE(stored.length - 9, 3, 3);
        expect(() => decompressBlocks(codecs, stored, text.length)).toThrow(FormatFault);
      });
    });
  }

  it("checks LZ4's checksum", async () => {
    const stored = await (await loadCompressor("lz4")).compress(text);
    stored[stored.length - 1] ^= 1;
    expect(() => decompressBlocks(codecs, stored, text.length)).toThrow("checksum");
  });

  it("reads gzip of several members", () => {
    const target = Buffer.alloc(6);
    codecs.decompress("gzip", Buffer.concat([gzipSync("abc"), gzipSync("def")]), target);
    expect(target.toString()).toBe("abcdef");
  });

  it("reads ROOT's oldest algorithm, which is bare deflate", () => {
    const stored = Buffer.concat([Buffer.from("CS\x08......"), deflateRawSync(text)]);
    stored.writeUIntLE(stored.length - 9, 3, 3);
    stored.writeUIntLE(text.length, 6, 3);
    expect(text.equals(decompressBlocks(codecs, stored, text.length))).toBe(true);
  });
});

describe("ROOT's blocks", () => {
  it.each([
    ["QQ\x08\x01\0\0\x09\0\0x", 9, 'unknown algorithm "QQ"'],
    ["ZL\x08\x01\0\0\x09\0\0x", 2 ** 31, "hold 9 bytes where 2147483648 are expected"],
    ["ZL\x08\x01\0\0\xff\xff\xffx", 2 ** 24 - 1, "1 bytes of zlib data cannot hold"],
    ["ZL\x08\x09\0\0\x09\0\0x", 9, "wrong length"],
  ])("are refused before any allocation: %j", async (stored, length, message) => {
    const codecs = await loadCodecs();
    const allocate = vi.fn();
    expect(() => decompressBlocks(codecs, Buffer.from(stored, "latin1"), length, allocate)).toThrow(message);
    expect(allocate).not.toHaveBeenCalled();
  });
});

it("keeps to the bundled decoders under SELGEN_CODECS=bundled", async () => {
  vi.stubEnv("SELGEN_CODECS", "bundled");
  const codecs = await loadCodecs();
  vi.unstubAllEnvs();
  // The words are those of node:zlib.
  expect(() => codecs.decompress("zlib", text, new Uint8Array(9))).toThrow("incorrect header check");
});
