import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("fmt")
    .description("lay out analysis files, keeping their comments")
    .argument("<paths...>", ".sel files, or folders to search for them")
    .option("--check", "change nothing; list the files that are not formatted, and fail if there are any")
    .action(async (paths: string[], { check = false }: { check?: boolean }) => {
      const { findAnalyses, formatFile } = await import("../../project/format-files.js");
      const { printDiagnostics } = await import("../diagnostics.js");
      for (const path of await findAnalyses(paths)) {
        const { changed, diagnostics } = await formatFile(path, { write: !check });
        printDiagnostics(diagnostics);
        if (changed) console.log(check ? `${path} is not formatted` : `formatted ${path}`);
        if (diagnostics.length > 0 || (changed && check)) process.exitCode = 1;
      }
    });
}
