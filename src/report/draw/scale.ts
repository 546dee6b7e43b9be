import { scaleLinear, scaleLog } from "d3-scale";
import type { BinnedAxis, Values } from "./figure.js";

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly log: boolean;
}

export interface Ticks {
  readonly major: readonly { readonly value: number; readonly label: string }[];
  readonly minor: readonly number[];
}

/** From a value to a coordinate between `from` and `to`. What lies outside the range stops at its end. */
export type Scale = (value: number) => number;

export function scaleOf({ min, max, log }: Range, from: number, to: number): Scale {
  const scale = (log ? scaleLog() : scaleLinear()).domain([min, max]).range([from, to]);
  return (value) => scale(Math.min(Math.max(value, min), max));
}

/** Categories lie between whole numbers. */
export function edgesOf(axis: BinnedAxis): Values {
  if ("edges" in axis) return axis.edges;
  return Array.from({ length: Math.max(axis.categories.length, 1) + 1 }, (_, index) => index);
}

export function rangeOf(axis: BinnedAxis): Range {
  const edges = edgesOf(axis);
  const max = edges[edges.length - 1];
  const positive = edges.find((edge) => edge > 0);
  if (!("edges" in axis && axis.log) || positive === undefined) return { min: edges[0], max, log: false };
  return { min: positive === edges[0] ? positive : positive / 2, max, log: true };
}

/** Up to `digits` significant digits, with a true minus sign, and a power of ten where that is shorter to read. */
export function numberLabel(value: number, digits = 12, plainBelow = 1e6): string {
  const short = Number(value.toPrecision(digits));
  const size = Math.abs(short);
  if (size === 0 || (size >= 1e-4 && size < plainBelow)) return String(short).replace("-", "−");
  const [mantissa, exponent] = short.toExponential().split("e");
  return `${mantissa === "1" ? "" : `${mantissa.replace("-", "−")}×`}10^{${Number(exponent)}}`;
}

/** About `count` labelled ticks. With `whole`, all are at whole numbers. */
export function ticksOf(range: Range, count: number, whole = false): Ticks {
  if (range.log && range.max / range.min >= 8) return logTicks(range, count);
  const scale = scaleLinear().domain([range.min, range.max]);
  const values = scale.ticks(whole ? Math.min(count, range.max - range.min) : count);
  const step = values.length > 1 ? values[1] - values[0] : range.max - range.min;
  const minor = scale.ticks((5 * (range.max - range.min)) / step).filter((value) => !whole || Number.isInteger(value));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-6));
  const isPlain = decimals <= 4 && (step < 1e5 || Math.max(range.max, -range.min) < 1e6);
  const label = (value: number): string =>
    isPlain ? value.toFixed(decimals).replace("-", "−") : numberLabel(value, 12, 0);
  return { major: values.map((value) => ({ value, label: label(value) })), minor };
}

function logTicks({ min, max }: Range, count: number): Ticks {
  const [first, last] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
  const powers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const multiples = (of: number[], factors: number[]): number[] =>
    of.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`))).filter((v) => v >= min && v <= max);
  const stride = Math.ceil(Math.log10(max / min) / (count + 2));
  const isNarrow = max / min < 60;
  const labelled = multiples(
    powers.filter((power) => power % stride === 0),
    isNarrow ? [1, 2, 5] : [1],
  );
  const label = (value: number): string =>
    isNarrow || value === 1 || value === 10 ? numberLabel(value) : numberLabel(value, 1, 0);
  return {
    major: labelled.map((value) => ({ value, label: label(value) })),
    minor: multiples(powers, stride > 1 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9]),
  };
}
