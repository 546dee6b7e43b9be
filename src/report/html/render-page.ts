import type { Results } from "../../results/format.js";
import { plainText } from "../../results/markup/markup.js";
import { datasetNames } from "../../results/processes.js";
import { toSvg } from "../draw/svg.js";
import type { Exhibit } from "../figures/gallery.js";
import { luminosityLabel } from "../figures/labels.js";
import { type Samples, titleOf } from "../figures/samples.js";
import { pageScript } from "../page-script.js";
import { readTemplate, renderTemplate } from "../templates.js";
import { listingOf } from "./listing.js";
import { markupHtml } from "./markup-html.js";
import { drawObjectGraph } from "./object-graph.js";
import { packPlots } from "./pack-plots.js";
import { cutflowViews, datasetTable, grouped, type Table, yieldTable } from "./tables.js";

const MOST_FILES_LISTED = 100;

export async function renderPage(samples: Samples, exhibits: readonly Exhibit[]): Promise<string> {
  const { results } = samples;
  const { outline } = results;
  const table = (content: Table): string => renderTemplate("report/table.html.hbs", content);
  return renderTemplate("report/index.html.hbs", {
    plainTitle: plainText(titleOf(outline)),
    title: markupHtml(titleOf(outline)),
    facts: factsOf(samples).map(markupHtml),
    partial: results.partial,
    warnings: results.warnings,
    yields: outline.regions.length > 0 && table(yieldTable(samples)),
    hasSystematics: samples.sources.size > 0,
    study: results.study,
    cutflows: cutflowViews(samples).map(({ title, views }) => ({
      title,
      hasChoice: views.length > 1,
      views: views.map((view) => ({ label: view.label, table: table(view.table) })),
    })),
    graph: outline.objects.length > 0 && toSvg(drawObjectGraph(outline.objects)),
    objects: outline.objects.map((object) => ({
      name: object.name,
      title: object.title !== object.name && markupHtml(object.title),
      cuts: object.cuts.map(({ label, title }) => ({ label, title: markupHtml(title) })),
    })),
    datasets: table(datasetTable(samples)),
    provenance: provenanceOf(samples),
    inputs: inputsOf(results),
    sources: outline.sources.map(({ path, text }) => ({ path, lines: listingOf(text) })),
    style: readTemplate("report/style.css"),
    // Within a script element, only `<` can end the text.
    data: JSON.stringify(packPlots(exhibits)).replaceAll("<", "\\u003c"),
    script: await pageScript(),
  });
}

function factsOf(samples: Samples): string[] {
  const { outline, datasets } = samples.results;
  const counted = (count: number, noun: string): string =>
    count === 0 ? "" : `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
  const events = Object.values(datasets).reduce((sum, { eventsRead }) => sum + eventsRead, 0);
  return [
    luminosityLabel(samples),
    counted(events, "event"),
    counted(Object.keys(datasets).length, "dataset"),
    counted(outline.regions.length, "region"),
    counted(outline.histograms.length, "histogram"),
    counted([...samples.sources.values()].flat().length, "variation"),
  ].filter((fact) => fact !== "");
}

function provenanceOf({ results, sources }: Samples): { term: string; value: string }[] {
  const params = Object.entries(results.params).map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
  const variations = [...sources].map(([source, members]) => {
    return `${source} (${members.length > 4 ? `${members.length} members` : members.map(({ member }) => member).join(", ")})`;
  });
  return [
    { term: "Analysis", value: results.analysis },
    { term: "Hash", value: results.outline.hash },
    { term: "Params", value: params.join(", ") },
    { term: "Variations", value: variations.join(", ") },
    { term: "Made with", value: `selgen ${results.versions.selgen} on Node ${results.versions.node}` },
  ].filter(({ value }) => value !== "");
}

function inputsOf(results: Results): object[] {
  return datasetNames(results).map((name) => {
    const { files, skippedFiles } = results.datasets[name];
    return {
      name,
      files: files.slice(0, MOST_FILES_LISTED),
      unlisted: Math.max(files.length - MOST_FILES_LISTED, 0),
      skippedFiles,
    };
  });
}
