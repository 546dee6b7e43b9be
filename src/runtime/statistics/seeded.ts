import { HashedRandom } from "./hashed-random.js";

const uniform = new HashedRandom(5);
/** Its sixth word, always zero, makes it independent of `uniform` for the same five numbers. */
const normal = new HashedRandom(6);

/** Uniform in [0, 1), and the same whenever the five numbers are. */
export function seededUniform(a: number, b: number, c: number, d: number, e: number): number {
  setSeed(uniform.reals, a, b, c, d, e);
  uniform.drawFlat();
  return uniform.value;
}

/** Normal with mean 0 and width 1, and the same whenever the five numbers are. */
export function seededNormal(a: number, b: number, c: number, d: number, e: number): number {
  setSeed(normal.reals, a, b, c, d, e);
  normal.drawNormal();
  return normal.value;
}

/** -0 and NaN count as 0, so that no bits but a number's value reach the hash. */
function setSeed(words: Float64Array, a: number, b: number, c: number, d: number, e: number): void {
  words[0] = a || 0;
  words[1] = b || 0;
  words[2] = c || 0;
  words[3] = d || 0;
  words[4] = e || 0;
}
