import { type CutflowTable, cutflowTables } from "./cutflow-layout.js";
import type { Results } from "./format.js";
import { alignedLines, oneLine } from "./text-table.js";

/** The nominal cutflows for a terminal, ending in a line break; empty when there is no region. */
export function formatCutflows(results: Results): string {
  const blocks = cutflowTables(results, results.study).map(formatTable);
  if (blocks.length > 0 && results.partial !== undefined) blocks.push(`Partial results: ${oneLine(results.partial)}\n`);
  return blocks.join("\n");
}

/** Titles come last, where a long one does not push the numbers off the screen. */
function formatTable({ caption, region, columns }: CutflowTable): string {
  const lines = alignedLines([
    { heading: "Row", align: "left", cells: region.rows.map((row) => row.label) },
    ...columns,
    { heading: "Cut", align: "left", cells: region.rows.map((row) => row.title) },
  ]);
  return `${[oneLine(caption), ...lines.map((line) => `  ${line}`)].join("\n")}\n`;
}
