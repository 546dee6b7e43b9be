/** A symmetric positive-definite system, solved in place. Only the lower triangle of `matrix` is used. */
export class Cholesky {
  /** Row by row, `size` numbers a row. */
  readonly matrix: Float64Array;
  size: number;

  constructor(capacity: number) {
    this.matrix = new Float64Array(capacity * capacity);
    this.size = capacity;
  }

  /** Replaces the matrix by L, where L Lᵀ is the matrix. False if it is not positive definite. */
  factorise(): boolean {
    const { matrix, size } = this;
    for (let i = 0; i < size; i++) {
      const row = i * size;
      const diagonal = matrix[row + i];
      for (let j = 0; j <= i; j++) {
        const other = j * size;
        let sum = matrix[row + j];
        for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
        if (j < i) matrix[row + j] = sum / matrix[other + j];
        else if (sum > 1e-14 * Math.abs(diagonal)) matrix[row + i] = Math.sqrt(sum);
        else return false;
      }
    }
    return true;
  }

  /** vector ← L⁻¹ vector */
  forward(vector: Float64Array): void {
    const { matrix, size } = this;
    for (let i = 0; i < size; i++) {
      let sum = vector[i];
      for (let k = 0; k < i; k++) sum -= matrix[i * size + k] * vector[k];
      vector[i] = sum / matrix[i * size + i];
    }
  }

  /** vector ← L⁻ᵀ vector */
  backward(vector: Float64Array): void {
    const { matrix, size } = this;
    for (let i = size - 1; i >= 0; i--) {
      const value = vector[i] / matrix[i * size + i];
      vector[i] = value;
      for (let k = 0; k < i; k++) vector[k] -= matrix[i * size + k] * value;
    }
  }
}
