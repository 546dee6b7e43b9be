import { ValueFault } from "../event-error.js";
import type { Cholesky } from "./cholesky.js";
import { InvariantMass, type Parameters } from "./invariant-mass.js";
import { type Coordinates, Particle } from "./particle.js";

export interface FitDefinition {
  readonly particles: readonly Coordinates[];
  /** The invariant mass of `members` has a given value, or equals that of `equals`. */
  readonly constraints: readonly { readonly members: readonly number[]; readonly equals?: readonly number[] }[];
}

const COORDINATE_NAMES = { polar: ["pt", "eta", "phi"], cartesian: ["px", "py", "pz"] } as const;

/**
 * The physics of a fit, as a function of its parameters. A parameter is a coordinate's distance from the measurement
 * in units of its resolution, so χ² is the sum of the squares of the measured ones.
 */
export class FitModel implements Parameters {
  readonly measured: Float64Array;
  readonly resolutions: Float64Array;
  readonly masses: Float64Array;
  readonly particles: readonly Particle[];
  readonly numbers: Int32Array;
  readonly scales: Float64Array;
  /** By parameter: 1 if it is measured, else 0. */
  readonly weights: Float64Array;
  size = 0;
  unmeasured = 0;
  /** At the last point given to `moveTo`. χ² is infinite where a pt is not positive. */
  chi2 = Number.NaN;
  readonly residuals: Float64Array;
  readonly gradients: readonly Float64Array[];
  /** The sum of the measured energies, against which masses are small or large. */
  energy = Number.NaN;
  private readonly sides: readonly (readonly InvariantMass[])[];
  private readonly isConstrained: readonly boolean[];

  constructor(private readonly definition: FitDefinition) {
    const { particles, constraints } = definition;
    this.measured = new Float64Array(4 * particles.length);
    this.resolutions = new Float64Array(3 * particles.length);
    this.masses = new Float64Array(constraints.length);
    this.particles = particles.map((coordinates) => new Particle(coordinates));
    this.numbers = new Int32Array(3 * particles.length);
    this.scales = new Float64Array(3 * particles.length);
    this.weights = new Float64Array(3 * particles.length);
    this.residuals = new Float64Array(constraints.length);
    this.gradients = constraints.map(() => new Float64Array(3 * particles.length));
    this.sides = constraints.map(({ members, equals }) => {
      const left = new InvariantMass(members, 1, this.particles, this);
      return equals ? [left, new InvariantMass(equals, -1, this.particles, this)] : [left];
    });
    const constrained = new Set(constraints.flatMap(({ members, equals = [] }) => [...members, ...equals]));
    this.isConstrained = particles.map((_, particle) => constrained.has(particle));
  }

  /** Puts every particle at its measurement. */
  reset(): void {
    let energy = 0;
    for (let p = 0; p < this.particles.length; p++) {
      const particle = this.particles[p];
      for (let a = 0; a < 4; a++) particle.point[a] = this.measured[4 * p + a];
      particle.locate();
      if (this.isConstrained[p]) energy += particle.momentum[3];
    }
    this.energy = energy;
  }

  /** Chooses the parameters from the resolutions, after `reset`. */
  chooseParameters(): void {
    this.size = 0;
    this.unmeasured = 0;
    for (let coordinate = 0; coordinate < this.numbers.length; coordinate++) {
      const resolution = this.resolutions[coordinate];
      const particle = (coordinate / 3) | 0;
      if (!(resolution >= 0)) this.refuse(coordinate);
      this.numbers[coordinate] = resolution > 0 && this.isConstrained[particle] ? this.size++ : -1;
      if (this.numbers[coordinate] < 0) continue;
      const isMeasured = resolution < Number.POSITIVE_INFINITY;
      const isAngle = this.particles[particle].isPolar && coordinate % 3 > 0;
      const typicalChange = isAngle ? 0.2 : (0.2 * this.energy) / this.particles.length;
      this.scales[coordinate] = isMeasured ? resolution : typicalChange;
      this.weights[this.size - 1] = isMeasured ? 1 : 0;
      if (!isMeasured) this.unmeasured++;
    }
  }

  moveTo(parameters: Float64Array): void {
    const { numbers, scales, measured, particles, sides } = this;
    let chi2 = 0;
    for (let i = 0; i < this.size; i++) chi2 += this.weights[i] * parameters[i] * parameters[i];
    for (let p = 0; p < particles.length; p++) {
      const { point, isPolar } = particles[p];
      for (let a = 0, i = 3 * p; a < 3; a++, i++) {
        if (numbers[i] >= 0) point[a] = measured[4 * p + a] + scales[i] * parameters[numbers[i]];
      }
      if (isPolar && numbers[3 * p] >= 0 && !(point[0] > 0)) chi2 = Number.POSITIVE_INFINITY;
      particles[p].locate();
    }
    this.chi2 = chi2;
    for (let k = 0; k < sides.length; k++) {
      for (let s = 0; s < sides[k].length; s++) sides[k][s].evaluate();
      this.residuals[k] = sides[k][0].mass - (sides[k].length > 1 ? sides[k][1].mass : this.masses[k]);
    }
  }

  /** Sets `gradients` at the present point. */
  differentiate(): void {
    const { particles, sides, gradients } = this;
    for (let p = 0; p < particles.length; p++) particles[p].differentiate();
    for (let k = 0; k < sides.length; k++) {
      gradients[k].fill(0);
      for (let s = 0; s < sides[k].length; s++) sides[k][s].addGradient(gradients[k]);
    }
  }

  /** Adds the second derivatives of the constraints, each times its multiplier. After `differentiate`. */
  addCurvature(multipliers: Float64Array, curvature: Cholesky): void {
    for (let k = 0; k < this.sides.length; k++) {
      for (let s = 0; s < this.sides[k].length; s++) {
        const side = this.sides[k][s];
        side.multiplier = side.sign * multipliers[k];
        side.addCurvature(curvature);
      }
    }
  }

  private refuse(coordinate: number): never {
    const particle = Math.floor(coordinate / 3);
    const name = COORDINATE_NAMES[this.definition.particles[particle]][coordinate % 3];
    throw new ValueFault(
      `the ${name} resolution of particle ${particle + 1} of a fit is ${this.resolutions[coordinate]}; it must be zero or more`,
    );
  }
}
