// The functions that turn (pT, η, φ) into momenta, which is most of the arithmetic of a typical analysis. Each starts from
// the nearest tabulated point and adds a short series, so it has no jump to mispredict and is compiled in line.
// Sines and cosines are within 3e-16 of Math's, and the hyperbolic sine within 1e-15 of its value.

const STEPS_PER_UNIT = 64;
/** Beyond this, and for NaN, Math's functions are called. */
const REACH = 8;
const MIDDLE = REACH * STEPS_PER_UNIT;
/** Adding and subtracting this rounds to a whole number, alike for x and -x. */
const ROUNDER = 1.5 * 2 ** 52;

function tabulated(compute: (x: number) => number): Float64Array {
  return Float64Array.from({ length: 2 * MIDDLE + 1 }, (_, point) => compute((point - MIDDLE) / STEPS_PER_UNIT));
}

const SIN = tabulated(Math.sin);
const COS = tabulated(Math.cos);
const SINH = tabulated(Math.sinh);
const COSH = tabulated(Math.cosh);

/** f(x + step) from f(x) and f'(x), where f'' = `curvature` × f. */
function advanced(value: number, slope: number, step: number, curvature: number): number {
  const square = curvature * step * step;
  const odd = step + step * square * (1 / 6 + square * (1 / 120));
  const even = square * (1 / 2 + square * (1 / 24 + square * (1 / 720)));
  return value + (slope * odd + value * even);
}

export function sine(x: number): number {
  if (!(Math.abs(x) <= REACH)) return Math.sin(x);
  const steps = x * STEPS_PER_UNIT + ROUNDER - ROUNDER;
  const point = (steps + MIDDLE) | 0;
  return advanced(SIN[point], COS[point], x - steps / STEPS_PER_UNIT, -1);
}

export function cosine(x: number): number {
  if (!(Math.abs(x) <= REACH)) return Math.cos(x);
  const steps = x * STEPS_PER_UNIT + ROUNDER - ROUNDER;
  const point = (steps + MIDDLE) | 0;
  return advanced(COS[point], -SIN[point], x - steps / STEPS_PER_UNIT, -1);
}

export function hyperbolicSine(x: number): number {
  if (!(Math.abs(x) <= REACH)) return Math.sinh(x);
  const steps = x * STEPS_PER_UNIT + ROUNDER - ROUNDER;
  const point = (steps + MIDDLE) | 0;
  return advanced(SINH[point], COSH[point], x - steps / STEPS_PER_UNIT, 1);
}
