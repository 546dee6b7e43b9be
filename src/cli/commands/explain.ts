import type { Command } from "commander";
import { printFindings } from "../diagnostics.js";
import { dataOption, inputOption, setOption, treeOption } from "../options.js";

interface Flags {
  readonly input?: string;
  readonly tree?: string;
  readonly data?: boolean;
  readonly set?: Map<string, string>;
}

export function register(program: Command): void {
  program
    .command("explain")
    .description("list an analysis's objects in order, its rows, plots and variations, and the branches it reads")
    .argument("<analysis>", "a .sel file")
    .addOption(inputOption())
    .addOption(treeOption())
    .addOption(dataOption())
    .addOption(setOption())
    .action(explainCommand);
}

async function explainCommand(path: string, { input, tree, data, set }: Flags): Promise<void> {
  const { checkProject } = await import("../../project/check-project.js");
  const { explanation } = await import("../explanation.js");
  const { diagnostics, notices, plan } = await checkProject(path, { input, tree, isData: data, params: set });
  printFindings({ diagnostics, notices });
  if (plan) console.log(explanation(plan));
  else process.exitCode = 1;
}
