/** One number per drawn bin. NaN leaves the bin out. */
export type Values = readonly number[];

export type BinnedAxis = { readonly label: string } & (
  | { readonly edges: Values; readonly log?: boolean }
  | { readonly categories: readonly string[] }
);

export interface Interval {
  readonly low: Values;
  readonly high: Values;
}

interface Styled {
  /** Empty for a series that the legend leaves out. */
  readonly label: string;
  readonly color: string;
  /** Repeated in the ratio panel, divided by its reference. */
  readonly inRatio?: boolean;
  /** The source of systematic uncertainty that it shows. */
  readonly source?: string;
}

export type FillSeries = Styled & { readonly kind: "fill"; readonly values: Values };
export type LineSeries = Styled & { readonly kind: "line"; readonly values: Values; readonly dashed?: boolean };
export type PointSeries = Styled &
  Interval & { readonly kind: "points"; readonly values: Values; readonly wide?: boolean };
export type BandSeries = Styled & Interval & { readonly kind: "band" };

/** Drawn in order. Fills are stacked, the first at the bottom. */
export type Series = FillSeries | LineSeries | PointSeries | BandSeries;

export interface Threshold {
  readonly at: number;
  readonly keeps: "above" | "below";
}

/** The texts around a plot. Like every label, they may hold markup. */
export interface Annotations {
  readonly heading: string;
  readonly luminosity: string;
  readonly captions: readonly string[];
  /** What a reader must know so as not to be misled. */
  readonly notes: readonly string[];
}

export interface ValueAxis {
  readonly label: string;
  readonly log: boolean;
  readonly min?: number;
  readonly max?: number;
  /** A count starts at zero, a fraction also ends at one, and a mean goes where its values are. */
  readonly measures: "count" | "fraction" | "mean";
}

export interface Chart extends Annotations {
  readonly kind: "chart";
  readonly x: BinnedAxis;
  readonly y: ValueAxis;
  readonly series: readonly Series[];
  readonly ratio?: { readonly label: string; readonly reference: Values };
  readonly thresholds?: readonly Threshold[];
}

export interface HeatMap extends Annotations {
  readonly kind: "map";
  readonly x: BinnedAxis;
  readonly y: BinnedAxis;
  readonly z: ValueAxis;
  /** Values run through y fastest. */
  readonly panels: readonly { readonly label: string; readonly values: Values }[];
}

/** All that a plot shows, as plain data, so that files and the report page draw it with the same code. */
export type Figure = Chart | HeatMap;

export function binCount(axis: BinnedAxis): number {
  return "edges" in axis ? axis.edges.length - 1 : axis.categories.length;
}

export function withLogScale(figure: Figure, log: boolean): Figure {
  if (figure.kind === "map") return { ...figure, z: { ...figure.z, log } };
  return figure.y.measures === "count" ? { ...figure, y: { ...figure.y, log } } : figure;
}

/** The series with `change` applied to each of its lists of values. */
export function mapSeries(series: Series, change: (values: Values) => Values): Series {
  if (series.kind === "band") return { ...series, low: change(series.low), high: change(series.high) };
  if (series.kind !== "points") return { ...series, values: change(series.values) };
  return { ...series, values: change(series.values), low: change(series.low), high: change(series.high) };
}
