import type { Cholesky } from "./cholesky.js";
import type { Particle } from "./particle.js";

/** Which coordinates the fit moves. Both arrays have three entries a particle. */
export interface Parameters {
  /** The parameter's number, rising with the coordinate's; -1 for a fixed coordinate. */
  readonly numbers: Int32Array;
  /** The change of the coordinate for a unit change of its parameter. */
  readonly scales: Float64Array;
}

/** The mass of a sum of particles, with its derivatives by the fit's parameters. */
export class InvariantMass {
  mass = Number.NaN;
  /** The factor of this mass in the Lagrangian. */
  multiplier = Number.NaN;
  /** px, py, pz of the sum with their signs reversed, and E: a plain product with it is the Minkowski product. */
  private readonly dual = new Float64Array(4);
  /** For each free coordinate of the members: its parameter, and the derivatives of the sum and of the mass. */
  private count = 0;
  private readonly numbers: Int32Array;
  private readonly tangents: Float64Array;
  private readonly slopes: Float64Array;
  private readonly members: readonly number[];

  constructor(
    members: readonly number[],
    /** With which it enters its constraint. */
    readonly sign: 1 | -1,
    private readonly particles: readonly Particle[],
    private readonly parameters: Parameters,
  ) {
    this.members = members.toSorted((a, b) => a - b);
    this.numbers = new Int32Array(3 * members.length);
    this.tangents = new Float64Array(12 * members.length);
    this.slopes = new Float64Array(3 * members.length);
  }

  evaluate(): void {
    const { dual, members } = this;
    let mass2 = 0;
    for (let c = 0; c < 4; c++) {
      let sum = 0;
      for (let m = 0; m < members.length; m++) sum += this.particles[members[m]].momentum[c];
      dual[c] = c < 3 ? -sum : sum;
      mass2 += dual[c] * sum;
    }
    this.mass = Math.sqrt(mass2);
  }

  /** After `evaluate`, and once the particles are differentiated. */
  addGradient(gradient: Float64Array): void {
    const { dual, members, tangents } = this;
    const { numbers, scales } = this.parameters;
    let count = 0;
    for (let m = 0; m < members.length; m++) {
      const { first } = this.particles[members[m]];
      for (let a = 0; a < 3; a++) {
        const coordinate = 3 * members[m] + a;
        if (numbers[coordinate] < 0) continue;
        let slope = 0;
        for (let c = 0; c < 4; c++) {
          tangents[4 * count + c] = first[4 * a + c] * scales[coordinate];
          slope += dual[c] * tangents[4 * count + c];
        }
        this.numbers[count] = numbers[coordinate];
        this.slopes[count++] = slope / this.mass;
        gradient[numbers[coordinate]] += (this.sign * slope) / this.mass;
      }
    }
    this.count = count;
  }

  /** Adds the second derivatives, times `multiplier`. After `addGradient`. */
  addCurvature(curvature: Cholesky): void {
    const { numbers, tangents: t, slopes } = this;
    const { matrix, size } = curvature;
    const factor = this.multiplier / this.mass;
    for (let i = 0; i < this.count; i++) {
      for (let j = 0, p = 4 * i, q = 0; j <= i; j++, q += 4) {
        const product = t[p + 3] * t[q + 3] - t[p] * t[q] - t[p + 1] * t[q + 1] - t[p + 2] * t[q + 2];
        matrix[numbers[i] * size + numbers[j]] += factor * (product - slopes[i] * slopes[j]);
      }
    }
    for (let m = 0; m < this.members.length; m++) this.addMemberCurvature(this.members[m], curvature);
  }

  private addMemberCurvature(member: number, { matrix, size }: Cholesky): void {
    const { numbers, scales } = this.parameters;
    const { second } = this.particles[member];
    const factor = this.multiplier / this.mass;
    for (let a = 0, i = 3 * member; a < 3; a++, i++) {
      for (let b = 0, j = 3 * member; b <= a; b++, j++) {
        if (numbers[i] < 0 || numbers[j] < 0) continue;
        let product = 0;
        for (let c = 0; c < 4; c++) product += this.dual[c] * second[4 * (3 * a + b) + c];
        matrix[numbers[i] * size + numbers[j]] += factor * product * scales[i] * scales[j];
      }
    }
  }
}
