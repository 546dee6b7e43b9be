import { Word64 } from "./word64.js";

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_1 = Word64.of(P1);
const PRIME_2 = Word64.of(P2);
const PRIME_3 = Word64.of(0x165667b19e3779f9n);
const PRIME_4 = Word64.of(0x85ebca77c2b2ae63n);
const PRIME_5 = Word64.of(0x27d4eb2f165667c5n);
const LANE_STARTS = [P1 + P2, P2, 0n, -P1].map(Word64.of);
const LANE_ROTATIONS = [1, 7, 12, 18];

const lanes = LANE_STARTS.map(() => new Word64());
const scratch = new Word64();

/**
 * Sets `hash` to XXH64, with seed 0, of 64-bit words given as low and high halves. It runs for each particle, where
 * hash-wasm would allocate a digest.
 */
export function xxhash64(halves: Int32Array, hash: Word64): void {
  const striped = halves.length & ~7;
  if (striped > 0) hashStripes(halves, striped, hash);
  else hash.set(PRIME_5);
  hash.add(scratch.setHalves(0, 4 * halves.length));
  for (let at = striped; at < halves.length; at += 2) {
    hash.xor(scramble(scratch.setHalves(halves[at + 1], halves[at])));
    hash.rotateLeft(27).multiply(PRIME_1).add(PRIME_4);
  }
  hash.xorShiftRight(33).multiply(PRIME_2).xorShiftRight(29).multiply(PRIME_3).xorShiftRight(32);
}

function hashStripes(halves: Int32Array, end: number, hash: Word64): void {
  hash.setHalves(0, 0);
  for (let k = 0; k < lanes.length; k++) {
    const lane = lanes[k].set(LANE_STARTS[k]);
    for (let at = 2 * k; at < end; at += 8) {
      scratch.setHalves(halves[at + 1], halves[at]).multiply(PRIME_2);
      lane.add(scratch).rotateLeft(31).multiply(PRIME_1);
    }
    hash.add(scratch.set(lane).rotateLeft(LANE_ROTATIONS[k]));
  }
  for (let k = 0; k < lanes.length; k++) hash.xor(scramble(lanes[k])).multiply(PRIME_1).add(PRIME_4);
}

function scramble(word: Word64): Word64 {
  return word.multiply(PRIME_2).rotateLeft(31).multiply(PRIME_1);
}
