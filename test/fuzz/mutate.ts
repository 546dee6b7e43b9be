import { seededUniform } from "../../src/runtime/statistics/seeded.js";

/** Lengths and offsets that tend to break a parser. */
const AWKWARD = [0, 1, 0xff, 0xffff, 0xff_ffff, 0x3fff_ffff, 0x4000_0000, 0x7fff_ffff, 0x8000_0000, 0xffff_ffff];

type Below = (limit: number) => number;

const EDITS: ((bytes: Buffer, at: number, below: Below) => void)[] = [
  (bytes, at, below) => bytes.writeUInt8(bytes[at] ^ (1 << below(8)), at),
  (bytes, at, below) => bytes.writeUInt8(below(256), at),
  (bytes, at, below) => bytes.writeUInt8((bytes[at] + (below(2) ? 1 : 255)) % 256, at),
  (bytes, at, below) => bytes.writeUInt32BE(AWKWARD[below(AWKWARD.length)], at),
  (bytes, at, below) => bytes.writeUInt32LE(AWKWARD[below(AWKWARD.length)], at),
  (bytes, at, below) => bytes.fill(below(2) ? 0 : 0xff, at, Math.min(bytes.length, at + below(64))),
  (bytes, at, below) => {
    const from = below(bytes.length);
    bytes.copy(bytes, at, from, from + below(64));
  },
];

/** A damaged copy of `sound`: the same one for the same seed. */
export function mutate(sound: Uint8Array, seed: number) {
  let draws = 0;
  const below: Below = (limit) => Math.floor(limit * seededUniform(seed, draws++, 0, 0, 0));
  const bytes = Buffer.from(sound);
  for (let edits = 1 + below(4); edits > 0; edits--) EDITS[below(EDITS.length)](bytes, below(bytes.length - 3), below);
  return below(40) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
}
