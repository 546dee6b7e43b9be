import type { Command } from "commander";
import { printWarning } from "../diagnostics.js";

interface Options {
  output: string;
  assumeDistinct?: boolean;
  report: boolean;
  quiet?: boolean;
}

export function register(program: Command): void {
  program
    .command("merge")
    .description("add runs of one analysis over different files")
    .argument("<results...>", "results folders")
    .requiredOption("-o, --output <dir>", "where to write the merged results")
    .option("--assume-distinct", "with `deduplicate`: no event is in the data of two runs")
    .option("--no-report", "write no plots and no page")
    .option("--quiet", "print only warnings and errors")
    .action(async (locations: string[], options: Options) => {
      const { mergeFolders } = await import("../../project/merge-folders.js");
      const { printMerged } = await import("../print-merged.js");
      printMerged(await mergeFolders(locations, { ...options, warn: printWarning }), options.output, options.quiet);
    });
}
