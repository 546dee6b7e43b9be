import { Word64 } from "./word64.js";
import { xxhash64 } from "./xxhash64.js";

const MULTIPLIER = Word64.of(6364136223846793005n);
const INCREMENT = Word64.of(1442695040888963407n);
const LARGEST_BELOW_ONE = 1 - 2 ** -53;

/**
 * A random number that is a pure function of some 64-bit words: their XXH64 seeds a PCG32 generator. The draws are
 * those of correctionlib's `hashprng`. Each leaves its result in `value`, since a returned double may be boxed.
 */
export class HashedRandom {
  /** The seed words as doubles, and the same memory as low and high halves. */
  readonly reals: Float64Array;
  readonly halves: Int32Array;
  value = Number.NaN;
  private readonly state = new Word64();
  private readonly output = new Word64();

  constructor(words: number) {
    this.reals = new Float64Array(words);
    this.halves = new Int32Array(this.reals.buffer);
  }

  /** Uniform in [0, 1). */
  drawFlat(): void {
    this.seed();
    this.nextFlat();
  }

  /** Marsaglia's polar method on 32-bit draws. */
  drawNormal(): void {
    this.seed();
    for (;;) {
      const u = (this.nextBits() >>> 0) * 2 ** -31 - 1;
      const v = (this.nextBits() >>> 0) * 2 ** -31 - 1;
      const radius2 = u * u + v * v;
      if (radius2 >= 1 || radius2 === 0) continue;
      this.value = u * Math.sqrt((-2 * Math.log(radius2)) / radius2);
      return;
    }
  }

  /** `std::normal_distribution` as GNU's C++ library has it: the polar method on 64-bit draws, second value first. */
  drawGnuNormal(): void {
    this.seed();
    for (;;) {
      this.nextFlat();
      const u = 2 * this.value - 1;
      this.nextFlat();
      const v = 2 * this.value - 1;
      const radius2 = u * u + v * v;
      if (radius2 > 1 || radius2 === 0) continue;
      this.value = v * Math.sqrt((-2 * Math.log(radius2)) / radius2);
      return;
    }
  }

  private seed(): void {
    xxhash64(this.halves, this.state);
    this.state.add(INCREMENT).multiply(MULTIPLIER).add(INCREMENT);
  }

  private nextFlat(): void {
    const low = this.nextBits() >>> 0;
    const high = this.nextBits() >>> 0;
    this.value = Math.min((low + high * 2 ** 32) * 2 ** -64, LARGEST_BELOW_ONE);
  }

  /** PCG's XSH-RR output of the state before it advances, as a signed integer. */
  private nextBits(): number {
    const rotation = this.state.high >>> 27;
    const { high, low } = this.output.set(this.state).xorShiftRight(18);
    const bits = (low >>> 27) | (high << 5);
    this.state.multiply(MULTIPLIER).add(INCREMENT);
    return (bits >>> rotation) | (bits << (-rotation & 31));
  }
}
