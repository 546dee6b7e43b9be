import type { Chart, Interval, PointSeries, Series, Values } from "../draw/figure.js";
import { numberLabel } from "../draw/scale.js";
import { INK } from "../draw/scene.js";
import { type Sample, type Samples, visibleData } from "./samples.js";
import { envelope, observedInterval, type Spectrum, totalInterval } from "./uncertainty.js";

/** Gives the bins of a histogram, or the rows of a cutflow. */
export type SpectrumSource = (sample: Sample, variation?: string) => Spectrum;

const BAND_COLOR = "#3c3c3c";

export function sum(values: Values): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Data over stacked backgrounds with their uncertainty, and signals as lines. */
export function stackedSeries(
  samples: Samples,
  region: string | undefined,
  spectrumOf: SpectrumSource,
): Pick<Chart, "series" | "ratio"> {
  const prediction = samples.backgrounds.length > 0 ? samples.prediction : undefined;
  const total = prediction && spectrumOf(prediction);
  const data = visibleData(samples, region);
  const series: Series[] = [
    ...fills(samples, spectrumOf),
    ...(prediction && total ? uncertaintyOf(samples, prediction, total, spectrumOf) : []),
    ...samples.signals.map((signal, index) => signalLine(signal, spectrumOf(signal).values, index)),
    ...(data ? [dataPoints(data, spectrumOf(data), total?.values)] : []),
  ];
  return { series, ratio: data && total && { label: "Data / Pred.", reference: total.values } };
}

/** The smallest at the bottom, where a logarithmic axis shows it. */
function fills({ backgrounds, unnamed }: Samples, spectrumOf: SpectrumSource): Series[] {
  return backgrounds
    .toReversed()
    .map((sample) => ({
      kind: "fill" as const,
      label: unnamed ? "" : sample.title,
      color: sample.color,
      values: spectrumOf(sample).values,
    }))
    .sort((a, b) => sum(a.values) - sum(b.values));
}

/** `nominal` with its statistical uncertainty and that of every source. */
export function predictionInterval(
  { sources }: Samples,
  nominal: Spectrum,
  varied: (variation: string) => Values,
): Interval {
  const envelopes = [...sources.values()].map((members) =>
    envelope(
      nominal.values,
      members.map(({ name }) => varied(name)),
    ),
  );
  return totalInterval(nominal, envelopes);
}

function uncertaintyOf(samples: Samples, prediction: Sample, total: Spectrum, spectrumOf: SpectrumSource): Series[] {
  const interval = predictionInterval(samples, total, (variation) => spectrumOf(prediction, variation).values);
  const label = samples.sources.size > 0 ? "Stat. + syst. unc." : "Stat. unc.";
  return [
    { kind: "line", label: "", color: INK, values: total.values },
    { kind: "band", label, color: BAND_COLOR, inRatio: true, ...interval },
  ];
}

function signalLine({ title, color, magnify = 1 }: Sample, values: Values, index: number): Series {
  const label = magnify === 1 ? title : `${title} (×${numberLabel(magnify)})`;
  return { kind: "line", label, color, dashed: index % 2 === 1, values: values.map((value) => value * magnify) };
}

/** An empty bin gets a point where something is expected, or where it lies between filled ones. */
export function dataPoints({ title, color }: Sample, spectrum: Spectrum, expected?: Values): PointSeries {
  const first = spectrum.variances.findIndex((variance) => variance > 0);
  const last = spectrum.variances.findLastIndex((variance) => variance > 0);
  const isShown = (bin: number): boolean => (bin >= first && bin <= last) || (expected?.[bin] ?? 0) > 0;
  const shown = (values: Values): Values => values.map((value, bin) => (isShown(bin) ? value : Number.NaN));
  const { low, high } = observedInterval(spectrum);
  return {
    kind: "points",
    label: title,
    color,
    inRatio: true,
    values: shown(spectrum.values),
    low: shown(low),
    high: shown(high),
  };
}
