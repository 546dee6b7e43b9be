import { type Command, Option } from "commander";
import { UserError } from "../../io/errors.js";
import { printFindings } from "../diagnostics.js";
import { dataOption, inputOption, setOption, treeOption } from "../options.js";
import { formatCount } from "../quantities.js";

interface Flags {
  readonly output?: string;
  readonly input?: string;
  readonly tree?: string;
  readonly data?: boolean;
  readonly set?: Map<string, string>;
  readonly check?: boolean;
  readonly watch?: boolean;
}

export function register(program: Command): void {
  program
    .command("compile")
    .description("write an analysis as typed TypeScript modules")
    .argument("<analysis>", "a .sel file")
    .option("-o, --output <folder>", "where to write (default: generated/<name>)")
    .addOption(inputOption())
    .addOption(treeOption())
    .addOption(dataOption())
    .addOption(setOption())
    .addOption(new Option("--check", "write nothing, and fail if the modules are stale").conflicts("watch"))
    .option("--watch", "compile again after each edit")
    .action(compileCommand);
}

async function compileCommand(path: string, { data, set, watch, ...flags }: Flags): Promise<void> {
  const options = { ...flags, isData: data, params: set };
  if (watch) {
    const { watchCompile } = await import("../../watch/watch.js");
    return watchCompile(path, options);
  }
  const { compileProject } = await import("../../project/compile.js");
  const { folder, changed, ...found } = await compileProject(path, options);
  printFindings(found);
  if (folder === undefined) process.exitCode = 1;
  else if (changed.length === 0) console.log(`${folder} is up to date`);
  else if (!flags.check) console.log(`${folder}: updated ${formatCount(changed.length, "file")}`);
  else throw new UserError(`${folder} is stale (${changed.join(", ")}); compile without --check to update it`);
}
