import type { Command } from "commander";
import { hasErrors } from "../../compiler/diagnostics/diagnostic.js";
import { diagnosticToJson } from "../../compiler/diagnostics/render.js";
import { printFindings } from "../diagnostics.js";
import { dataOption, inputOption, setOption, treeOption } from "../options.js";
import { formatCount } from "../quantities.js";

interface Flags {
  readonly input?: string;
  readonly tree?: string;
  readonly data?: boolean;
  readonly set?: Map<string, string>;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command("check")
    .description("report the errors and warnings of an analysis")
    .argument("<analysis>", "a .sel file")
    .addOption(inputOption())
    .addOption(treeOption())
    .addOption(dataOption())
    .addOption(setOption())
    .option("--json", "print the diagnostics as a JSON array")
    .action(checkCommand);
}

async function checkCommand(path: string, { input, tree, data, set, json }: Flags): Promise<void> {
  const { checkProject } = await import("../../project/check-project.js");
  const { diagnostics, notices } = await checkProject(path, { input, tree, isData: data, params: set });
  printFindings({ diagnostics: json ? [] : diagnostics, notices });
  if (json) {
    console.log(JSON.stringify(diagnostics.map(diagnosticToJson), null, 2));
  } else {
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    console.log(`${path}: ${formatCount(errors, "error")}, ${formatCount(diagnostics.length - errors, "warning")}`);
  }
  if (hasErrors(diagnostics)) process.exitCode = 1;
}
