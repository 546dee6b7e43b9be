import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { selgenVersion } from "../io/package-files.js";
import type { Results } from "../results/format.js";
import { drawFigure } from "./draw/draw-figure.js";
import type { Figure } from "./draw/figure.js";
import { showingSources } from "./draw/sources.js";
import { toSvg } from "./draw/svg.js";
import { type Exhibit, exhibitsOf } from "./figures/gallery.js";
import { samplesOf } from "./figures/samples.js";
import { plotPaths } from "./files/plot-paths.js";
import { renderPage } from "./html/render-page.js";
import { renderTemplate } from "./templates.js";

const PLOT_FORMATS = ["svg", "png", "pdf"] as const;
export type PlotFormat = (typeof PLOT_FORMATS)[number];

interface ReportOptions {
  /** All of them, by default. */
  readonly formats?: readonly PlotFormat[];
  readonly signal?: AbortSignal;
}

/** Rasterising happens on other threads, which this many plots in flight keep busy. */
const PLOTS_IN_FLIGHT = 4;

/** The text of `index.html`. */
export function reportPage(results: Results): Promise<string> {
  const samples = samplesOf(results);
  return renderPage(samples, exhibitsOf(samples));
}

/** Writes `index.html` and `plots/` straight into `folder`, which should be a staging folder. */
export async function writeReport(results: Results, folder: string, options: ReportOptions = {}): Promise<void> {
  const samples = samplesOf(results);
  const exhibits = exhibitsOf(samples);
  await writeFile(join(folder, "index.html"), await renderPage(samples, exhibits));
  const queue = plotFiles(exhibits).values();
  const drain = async (): Promise<void> => {
    for (const file of queue) {
      options.signal?.throwIfAborted();
      await writePlot(file, join(folder, "plots", file.path), results, options.formats ?? PLOT_FORMATS);
    }
  };
  // Nothing may still be writing when the caller clears up after a failure.
  const outcomes = await Promise.allSettled(Array.from({ length: PLOTS_IN_FLIGHT }, drain));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}

interface PlotFile {
  readonly key: string;
  readonly path: string;
  readonly figure: Figure;
}

/** The page shows the variations of every step of `after each cut`; files of them all would double the work. */
function plotFiles(exhibits: readonly Exhibit[]): PlotFile[] {
  const paths = plotPaths(exhibits);
  return exhibits.flatMap(({ key, figure, variations, step }, index) => [
    { key, figure, path: paths[index].figure },
    ...(variations && !step ? [{ key, figure: showingSources(variations), path: paths[index].variations }] : []),
  ]);
}

async function writePlot(
  { key, figure }: PlotFile,
  path: string,
  results: Results,
  formats: readonly PlotFormat[],
): Promise<void> {
  const scene = drawFigure(figure);
  const svg = toSvg(scene);
  const contents: Record<PlotFormat, () => Promise<string | Buffer>> = {
    svg: async () => renderTemplate("plots/plot.svg.hbs", { svg, version: selgenVersion, hash: results.outline.hash }),
    png: async () => (await import("./files/png.js")).toPng(scene, svg),
    pdf: async () => (await import("./files/pdf.js")).toPdf(scene, key),
  };
  await mkdir(dirname(path), { recursive: true });
  for (const format of formats) await writeFile(`${path}.${format}`, await contents[format]());
}
