import { Cholesky } from "./cholesky.js";

/** The weight of the AᵀA term, for constraint gradients of unit length and a χ² of unit curvature. */
const STIFFNESS = 1e4;

/**
 * Minimises ½ dᵀH d + gᵀd subject to A d + f = 0. H need only be positive definite where the constraints allow
 * movement: a multiple of AᵀA, which leaves the solution alone, makes it so in the other directions.
 */
export class ConstrainedStep {
  /** H, filled by the caller, who also sets its size. */
  readonly curvature: Cholesky;
  /** The λ of the last solution: H d + g + Aᵀλ = 0. */
  readonly multipliers: Float64Array;
  /** The rows of A L⁻ᵀ, and the matrix of their products. */
  private readonly whitened: readonly Float64Array[];
  private readonly products: Cholesky;
  private readonly stiffness: Float64Array;

  constructor(
    parameters: number,
    /** The rows of A. */
    private readonly gradients: readonly Float64Array[],
  ) {
    this.curvature = new Cholesky(parameters);
    this.multipliers = new Float64Array(gradients.length);
    this.whitened = gradients.map(() => new Float64Array(parameters));
    this.products = new Cholesky(gradients.length);
    this.stiffness = new Float64Array(gradients.length);
  }

  /** Uses up H. False if there is no minimum, or if the constraints are not independent. */
  prepare(): boolean {
    const { curvature, gradients, whitened, products } = this;
    const { size } = curvature;
    for (let k = 0; k < gradients.length; k++) this.stiffen(k);
    if (!curvature.factorise()) return false;
    for (let k = 0; k < gradients.length; k++) {
      whitened[k].set(gradients[k]);
      curvature.forward(whitened[k]);
      for (let l = 0; l <= k; l++) {
        let sum = 0;
        for (let i = 0; i < size; i++) sum += whitened[k][i] * whitened[l][i];
        products.matrix[k * gradients.length + l] = sum;
      }
    }
    return products.factorise();
  }

  /** `vector` holds g, and is replaced by d. */
  solve(vector: Float64Array, residuals: Float64Array): void {
    const { curvature, whitened, products, multipliers } = this;
    const { size } = curvature;
    curvature.forward(vector);
    for (let k = 0; k < whitened.length; k++) {
      let sum = residuals[k];
      for (let i = 0; i < size; i++) sum -= whitened[k][i] * vector[i];
      multipliers[k] = sum;
    }
    products.forward(multipliers);
    products.backward(multipliers);
    for (let i = 0; i < size; i++) {
      let sum = vector[i];
      for (let k = 0; k < whitened.length; k++) sum += whitened[k][i] * multipliers[k];
      vector[i] = -sum;
    }
    curvature.backward(vector);
    for (let k = 0; k < whitened.length; k++) multipliers[k] -= this.stiffness[k] * residuals[k];
  }

  private stiffen(constraint: number): void {
    const { matrix, size } = this.curvature;
    const gradient = this.gradients[constraint];
    let length2 = 0;
    for (let i = 0; i < size; i++) length2 += gradient[i] * gradient[i];
    const stiffness = STIFFNESS / length2;
    this.stiffness[constraint] = stiffness;
    for (let i = 0; i < size; i++) {
      if (gradient[i] === 0) continue;
      const factor = stiffness * gradient[i];
      for (let j = 0; j <= i; j++) matrix[i * size + j] += factor * gradient[j];
    }
  }
}
