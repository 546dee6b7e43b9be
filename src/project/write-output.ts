import { join } from "node:path";
import { fileNameFor } from "../io/file-names.js";
import type { Results } from "../results/format.js";
import { writeResultFiles } from "../results/write.js";
import type { Analysis } from "../runtime/analysis.js";

export function defaultOutput({ outline }: Analysis): string {
  return join("results", fileNameFor(outline.name));
}

/** Writes in place, so `staging` should come from `writeFolderAside`. */
export async function writeOutput(
  results: Results,
  staging: string,
  { report = true, signal }: { readonly report?: boolean; readonly signal?: AbortSignal } = {},
): Promise<void> {
  await writeResultFiles(results, staging);
  if (!report) return;
  const { writeReport } = await import("../report/write-report.js");
  await writeReport(results, staging, { signal });
}
