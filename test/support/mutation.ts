import { expect } from "vitest";
import { BadFileError } from "../../src/io/errors.js";
import { seededUniform } from "../../src/runtime/statistics/seeded.js";

const EXTREMES = [0x00, 0x01, 0x7f, 0x80, 0xff];

/** A copy with a few bytes changed, the same for each seed. Some changes fill four bytes, to make huge lengths. */
export function mutated(original: Uint8Array, seed: number) {
  let draws = 0;
  const below = (limit: number) => Math.floor(seededUniform(seed, draws++, 0, 0, 0) * limit);
  const bytes = new Uint8Array(original);
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const at = below(bytes.length);
    const kind = below(3);
    if (kind === 0) bytes[at] ^= 1 << below(8);
    else bytes.fill(EXTREMES[below(EXTREMES.length)], at, at + (kind === 1 ? 1 : 4));
  }
  return bytes;
}

/** Calls `read` for each seed. It may succeed or name a bad file, and nothing else. Gives what the successes returned. */
export async function survivors<T>(seeds: number, read: (seed: number) => Promise<T>) {
  const results: T[] = [];
  const before = process.resourceUsage().maxRSS;
  for (let seed = 0; seed < seeds; seed++) {
    try {
      results.push(await read(seed));
    } catch (error) {
      if (!(error instanceof BadFileError)) throw new Error(`seed ${seed}`, { cause: error });
    }
  }
  expect(process.resourceUsage().maxRSS - before, "growth of peak memory in KiB").toBeLessThan(400_000);
  return results;
}
