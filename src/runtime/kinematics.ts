const TURN = 2 * Math.PI;

/** Wraps an angle into [-π, π]. */
export function wrapAngle(angle: number): number {
  if (angle > Math.PI) return angle - TURN * Math.ceil((angle - Math.PI) / TURN);
  if (angle < -Math.PI) return angle + TURN * Math.ceil((-angle - Math.PI) / TURN);
  return angle;
}

/** As in ROOT, a negative mass stands for a negative m². */
export function signedRoot(square: number): number {
  return square < 0 ? -Math.sqrt(-square) : Math.sqrt(square);
}

export function energyOf(momentumSquared: number, mass: number): number {
  return Math.sqrt(Math.max(momentumSquared + mass * Math.abs(mass), 0));
}

export function pseudorapidity(pt: number, pz: number): number {
  return pt === 0 && pz === 0 ? 0 : Math.asinh(pz / pt);
}
