import type { Random } from "./random.js";

export interface Direction {
  readonly eta: number;
  readonly phi: number;
}

export class FourVector implements Direction {
  constructor(
    readonly px: number,
    readonly py: number,
    readonly pz: number,
    readonly energy: number,
  ) {}

  static polar(pt: number, eta: number, phi: number, mass: number): FourVector {
    const pz = pt * Math.sinh(eta);
    return new FourVector(pt * Math.cos(phi), pt * Math.sin(phi), pz, Math.sqrt(pt * pt + pz * pz + mass * mass));
  }

  static withRapidity(px: number, py: number, rapidity: number, mass: number): FourVector {
    const transverseMass = Math.sqrt(px * px + py * py + mass * mass);
    return new FourVector(px, py, transverseMass * Math.sinh(rapidity), transverseMass * Math.cosh(rapidity));
  }

  static sum(vectors: readonly FourVector[]): FourVector {
    return vectors.reduce((total, vector) => total.plus(vector), new FourVector(0, 0, 0, 0));
  }

  get pt(): number {
    return Math.sqrt(this.px ** 2 + this.py ** 2);
  }

  get eta(): number {
    return Math.asinh(this.pz / this.pt);
  }

  get phi(): number {
    return Math.atan2(this.py, this.px);
  }

  get mass(): number {
    return Math.sqrt(Math.max(0, this.energy ** 2 - this.px ** 2 - this.py ** 2 - this.pz ** 2));
  }

  plus(other: FourVector): FourVector {
    return new FourVector(this.px + other.px, this.py + other.py, this.pz + other.pz, this.energy + other.energy);
  }

  /** A decay that is isotropic in this particle's rest frame. The two masses must not add up to more than its own. */
  decay(random: Random, firstMass: number, secondMass: number): [FourVector, FourVector] {
    const { mass } = this;
    const restEnergy = (mass ** 2 + firstMass ** 2 - secondMass ** 2) / (2 * mass);
    const momentum = Math.sqrt(Math.max(0, restEnergy ** 2 - firstMass ** 2));
    const z = momentum * random.uniform(-1, 1);
    const transverse = Math.sqrt(momentum ** 2 - z ** 2);
    const azimuth = random.azimuth();
    const x = transverse * Math.cos(azimuth);
    const y = transverse * Math.sin(azimuth);
    const energy = (this.energy * restEnergy + this.px * x + this.py * y + this.pz * z) / mass;
    const boost = (restEnergy + energy) / (this.energy + mass);
    const first = new FourVector(x + boost * this.px, y + boost * this.py, z + boost * this.pz, energy);
    return [first, new FourVector(this.px - first.px, this.py - first.py, this.pz - first.pz, this.energy - energy)];
  }
}

export function wrapAzimuth(phi: number): number {
  return phi - 2 * Math.PI * Math.round(phi / (2 * Math.PI));
}

export function deltaR(a: Direction, b: Direction): number {
  return Math.sqrt((a.eta - b.eta) ** 2 + wrapAzimuth(a.phi - b.phi) ** 2);
}

export function byFallingPt<T extends { readonly pt: number }>(items: T[]): T[] {
  return items.length > 1 ? items.sort((a, b) => b.pt - a.pt) : items;
}
