import { ConstrainedStep } from "./constrained-step.js";
import type { FitModel } from "./fit-model.js";

const MAX_ITERATIONS = 100;
const MAX_HALVINGS = 20;
/** Converged: no parameter would move by this many resolutions, and masses are right to this part of the energy. */
const STEP_TOLERANCE = 1e-5;
const MASS_TOLERANCE = 1e-9;
/** Added to the curvature, in turn, until the step's problem has a minimum. */
const DAMPINGS = Float64Array.of(0, 0.01, 0.1, 0.5, 2, 10, 100, 1e4);
/** The part of the predicted fall in merit that a step must achieve. */
const SUFFICIENT_FALL = 1e-4;
/** Below this variance of its correction, in units of its resolution, the constraints do not move a measurement. */
const LEAST_VARIANCE = 1e-10;
/** Keeps an unmeasured parameter in place where no constraint depends on it. */
const LEAST_CURVATURE = 1e-9;

/**
 * Finds the least χ² that satisfies the constraints by Newton's method on the Lagrangian ½χ² + λᵀf. The second
 * derivatives of f matter: where the W mass has no real root, the solution lies at ∂f/∂pz = 0 and a linearised fit
 * oscillates. Steps are halved until the merit ½χ² + Σ penalty |f| falls.
 */
export class Minimiser {
  private readonly parameters: Float64Array;
  private readonly trial: Float64Array;
  private readonly direction: Float64Array;
  /** The second-order correction that bends a step back onto the constraints. */
  private readonly bend: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly nextMultipliers: Float64Array;
  private readonly penalties: Float64Array;
  private readonly noResiduals: Float64Array;
  private readonly step: ConstrainedStep;
  private merit = Number.NaN;

  constructor(private readonly model: FitModel) {
    const capacity = model.numbers.length;
    const constraints = model.residuals.length;
    this.parameters = new Float64Array(capacity);
    this.trial = new Float64Array(capacity);
    this.direction = new Float64Array(capacity);
    this.bend = new Float64Array(capacity);
    this.multipliers = new Float64Array(constraints);
    this.nextMultipliers = new Float64Array(constraints);
    this.penalties = new Float64Array(constraints);
    this.noResiduals = new Float64Array(constraints);
    this.step = new ConstrainedStep(capacity, model.gradients);
  }

  /** True if it converged; the model is then at the solution. */
  run(): boolean {
    this.parameters.fill(0);
    this.multipliers.fill(0);
    this.penalties.fill(0);
    this.step.curvature.size = this.model.size;
    this.model.moveTo(this.parameters);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (!this.findDirection()) return false;
      if (this.hasConverged()) return true;
      if (!this.advance()) return false;
    }
    return false;
  }

  /** Each measurement's correction over that correction's own standard deviation, by coordinate. After `run`. */
  findPulls(pulls: Float64Array): void {
    const { model, step, direction } = this;
    this.setCurvature(0);
    if (!step.prepare()) return;
    for (let coordinate = 0; coordinate < pulls.length; coordinate++) {
      const i = model.numbers[coordinate];
      if (i < 0 || model.weights[i] === 0) continue;
      // The response to a unit force on a parameter is its column of the fitted covariance.
      direction.fill(0);
      direction[i] = -1;
      step.solve(direction, this.noResiduals);
      const variance = 1 - direction[i];
      if (variance > LEAST_VARIANCE) pulls[coordinate] = this.parameters[i] / Math.sqrt(variance);
    }
  }

  private setCurvature(damping: number): void {
    const { matrix, size } = this.step.curvature;
    matrix.fill(0);
    for (let i = 0; i < size; i++)
      matrix[i * size + i] = Math.max(this.model.weights[i], LEAST_CURVATURE) + DAMPINGS[damping];
  }

  private findDirection(): boolean {
    const { model, step, direction } = this;
    model.differentiate();
    for (let damping = 0; damping < DAMPINGS.length; damping++) {
      this.setCurvature(damping);
      model.addCurvature(this.multipliers, step.curvature);
      if (!step.prepare()) continue;
      for (let i = 0; i < model.size; i++) direction[i] = model.weights[i] * this.parameters[i];
      step.solve(direction, model.residuals);
      this.nextMultipliers.set(step.multipliers);
      return true;
    }
    return false;
  }

  private hasConverged(): boolean {
    const { residuals, energy, size } = this.model;
    for (let k = 0; k < residuals.length; k++) if (!(Math.abs(residuals[k]) <= MASS_TOLERANCE * energy)) return false;
    for (let i = 0; i < size; i++) if (!(Math.abs(this.direction[i]) <= STEP_TOLERANCE)) return false;
    return true;
  }

  /** Moves along the direction as far as the merit allows. False if it allows no step. */
  private advance(): boolean {
    const { model, parameters, direction, bend, trial, penalties, multipliers, nextMultipliers } = this;
    let slope = 0;
    for (let i = 0; i < model.size; i++) slope += model.weights[i] * parameters[i] * direction[i];
    for (let k = 0; k < penalties.length; k++) {
      const needed = 1.5 * Math.abs(nextMultipliers[k]) + 1 / model.energy;
      penalties[k] = Math.max(needed, (penalties[k] + needed) / 2);
      slope -= penalties[k] * Math.abs(model.residuals[k]);
    }
    this.updateMerit();
    const start = this.merit;
    bend.fill(0);
    for (let attempt = 0, length = 1; attempt <= MAX_HALVINGS; attempt++) {
      for (let i = 0; i < model.size; i++) trial[i] = parameters[i] + length * (direction[i] + length * bend[i]);
      model.moveTo(trial);
      this.updateMerit();
      if (this.merit <= start + SUFFICIENT_FALL * length * Math.min(slope, 0) + 1e-12 * (1 + start)) {
        parameters.set(trial);
        for (let k = 0; k < multipliers.length; k++) multipliers[k] += length * (nextMultipliers[k] - multipliers[k]);
        return true;
      }
      if (attempt > 0 || !this.findBend()) length /= 2;
    }
    return false;
  }

  /** With the model at the end of a full step. A correction longer than the step itself is not to be trusted. */
  private findBend(): boolean {
    const { bend, direction, model } = this;
    this.step.solve(bend, model.residuals);
    let excess = 0;
    for (let i = 0; i < model.size; i++) excess += bend[i] * bend[i] - direction[i] * direction[i];
    if (!(excess < 0)) bend.fill(0);
    return excess < 0;
  }

  private updateMerit(): void {
    let merit = this.model.chi2 / 2;
    for (let k = 0; k < this.penalties.length; k++) merit += this.penalties[k] * Math.abs(this.model.residuals[k]);
    this.merit = merit;
  }
}
