import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeHistogramFile } from "../io/root/write/histogram-file.js";
import { cutflowCsv, cutflowLatex, cutflowMarkdown } from "./cutflow-files.js";
import { RESULTS_FILE, type Results } from "./format.js";
import { rootHistograms } from "./root-histograms.js";
import { jsonChunks } from "./stored-json.js";

/** Writes in place, so `folder` should be the staging folder of `writeFolderAside`. */
export async function writeResultFiles(results: Results, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, RESULTS_FILE), jsonChunks(results));
  await writeFile(join(folder, "cutflow.csv"), cutflowCsv(results));
  await writeFile(join(folder, "cutflow.md"), cutflowMarkdown(results));
  await writeFile(join(folder, "cutflow.tex"), cutflowLatex(results));
  await writeHistogramFile(join(folder, "histograms.root"), rootHistograms(results));
}
