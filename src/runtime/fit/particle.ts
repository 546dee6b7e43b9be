export type Coordinates = "polar" | "cartesian";

const [X, Y, Z] = [0, 1, 2];
const [PT, ETA, PHI] = [0, 4, 8];

/** A four-vector as a function of three coordinates, at fixed mass. Vectors are px, py, pz, E. */
export class Particle {
  /** pt, eta, phi or px, py, pz; then the mass, a negative one standing for a negative m². */
  readonly point = new Float64Array(4);
  readonly momentum = new Float64Array(4);
  /** The derivative by coordinate a starts at 4 a. */
  readonly first = new Float64Array(12);
  /** The derivative by coordinates a ≥ b starts at 4 (3 a + b). */
  readonly second = new Float64Array(36);
  readonly isPolar: boolean;

  constructor(coordinates: Coordinates) {
    this.isPolar = coordinates === "polar";
    if (!this.isPolar) for (let a = 0; a < 3; a++) this.first[5 * a] = 1;
  }

  /** Sets `momentum` from `point`. */
  locate(): void {
    const { point, momentum } = this;
    const px = this.isPolar ? point[0] * Math.cos(point[2]) : point[0];
    const py = this.isPolar ? point[0] * Math.sin(point[2]) : point[1];
    const pz = this.isPolar ? point[0] * Math.sinh(point[1]) : point[2];
    momentum[0] = px;
    momentum[1] = py;
    momentum[2] = pz;
    momentum[3] = Math.sqrt(Math.max(0, px * px + py * py + pz * pz + point[3] * Math.abs(point[3])));
  }

  /** Sets the derivatives, after `locate`. */
  differentiate(): void {
    if (this.isPolar) this.differentiatePolar();
    const { momentum, first, second } = this;
    const inverse = momentum[3] > 0 ? 1 / momentum[3] : 0;
    for (let a = 0; a < 3; a++) {
      let slope = 0;
      for (let c = 0; c < 3; c++) slope += momentum[c] * first[4 * a + c];
      first[4 * a + 3] = slope * inverse;
      for (let b = 0; b <= a; b++) {
        const at = 4 * (3 * a + b);
        let bend = -first[4 * a + 3] * first[4 * b + 3];
        for (let c = 0; c < 3; c++) bend += first[4 * a + c] * first[4 * b + c] + momentum[c] * second[at + c];
        second[at + 3] = bend * inverse;
      }
    }
  }

  /** The components that are not set here are always zero. */
  private differentiatePolar(): void {
    const { point, momentum, first, second } = this;
    const pt = point[0];
    const cos = momentum[0] / pt;
    const sin = momentum[1] / pt;
    const sinh = momentum[2] / pt;
    const cosh = Math.sqrt(1 + sinh * sinh);
    first[PT + X] = cos;
    first[PT + Y] = sin;
    first[PT + Z] = sinh;
    first[ETA + Z] = pt * cosh;
    first[PHI + X] = -pt * sin;
    first[PHI + Y] = pt * cos;
    second[3 * ETA + PT + Z] = cosh;
    second[3 * ETA + ETA + Z] = pt * sinh;
    second[3 * PHI + PT + X] = -sin;
    second[3 * PHI + PT + Y] = cos;
    second[3 * PHI + PHI + X] = -pt * cos;
    second[3 * PHI + PHI + Y] = -pt * sin;
  }
}
