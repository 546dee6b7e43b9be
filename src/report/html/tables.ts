import type { SafeString } from "handlebars";
import { cutflowTables } from "../../results/cutflow-layout.js";
import { literal } from "../../results/markup/markup.js";
import { datasetNames, processesOf } from "../../results/processes.js";
import type { RegionOutline } from "../../runtime/outline.js";
import { cutflowSpectra } from "../figures/cutflow.js";
import { type Sample, type Samples, titleOf, visibleData } from "../figures/samples.js";
import { predictionInterval } from "../figures/stack.js";
import { markupHtml } from "./markup-html.js";

export interface Table {
  readonly corner: string;
  readonly headings: readonly SafeString[];
  readonly rows: readonly TableRow[];
}

interface TableRow {
  readonly title: SafeString;
  readonly name?: string;
  readonly color?: string;
  readonly style?: "member" | "total";
  readonly cells: readonly Cell[];
}

interface Cell {
  readonly value: string;
  readonly isShare?: boolean;
  readonly error?: string;
  readonly systematic?: { readonly up: string; readonly down: string };
}

const BLINDED: Cell = { value: "blinded" };

export function grouped(value: number, decimals = 0): string {
  const [whole, fraction] = value.toFixed(decimals).split(".");
  return `${whole.replace(/\B(?=(\d{3})+$)/g, "\u202f").replace("-", "−")}${fraction ? `.${fraction}` : ""}`;
}

/** As many decimals as give the error two digits. */
function decimalsFor(error: number): number {
  return error > 0 ? Math.min(Math.max(1 - Math.floor(Math.log10(error)), 0), 12) : 0;
}

function lastRow(samples: Samples, sample: Sample, region: RegionOutline): { value: number; variance: number } {
  const { values, variances } = cutflowSpectra(samples, region.name)(sample);
  return { value: values[values.length - 1], variance: variances[values.length - 1] };
}

function yieldCell(samples: Samples, sample: Sample, region: RegionOutline): Cell {
  if (sample.kind === "data" && !visibleData(samples, region.name)) return BLINDED;
  const { value, variance } = lastRow(samples, sample, region);
  const hasSystematics = sample.kind !== "data" && samples.sources.size > 0;
  if (value === variance && Number.isInteger(value) && !hasSystematics) return { value: grouped(value) };
  if (variance === 0) return { value: "0" };
  const decimals = decimalsFor(Math.sqrt(variance));
  const cell = { value: grouped(value, decimals), error: grouped(Math.sqrt(variance), decimals) };
  if (!hasSystematics) return cell;
  const { low, high } = predictionInterval(samples, { values: [value], variances: [0] }, (variation) =>
    cutflowSpectra(samples, region.name)(sample, variation).values.slice(-1),
  );
  return { ...cell, systematic: { up: grouped(high[0] - value, decimals), down: grouped(value - low[0], decimals) } };
}

/** What passes each region's last row: by process, with the datasets of a group under it. */
export function yieldTable(samples: Samples): Table {
  const { results, backgrounds, signals, prediction, data } = samples;
  const { regions, datasets } = results.outline;
  const row = (sample: Sample, style?: TableRow["style"]): TableRow => ({
    title: markupHtml(sample.title),
    color: style ? undefined : sample.color,
    style,
    cells: regions.map((region) => yieldCell(samples, sample, region)),
  });
  const withMembers = (sample: Sample): TableRow[] => {
    const members = sample.datasets.length > 1 ? datasets.filter(({ name }) => sample.datasets.includes(name)) : [];
    return [
      row(sample),
      ...members.map((one) => row({ ...sample, title: titleOf(one), datasets: [one.name] }, "member")),
    ];
  };
  const rows = [
    ...backgrounds.flatMap(withMembers),
    ...(prediction && backgrounds.length > 1 ? [row(prediction, "total")] : []),
    ...(data ? withMembers(data) : []),
    ...(data && prediction && backgrounds.length > 0 ? [ratioRow(samples, data, prediction)] : []),
    ...signals.flatMap(withMembers),
  ];
  return { corner: "Process", headings: regions.map((region) => markupHtml(titleOf(region))), rows };
}

function ratioRow(samples: Samples, data: Sample, prediction: Sample): TableRow {
  const cells = samples.results.outline.regions.map((region): Cell => {
    if (!visibleData(samples, region.name)) return BLINDED;
    const [seen, expected] = [lastRow(samples, data, region), lastRow(samples, prediction, region)];
    if (!(expected.value > 0)) return { value: "–" };
    const ratio = seen.value / expected.value;
    const error = Math.sqrt(seen.variance + ratio * ratio * expected.variance) / expected.value;
    return { value: grouped(ratio, 3), error: grouped(error, 3) };
  });
  return { title: markupHtml("Data / prediction"), style: "total", cells };
}

interface RegionCutflows {
  readonly title: SafeString;
  readonly views: readonly { readonly label: SafeString; readonly table: Table }[];
}

export function cutflowViews({ results }: Samples): RegionCutflows[] {
  const processes = processesOf(results).map(titleOf);
  const labels = processes.length > 1 ? ["All processes", ...processes] : processes;
  const tables = cutflowTables(results, true);
  return results.outline.regions.map((region) => ({
    title: markupHtml(titleOf(region)),
    views: tables
      .filter((table) => table.region === region)
      .map(({ columns }, view) => ({
        label: markupHtml(labels[view]),
        table: {
          corner: "Cut",
          headings: columns.map(({ heading }) => markupHtml(heading)),
          rows: region.rows.map(({ label, title }, row) => ({
            title: markupHtml(title),
            name: label,
            cells: columns.map(({ cells }) => ({ value: cells[row], isShare: cells[row].endsWith("%") })),
          })),
        },
      })),
  }));
}

export function datasetTable({ results }: Samples): Table {
  const short = (value: number | undefined): string =>
    value === undefined ? "" : String(Number(value.toPrecision(6)));
  const rows = datasetNames(results).map((name) => {
    const { isData, files, eventsRead, masked, duplicates, normalisation, scale } = results.datasets[name];
    const declared = results.outline.datasets.find((dataset) => dataset.name === name);
    const counts = [files.length, eventsRead, masked, duplicates].map((count) => grouped(count));
    const values = [
      declared?.kind ?? (isData ? "data" : "simulation"),
      ...counts,
      ...[declared?.xsec, normalisation?.sumw, scale].map(short),
    ];
    return {
      title: markupHtml(declared ? titleOf(declared) : literal(name)),
      name,
      cells: values.map((value) => ({ value })),
    };
  });
  const headings = ["Kind", "Files", "Events read", "Masked", "Duplicates", "σ [pb]", "Σw", "Scale"];
  return { corner: "Dataset", headings: headings.map(markupHtml), rows };
}
