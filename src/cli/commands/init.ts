import { join } from "node:path";
import type { Command } from "commander";
import type { InitOptions } from "../../init/init-project.js";
import { treeOption } from "../options.js";

export function register(program: Command): void {
  program
    .command("init")
    .description("write a new project that runs at once")
    .argument("<dir>", "the project's folder")
    .option("--input <data>", "fit the analysis to this data (default: write toy events)")
    .addOption(treeOption())
    .action(init);
}

async function init(folder: string, options: InitOptions): Promise<void> {
  const { ANALYSIS_FILE, initProject } = await import("../../init/init-project.js");
  for (const file of await initProject(folder, options)) console.log(`Wrote ${join(folder, file)}`);
  console.log(`\nNext, in ${folder}:\n  selgen run ${ANALYSIS_FILE}\n  selgen run ${ANALYSIS_FILE} --watch`);
}
