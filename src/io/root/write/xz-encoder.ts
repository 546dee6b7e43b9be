import { createRequire } from "node:module";
import { promisify } from "node:util";
import { openLibrary } from "../../codecs/system-decoders.js";
import { messageOf, UserError } from "../../errors.js";

/** An `lzma_stream`, as 64-bit words. */
type Stream = BigUint64Array;

interface Lzma {
  addressOf(bytes: Uint8Array): bigint;
  start(stream: Stream, preset: number, check: number): number;
  code(stream: Stream, action: number): Promise<number>;
  end(stream: Stream): void;
}

const streamWords = 17;
const word = { nextIn: 0, availableIn: 1, nextOut: 3, availableOut: 4, totalOut: 5 };
const fastPreset = 1;
const crc32Check = 1;
const finishAction = 3;
const streamEnd = 1;
/** More than the format adds to a block that does not shrink. */
const headroom = 4096;

/**
 * Needs the system's liblzma, because the bundled package's xz encoder stores its input as it is. Like ROOT it uses
 * the stream encoder: the one-call encoder writes a longer header, which jsroot cannot read.
 */
export function systemXzEncoder(): (block: Buffer) => Promise<Buffer> {
  const lzma = openLzma();
  return async (block) => {
    // The library keeps addresses while it works, so its memory must be held here and must not move.
    const memory = new ArrayBuffer(8 * streamWords + 2 * block.length + headroom);
    const stream = new BigUint64Array(memory, 0, streamWords);
    const source = Buffer.from(memory, stream.byteLength, block.length);
    const target = Buffer.from(memory, stream.byteLength + block.length);
    source.set(block);
    stream[word.nextIn] = lzma.addressOf(source);
    stream[word.availableIn] = BigInt(source.length);
    stream[word.nextOut] = lzma.addressOf(target);
    stream[word.availableOut] = BigInt(target.length);
    const status = lzma.start(stream, fastPreset, crc32Check) || (await lzma.code(stream, finishAction));
    const length = Number(stream[word.totalOut]);
    lzma.end(stream);
    if (status !== streamEnd) throw new Error(`liblzma error ${status}`);
    return target.subarray(0, length);
  };
}

function openLzma(): Lzma {
  type Code = (stream: Stream, action: number, done: (error: unknown, status: number) => void) => void;
  try {
    const koffi: { address: Lzma["addressOf"]; sizeof(type: string): number } = createRequire(import.meta.url)("koffi");
    if (koffi.sizeof("void *") !== 8) throw new Error("this is not a 64-bit system");
    const library = openLibrary("lzma", 5);
    return {
      addressOf: koffi.address,
      start: library.func<Lzma["start"]>("int lzma_easy_encoder(void *, uint32_t, int)"),
      code: promisify(library.func<{ async: Code }>("int lzma_code(void *, int)").async),
      end: library.func<Lzma["end"]>("void lzma_end(void *)"),
    };
  } catch (error) {
    throw new UserError(`writing LZMA needs the system's liblzma and the koffi package: ${messageOf(error)}`);
  }
}
