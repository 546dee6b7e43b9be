import type { Tally } from "../tally.js";

export function blockOf(tally: Tally, key: string, length: number): Float64Array {
  let block = tally.get(key);
  if (!block) {
    block = new Float64Array(length);
    tally.set(key, block);
  }
  return block;
}
