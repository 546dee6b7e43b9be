const EPSILON = 2 ** -53;
const TINY = 1e-300;
const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);
/** Series and continued fractions need about 10 √a terms, so this is never reached for a count of events. */
const MAX_TERMS = 1e8;

/** log Γ(x) for x > 0: Stirling's series, after raising the argument to where that is exact in doubles. */
function logGamma(x: number): number {
  let raised = x;
  let product = 1;
  for (; raised < 16; raised++) product *= raised;
  const r = 1 / (raised * raised);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / raised;
  return (raised - 0.5) * Math.log(raised) - raised + HALF_LOG_TWO_PI + series - Math.log(product);
}

function awayFromZero(value: number): number {
  return Math.abs(value) < TINY ? TINY : value;
}

export function gammaDensity(a: number, x: number): number {
  return Math.exp((a - 1) * Math.log(x) - x - logGamma(a));
}

/** The regularised upper incomplete gamma function Q(a, x), accurate far into its tail. */
export function gammaTail(a: number, x: number): number {
  if (x <= 0) return 1;
  if (x === Number.POSITIVE_INFINITY) return 0;
  const front = x * gammaDensity(a, x);
  return x < a + 1 ? 1 - front * gammaSeries(a, x) : front * gammaFraction(a, x);
}

function gammaSeries(a: number, x: number): number {
  let sum = 1 / a;
  for (let term = sum, n = 1; term > sum * EPSILON && n < MAX_TERMS; n++) {
    term *= x / (a + n);
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction, by Lentz's method. */
function gammaFraction(a: number, x: number): number {
  let upper = 1 / TINY;
  let lower = 1 / (x + 1 - a);
  let value = lower;
  for (let n = 1; n < MAX_TERMS; n++) {
    const numerator = n * (a - n);
    const denominator = x + 1 - a + 2 * n;
    lower = 1 / awayFromZero(denominator + numerator * lower);
    upper = awayFromZero(denominator + numerator / upper);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 4 * EPSILON)) break;
  }
  return value;
}

export function betaDensity(a: number, b: number, x: number): number {
  return Math.exp((a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b));
}

/** The regularised incomplete beta function I_x(a, b), for 0 < x < 1. */
export function betaIntegral(a: number, b: number, x: number): number {
  const front = x * (1 - x) * betaDensity(a, b, x);
  return x < (a + 1) / (a + b + 2) ? (front * betaFraction(a, b, x)) / a : 1 - (front * betaFraction(b, a, 1 - x)) / b;
}

function betaFraction(a: number, b: number, x: number): number {
  let upper = 1 / TINY;
  let lower = 1;
  let value = 1;
  for (let n = 1; n < MAX_TERMS; n++) {
    const m = n >> 1;
    const numerator = (x * (n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + n - 1) * (a + n));
    lower = 1 / awayFromZero(1 + numerator * lower);
    upper = awayFromZero(1 + numerator / upper);
    value *= upper * lower;
    if (n % 2 === 1 && !(Math.abs(upper * lower - 1) > 4 * EPSILON)) break;
  }
  return value;
}
