import { formatCutflows } from "../results/cutflow-table.js";
import type { Results } from "../results/format.js";
import { printWarning } from "./diagnostics.js";

export function printMerged(results: Results, folder: string, quiet = false): void {
  const cutflows = quiet ? "" : formatCutflows(results);
  if (cutflows !== "") console.log(cutflows);
  for (const warning of results.warnings) printWarning(warning);
  if (results.partial !== undefined && cutflows === "") printWarning(`partial results: ${results.partial}`);
  if (!quiet) console.log(`The merged results are in ${folder}`);
}
