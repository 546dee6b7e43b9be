import { deflateSync } from "node:zlib";
import { plainText } from "../../results/markup/markup.js";
import { type Chart, type Figure, mapSeries, type Values } from "../draw/figure.js";
import type { Exhibit } from "../figures/gallery.js";
import type { CardData, Drawing, PageData, StepData } from "./page-data.js";

const DRAWINGS_PER_PACK = 16;

export function packPlots(exhibits: readonly Exhibit[]): PageData {
  const cards = new Map<string, CardData & { steps: StepData[] }>();
  exhibits.forEach(({ key, region, plot, step, figure }, position) => {
    const identity = JSON.stringify([region, plot]);
    const name = step ? `${region}/${plot}` : key;
    const words = [figure.x.label, ...figure.captions.slice(0, step ? 1 : undefined)].map(plainText).join(" ");
    const isWide = figure.kind === "map" && figure.panels.length > 1;
    const card = cards.get(identity) ?? { name, region, words, isWide, steps: [] };
    const [pack, index] = [Math.floor(position / DRAWINGS_PER_PACK), position % DRAWINGS_PER_PACK];
    card.steps.push({ key, row: plainText(step?.title ?? ""), pack, index });
    cards.set(identity, card);
  });
  const packs = Array.from({ length: Math.ceil(exhibits.length / DRAWINGS_PER_PACK) }, (_, pack) => {
    const drawings = exhibits.slice(pack * DRAWINGS_PER_PACK, (pack + 1) * DRAWINGS_PER_PACK).map(drawingOf);
    return deflateSync(JSON.stringify(drawings)).toString("base64");
  });
  return { cards: [...cards.values()], packs };
}

function drawingOf({ figure, variations }: Exhibit): Drawing {
  return { figure: shortFigure(figure), variations: variations && shortChart(variations) };
}

function shortFigure(figure: Figure): Figure {
  if (figure.kind === "chart") return shortChart(figure);
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, values: shortened(panel.values) })) };
}

function shortChart(chart: Chart): Chart {
  if (chart.y.measures === "mean") return chart;
  const ratio = chart.ratio && { ...chart.ratio, reference: shortened(chart.ratio.reference) };
  return { ...chart, ratio, series: chart.series.map((series) => mapSeries(series, shortened)) };
}

/** Five digits are finer than a pixel on an axis that starts at zero, and make the page a third of the size. */
function shortened(values: Values): Values {
  return values.map((value) => (Number.isInteger(value) ? value : Number(value.toPrecision(5))));
}
