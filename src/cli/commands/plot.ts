import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Command, Option } from "commander";
import type { PlotFormat } from "../../report/write-report.js";

const FORMATS: readonly PlotFormat[] = ["svg", "png", "pdf"];

export function register(program: Command): void {
  program
    .command("plot")
    .description("draw the plots and the report again from results, without reading events")
    .argument("<dir>", "a folder of results")
    .addOption(new Option("--format <format...>", "draw only these kinds of file").choices(FORMATS))
    .action(plot);
}

async function plot(given: string, { format: formats = FORMATS }: { format?: readonly PlotFormat[] }): Promise<void> {
  const { readResults } = await import("../../results/read.js");
  const results = await readResults(given);
  const { writeFolderAside } = await import("../../io/write-aside.js");
  const { writeReport } = await import("../../report/write-report.js");
  const folder = statSync(given).isDirectory() ? given : dirname(given);
  await writeFolderAside(folder, (staging) => writeReport(results, staging, { formats }), {
    keep: (file) => !(file.startsWith("plots/") && formats.some((format) => file.endsWith(`.${format}`))),
    warn: (message) => console.error(`warning: ${message}`),
  });
  console.log(`Report: ${join(folder, "index.html")}`);
}
