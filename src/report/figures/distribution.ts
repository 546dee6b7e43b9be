import { literal } from "../../results/markup/markup.js";
import { xLabel, yLabel } from "../../results/plot-labels.js";
import type { HistogramOutline } from "../../runtime/outline.js";
import { type Chart, mapSeries, type Series, type Values } from "../draw/figure.js";
import { INK } from "../draw/scene.js";
import { countedThings, perBinLabel, plotAnnotations, thresholdsOf, unevenWidths, valueAxis } from "./labels.js";
import type { PlotBins } from "./plot-bins.js";
import { type Samples, visibleData } from "./samples.js";
import { dataPoints, stackedSeries, sum } from "./stack.js";
import { envelope, symmetric } from "./uncertainty.js";

const FAINT_BAND = "#b4b4b4";

type Content = Pick<Chart, "series" | "ratio">;

export function distributionChart(samples: Samples, plot: HistogramOutline, bins: PlotBins): Chart {
  if (plot.style.normalize) return chartOf(samples, plot, bins, "Fraction", { series: shapes(samples, plot, bins) });
  const content = stackedSeries(samples, plot.region, (sample, variation) => bins.spectrum(sample, variation));
  return chartOf(samples, plot, bins, countedThings(plot), content);
}

function chartOf(samples: Samples, plot: HistogramOutline, bins: PlotBins, things: string, content: Content): Chart {
  const x = bins.axis(0, xLabel(plot));
  const widths = unevenWidths(x);
  return {
    kind: "chart",
    ...plotAnnotations(samples, plot, bins),
    x,
    y: valueAxis(plot, yLabel(plot, perBinLabel(things, x)), "count"),
    thresholds: "edges" in x ? thresholdsOf(samples, plot) : [],
    ...(widths ? perWidth(content, widths) : content),
  };
}

function perWidth({ series, ratio }: Content, widths: Values): Content {
  const divided = (values: Values): Values => values.map((value, bin) => value / widths[bin]);
  return {
    series: series.map((one) => mapSeries(one.kind === "points" ? { ...one, wide: true } : one, divided)),
    ratio: ratio && { ...ratio, reference: divided(ratio.reference) },
  };
}

/** Every process on its own, with its drawn bins adding up to 1. */
function shapes(samples: Samples, plot: HistogramOutline, bins: PlotBins): Series[] {
  const data = visibleData(samples, plot.region);
  return [...samples.backgrounds, ...samples.signals, ...(data ? [data] : [])].map((sample) => {
    const spectrum = bins.spectrum(sample);
    const area = sum(spectrum.values) || 1;
    const { title: label, color, kind } = sample;
    const series: Series =
      kind === "data"
        ? dataPoints(sample, spectrum)
        : { kind: "line", label, color, dashed: kind === "signal", values: spectrum.values };
    return mapSeries(series, (values) => values.map((value) => value / area));
  });
}

/** The prediction under every source that moves it, the largest first. `showingSources` picks from them. */
export function variationsChart(samples: Samples, plot: HistogramOutline, bins: PlotBins): Chart | undefined {
  const { prediction } = samples;
  if (!prediction) return undefined;
  const nominal = bins.spectrum(prediction);
  const moved = [...samples.sources]
    .map(([source, members]) => {
      const varied = members.map(({ name, member }) => ({ member, values: bins.spectrum(prediction, name).values }));
      const bounds = envelope(
        nominal.values,
        varied.map(({ values }) => values),
      );
      const lines =
        varied.length <= 2
          ? varied
          : [
              { member: `max. of ${varied.length}`, values: bounds.high },
              { member: "min.", values: bounds.low },
            ];
      return { source, lines, size: sum(bounds.high) - sum(bounds.low) };
    })
    .filter(({ size }) => size > 0)
    .sort((a, b) => b.size - a.size);
  if (moved.length === 0) return undefined;
  const series: Series[] = [
    { kind: "band", label: "Stat. unc.", color: FAINT_BAND, inRatio: true, ...symmetric(nominal) },
    ...moved.flatMap(({ source, lines }) =>
      lines.map(({ member, values }, index): Series => {
        return {
          kind: "line",
          label: literal(`${source} ${member}`),
          color: INK,
          source,
          values,
          dashed: index === 1,
          inRatio: true,
        };
      }),
    ),
    { kind: "line", label: samples.unnamed ? "Nominal" : prediction.title, color: INK, values: nominal.values },
  ];
  const chart = chartOf(samples, plot, bins, countedThings(plot), {
    series,
    ratio: { label: "Var. / Nom.", reference: nominal.values },
  });
  return plot.style.normalize
    ? { ...chart, y: { label: perBinLabel(countedThings(plot), chart.x), log: chart.y.log, measures: "count" } }
    : chart;
}
