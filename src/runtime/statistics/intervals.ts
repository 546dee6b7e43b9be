import { betaDensity, betaIntegral, gammaDensity, gammaTail } from "./special-functions.js";

/** The ends of an interval, not their distances from the estimate. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

const ONE_SIGMA = 0.6826894921370859;

/** Garwood's central interval for the mean of a Poisson count, which need not be whole (effective entries). */
export function poissonInterval(count: number, confidence: number = ONE_SIGMA): Interval {
  if (!(count >= 0 && Number.isFinite(count))) return { low: Number.NaN, high: Number.NaN };
  const tail = (1 - confidence) / 2;
  return { low: count > 0 ? gammaQuantile(count, tail) : 0, high: gammaQuantile(count + 1, 1 - tail) };
}

/** The central Clopper-Pearson interval for an efficiency. The counts need not be whole. */
export function clopperPearson(passed: number, total: number, confidence: number = ONE_SIGMA): Interval {
  if (!(passed >= 0 && passed <= total && Number.isFinite(total))) return { low: Number.NaN, high: Number.NaN };
  const tail = (1 - confidence) / 2;
  return {
    low: passed > 0 ? betaQuantile(passed, total - passed + 1, tail) : 0,
    high: passed < total ? betaQuantile(passed + 1, total - passed, 1 - tail) : 1,
  };
}

function gammaQuantile(a: number, probability: number): number {
  const excess = (x: number): number => 1 - gammaTail(a, x) - probability;
  return rootOf(excess, (x) => gammaDensity(a, x), a, a + 40 * Math.sqrt(a) + 40);
}

function betaQuantile(a: number, b: number, probability: number): number {
  const excess = (x: number): number => betaIntegral(a, b, x) - probability;
  return rootOf(excess, (x) => betaDensity(a, b, x), a / (a + b), 1);
}

/** The zero of a rising function between 0 and `limit`: Newton's method, bisecting when a step leaves the bracket. */
function rootOf(rising: (x: number) => number, slope: (x: number) => number, start: number, limit: number): number {
  let low = 0;
  let high = limit;
  let x = start;
  for (let step = 0; step < 200; step++) {
    const value = rising(x);
    if (value < 0) low = x;
    else high = x;
    const next = x - value / slope(x);
    if (Math.abs(next - x) <= 1e-12 * x) break;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return x;
}
