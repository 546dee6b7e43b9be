/** A small, fast generator (sfc32) with the distributions that toy events need. */
export class Random {
  private readonly state: Int32Array;

  /** Different `stream` names give unrelated sequences for one seed. */
  constructor(seed: number, stream: string) {
    const streamHash = [...stream].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 0);
    this.state = Int32Array.of(streamHash, seed, seed / 2 ** 32, 1);
    for (let round = 0; round < 16; round++) this.unit();
  }

  /** Strictly between 0 and 1. */
  unit(): number {
    const { state } = this;
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return ((output >>> 0) + 0.5) / 2 ** 32;
  }

  uniform(low: number, high: number): number {
    return low + (high - low) * this.unit();
  }

  chance(probability: number): boolean {
    return this.unit() < probability;
  }

  sign(): number {
    return this.chance(0.5) ? 1 : -1;
  }

  azimuth(): number {
    return this.uniform(-Math.PI, Math.PI);
  }

  normal(mean = 0, width = 1): number {
    return mean + width * Math.sqrt(-2 * Math.log(this.unit())) * Math.cos(this.azimuth());
  }

  exponential(mean: number): number {
    return -mean * Math.log(this.unit());
  }

  /** A density that falls as x^-power above `low`. */
  powerLaw(low: number, power: number): number {
    return low * this.unit() ** (1 / (1 - power));
  }

  /** A resonance's line shape between two masses. */
  breitWigner(mass: number, width: number, low: number, high: number): number {
    const angle = (limit: number): number => Math.atan((2 * (limit - mass)) / width);
    return mass + (width / 2) * Math.tan(this.uniform(angle(low), angle(high)));
  }

  /** Takes time in proportion to the mean. */
  poisson(mean: number): number {
    const limit = Math.exp(-mean);
    let count = 0;
    for (let product = this.unit(); product > limit; product *= this.unit()) count++;
    return count;
  }

  /** An index, drawn with these probabilities. The last takes what is left. */
  index(probabilities: readonly number[]): number {
    let rest = this.unit();
    for (let index = 0; index < probabilities.length - 1; index++) {
      rest -= probabilities[index];
      if (rest < 0) return index;
    }
    return probabilities.length - 1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.unit() * choices.length)];
  }
}

export function repeat<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}
