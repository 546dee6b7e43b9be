import { ByteWriter } from "./byte-writer.js";

export interface KeyNames {
  readonly className: string;
  readonly name: string;
  readonly title: string;
}

export interface Key extends KeyNames {
  readonly position: number;
  readonly directoryPosition: number;
  readonly cycle: number;
  /** Of the record after the key, as stored and once decompressed. */
  readonly storedLength: number;
  readonly objectLength: number;
  /** Positions take 64 bits. */
  readonly wide: boolean;
  /** A basket's own header, which counts as part of its key. */
  readonly extension?: Uint8Array;
}

/** Past this position ROOT switches to 64-bit positions, which it marks by adding to a version. */
export const largeFileStart = 2_000_000_000;
export const wideVersionShift = 1000;
/** 1 January 1995, the start of ROOT's calendar: the same content always gives the same bytes. */
export const fixedDate = (1 << 22) + (1 << 17);

const keyVersion = 4;
const bytesBeforePositions = 18;

export function keyLength(names: KeyNames, wide: boolean): number {
  return bytesBeforePositions + (wide ? 16 : 8) + writeNames(new ByteWriter(), names).length;
}

export function encodeKey(key: Key): Buffer {
  const extension = key.extension ?? new Uint8Array(0);
  const length = keyLength(key, key.wide) + extension.length;
  const out = new ByteWriter()
    .int32(length + key.storedLength)
    .int16(keyVersion + (key.wide ? wideVersionShift : 0))
    .int32(key.objectLength, fixedDate)
    .int16(length, key.cycle)
    .seek(key.wide, key.position, key.directoryPosition);
  return writeNames(out, key).raw(extension).bytes();
}

function writeNames(out: ByteWriter, { className, name, title }: KeyNames): ByteWriter {
  return out.string(className).string(name).string(title);
}
