#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { UserError } from "../io/errors.js";
import { selgenVersion } from "../io/package-files.js";

interface CommandModule {
  register(program: Command): void;
}

/** In the order of the help. Only the chosen one is loaded, to keep start-up short. */
const COMMANDS = new Map<string, () => Promise<CommandModule>>([
  ["init", () => import("./commands/init.js")],
  ["run", () => import("./commands/run.js")],
  ["compile", () => import("./commands/compile.js")],
  ["check", () => import("./commands/check.js")],
  ["explain", () => import("./commands/explain.js")],
  ["fmt", () => import("./commands/fmt.js")],
  ["inspect", () => import("./commands/inspect.js")],
  ["dump", () => import("./commands/dump.js")],
  ["pick", () => import("./commands/pick.js")],
  ["plot", () => import("./commands/plot.js")],
  ["diff", () => import("./commands/diff.js")],
  ["merge", () => import("./commands/merge.js")],
  ["export", () => import("./commands/export.js")],
  ["jobs", () => import("./commands/jobs.js")],
  ["lsp", () => import("./commands/lsp.js")],
]);

const EXIT = { success: 0, fault: 1, usage: 2 } as const;

async function main(args: readonly string[]): Promise<void> {
  const program = new Command("selgen")
    .description("Compiles event selections to TypeScript and runs them over ROOT and Parquet files.")
    .version(selgenVersion)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  const chosen = COMMANDS.get(args[0]);
  const wanted = chosen ? [chosen] : args[0] === "--version" ? [] : COMMANDS.values();
  for (const load of wanted) (await load()).register(program);
  await program.parseAsync(args, { from: "user" });
}

/** Tells the user what went wrong, and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usage;
  if (error instanceof UserError || isSystemError(error)) console.error(`error: ${error.message}`);
  else console.error(`This is a bug in selgen ${selgenVersion}. Please report it with these lines:\n`, error);
  return EXIT.fault;
}

/** A full disk or a forbidden folder is no bug, and Node's message names the cause and the path. */
function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

// A reader such as `head` may leave early. What is left to print is dropped, and files are still written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = report(error);
}
