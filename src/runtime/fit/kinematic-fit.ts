import { chi2prob } from "../statistics/chi-square.js";
import { type FitDefinition, FitModel } from "./fit-model.js";
import { Minimiser } from "./minimiser.js";

/**
 * A least-squares fit of particles' momenta under invariant-mass constraints. Fill the three input arrays, call
 * `solve`, and read the results; nothing is allocated on the way.
 */
export class KinematicFit {
  /** Four a particle: pt, eta, phi, mass or px, py, pz, mass. The mass stays fixed. */
  readonly measured: Float64Array;
  /** Three a particle. 0 fixes a coordinate; Infinity leaves it unmeasured, starting from the given value. */
  readonly resolutions: Float64Array;
  /** One a constraint; unused for an equality of two masses. */
  readonly masses: Float64Array;

  converged = false;
  /** NaN without convergence, so that a failed fit passes no cut and wins no ranking. */
  chi2 = Number.NaN;
  /** The number of constraints less that of the unmeasured coordinates. */
  ndf = 0;
  /** px, py, pz, E of each particle; as measured without convergence. */
  readonly fitted: Float64Array;
  /** (fitted − measured) / its standard deviation, three a particle; NaN for what is unmeasured or cannot move. */
  readonly pulls: Float64Array;

  private readonly model: FitModel;
  private readonly minimiser: Minimiser;

  constructor(definition: FitDefinition) {
    this.model = new FitModel(definition);
    this.minimiser = new Minimiser(this.model);
    this.measured = this.model.measured;
    this.resolutions = this.model.resolutions;
    this.masses = this.model.masses;
    this.fitted = new Float64Array(this.measured.length);
    this.pulls = new Float64Array(this.resolutions.length);
  }

  get probability(): number {
    return chi2prob(this.chi2, this.ndf);
  }

  /** Throws a `ValueFault` for a negative or NaN resolution. */
  solve(): void {
    const { model } = this;
    model.reset();
    model.chooseParameters();
    this.ndf = this.masses.length - model.unmeasured;
    this.converged = this.minimiser.run();
    this.chi2 = this.converged ? model.chi2 : Number.NaN;
    this.pulls.fill(Number.NaN);
    if (this.converged) this.minimiser.findPulls(this.pulls);
    else model.reset();
    for (let p = 0; p < model.particles.length; p++) this.fitted.set(model.particles[p].momentum, 4 * p);
  }
}
