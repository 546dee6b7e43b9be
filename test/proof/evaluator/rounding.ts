/** Thrown for an event whose outcome may depend on how a formula rounds. Such events are left out of comparisons. */
export class TooClose extends Error {}

/**
 * The values, in the present event, that a correct program may get slightly different: kinematics and powers, and
 * all that is computed from them. Plain arithmetic on inputs is exact, so ties and bin edges are tested on it.
 */
const inexact = new Set<number>();

export const startEvent = () => inexact.clear();

export function approximate(value: number) {
  if (value !== 0) inexact.add(value);
  return value;
}

export function computedFrom(operands: number[], value: number) {
  if (operands.some((operand) => inexact.has(operand))) inexact.add(value);
  return value;
}

/** Call before anything that depends on which of the two is greater. */
export function requireApart(a: number, b: number) {
  if ((inexact.has(a) || inexact.has(b)) && Math.abs(a - b) < 1e-7 * (1 + Math.abs(a))) throw new TooClose();
}

export function isLess(a: number, b: number) {
  requireApart(a, b);
  return a < b;
}
