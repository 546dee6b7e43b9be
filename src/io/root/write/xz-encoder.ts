import { promisify } from "node:util";
import { openLibrary } from "../../codecs/system-decoders.js";
import { messageOf, UserError } from "../../errors.js";

type Encode = (
  preset: number,
  check: number,
  allocator: null,
  source: Uint8Array,
  sourceLength: number,
  target: Uint8Array,
  produced: Uint32Array,
  targetLength: number,
  done: (error: unknown, status: number) => void,
) => void;

const fastPreset = 1;
const crc32Check = 1;
/** More than the format adds to a block that does not shrink. */
const headroom = 4096;

/** Needs the system's liblzma: the bundled package's xz encoder stores its input as it is. */
export function systemXzEncoder(): (block: Buffer) => Promise<Buffer> {
  const encode = promisify(openEncoder());
  return async (block) => {
    const target = Buffer.allocUnsafeSlow(block.length + headroom);
    const produced = new Uint32Array(new ArrayBuffer(8));
    const status = await encode(fastPreset, crc32Check, null, block, block.length, target, produced, target.length);
    if (status !== 0) throw new Error(`liblzma error ${status}`);
    return target.subarray(0, produced[0]);
  };
}

function openEncoder(): Encode {
  const prototype = "int lzma_easy_buffer_encode(uint32_t, int, void *, const void *, size_t, void *, void *, size_t)";
  try {
    return openLibrary("lzma", 5).func<{ async: Encode }>(prototype).async;
  } catch (error) {
    throw new UserError(`writing LZMA needs the system's liblzma and the koffi package: ${messageOf(error)}`);
  }
}
