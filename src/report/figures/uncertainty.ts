import { clopperPearson, poissonInterval } from "../../runtime/statistics/intervals.js";
import type { Interval, Values } from "../draw/figure.js";

export interface Spectrum {
  readonly values: Values;
  readonly variances: Values;
}

export function symmetric({ values, variances }: Spectrum): Interval {
  const shifted = (sign: number): Values => values.map((value, bin) => value + sign * Math.sqrt(variances[bin]));
  return { low: shifted(-1), high: shifted(1) };
}

/** Poisson intervals if every event has the same weight, else the root of the sum of squared weights. */
export function observedInterval(spectrum: Spectrum): Interval {
  const { values, variances } = spectrum;
  const filled = variances.findIndex((variance) => variance > 0);
  const weight = filled < 0 ? 1 : variances[filled] / values[filled];
  const counts = values.map((value) => Math.round(value / weight));
  const isCount = (count: number, bin: number): boolean =>
    Math.abs(values[bin] / weight - count) < 1e-6 && Math.abs(variances[bin] / weight ** 2 - count) < 1e-6;
  if (!(weight > 0 && Number.isFinite(weight) && counts.every(isCount))) return symmetric(spectrum);
  const intervals = counts.map((count) => poissonInterval(count));
  return { low: intervals.map(({ low }) => low * weight), high: intervals.map(({ high }) => high * weight) };
}

/** Per bin, the least and the most that any member of a source, or the nominal, gives. */
export function envelope(nominal: Values, members: readonly Values[]): Interval {
  const outermost = (pick: (a: number, b: number) => number): Values =>
    nominal.map((value, bin) => members.reduce((bound, member) => pick(bound, member[bin]), value));
  return { low: outermost(Math.min), high: outermost(Math.max) };
}

/** The statistical uncertainty and each source's envelope in quadrature, upwards and downwards apart. */
export function totalInterval({ values, variances }: Spectrum, envelopes: readonly Interval[]): Interval {
  const bound = (side: keyof Interval, sign: number): Values =>
    values.map((value, bin) => {
      const squares = envelopes.reduce((sum, source) => sum + (source[side][bin] - value) ** 2, variances[bin]);
      return value + sign * Math.sqrt(squares);
    });
  return { low: bound("low", -1), high: bound("high", 1) };
}

export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

const NO_ESTIMATE: Estimate = { value: Number.NaN, low: Number.NaN, high: Number.NaN };

/** Weighted events count as (Σw)² / Σw² trials. Negative weights can push the value itself outside 0 to 1. */
export function efficiency(passed: number, sumw: number, sumw2: number): Estimate {
  if (!(sumw > 0 && sumw2 > 0)) return NO_ESTIMATE;
  const value = passed / sumw;
  const trials = (sumw * sumw) / sumw2;
  const { low, high } = clopperPearson(Math.min(Math.max(value, 0), 1) * trials, trials);
  return { value, low: Math.min(low, value), high: Math.max(high, value) };
}

/** A weighted mean with its standard error, which is 0 for a single entry. */
export function mean(sumw: number, sumw2: number, sumwy: number, sumwy2: number): Estimate {
  if (sumw === 0) return NO_ESTIMATE;
  const value = sumwy / sumw;
  const entries = (sumw * sumw) / sumw2;
  const spread = Math.max(sumwy2 / sumw - value * value, 0);
  const error = entries > 1 + 1e-9 ? Math.sqrt(spread / (entries - 1)) : 0;
  return { value, low: value - error, high: value + error };
}
