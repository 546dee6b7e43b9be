import { variationNames } from "./build.js";
import { type CutflowTable, cutflowTables, efficiency } from "./cutflow-layout.js";
import type { CutflowRow, Results } from "./format.js";
import { escapeLatex } from "./latex.js";
import { datasetNames, isBlinded, variationOf } from "./processes.js";
import { type Column, displayWidth, oneLine, paddedRows } from "./text-table.js";

const CSV_TEXTS = ["dataset", "variation", "region", "label", "title"];
const CSV_NUMBERS = ["events", "sumw", "sumw2", "efficiency", "cumulative"];
const CSV_STUDY = ["individual", "nMinusOne"];

/** A line for every row of every dataset and variation, at full precision. Blinded rows have no numbers. */
export function cutflowCsv(results: Results): string {
  const numberHeadings = [...CSV_NUMBERS, ...(results.study ? CSV_STUDY : [])];
  const lines = [[...CSV_TEXTS, ...numberHeadings].join(",")];
  for (const dataset of datasetNames(results)) {
    for (const variation of variationNames(results.outline, results.datasets[dataset].isData)) {
      for (const { name: region } of results.outline.regions) {
        const rows = variationOf(results, dataset, variation).cutflows[region];
        for (const [n, { label, title }] of rows.entries()) {
          const numbers = isBlinded(results, dataset, region) ? [] : csvNumbers(rows, n);
          const texts = [dataset, variation, region, label, title].map(csvText);
          lines.push([...texts, ...numberHeadings.map((_, i) => numbers[i] ?? "")].join(","));
        }
      }
    }
  }
  return `${lines.join("\n")}\n`;
}

function csvNumbers(rows: readonly CutflowRow[], n: number): (number | undefined)[] {
  const row = rows[n];
  const step = n === 0 ? undefined : efficiency(row, rows[n - 1]);
  return [row.events, row.sumw, row.sumw2, step, efficiency(row, rows[0]), row.individual, row.nMinusOne];
}

/** An apostrophe keeps a spreadsheet from running a title such as `-eta < 2` as a formula. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function cutflowMarkdown(results: Results): string {
  const blocks = cutflowTables(results, true).map((table) => {
    const columns = escapedColumns(table, escapeMarkdown);
    const [headings, ...rows] = paddedRows(columns);
    const rule = columns.map(({ align }, n) => {
      const dashes = "-".repeat(Math.max(2, displayWidth(headings[n]) - 1));
      return align === "left" ? `:${dashes}` : `${dashes}:`;
    });
    const lines = [headings, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`);
    return [`## ${escapeMarkdown(table.caption)}`, "", ...lines].join("\n");
  });
  const title = `# ${escapeMarkdown(results.outline.title)}`;
  return `${[title, ...partialNotice(results, escapeMarkdown), ...blocks].join("\n\n")}\n`;
}

function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|&~$#]/g, "\\$&");
}

/** Tables for `\input`, which need no package. They do not float, so there may be any number of them. */
export function cutflowLatex(results: Results): string {
  const blocks = cutflowTables(results, true).map((table) => {
    const columns = escapedColumns(table, escapeLatex);
    const [headings, ...rows] = paddedRows(columns).map((cells) => `${cells.join(" & ")} \\\\`);
    return [
      "\\begin{center}",
      `\\textbf{${escapeLatex(table.caption)}}\\par\\nopagebreak\\smallskip`,
      `\\begin{tabular}{${columns.map(({ align }) => align[0]).join("")}}`,
      ...["\\hline", headings, "\\hline", ...rows, "\\hline"],
      "\\end{tabular}",
      "\\end{center}",
    ].join("\n");
  });
  return `${["% Cutflows, written by selgen.", ...partialNotice(results, escapeLatex), ...blocks].join("\n\n")}\n`;
}

function partialNotice({ partial }: Results, escapeText: (text: string) => string): string[] {
  return partial === undefined ? [] : [escapeText(`Partial results: ${partial}`)];
}

function escapedColumns({ region, columns }: CutflowTable, escapeText: (text: string) => string): Column[] {
  const cuts: Column = { heading: "Cut", align: "left", cells: region.rows.map((row) => row.title) };
  return [cuts, ...columns].map(({ heading, align, cells }) => ({
    heading: escapeText(heading),
    align,
    cells: cells.map(escapeText),
  }));
}
