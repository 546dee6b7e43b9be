import { type Command, Option } from "commander";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("run the language server on standard input and output")
    // Editors add these by themselves. The server's library reads the second.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => {
      const { serve } = await import("../../lsp/server.js");
      serve(process.stdin, process.stdout);
    });
}
