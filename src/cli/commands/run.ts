import { type Command, InvalidArgumentError, Option } from "commander";
import { type BuildOptions, buildAnalysis } from "../../project/build.js";
import { type AnalysisRunOptions, runAnalysis } from "../../project/run-analysis.js";
import { defaultOutput } from "../../project/write-output.js";
import { formatCutflows } from "../../results/cutflow-table.js";
import type { Analysis } from "../../runtime/analysis.js";
import { withOpenFiles } from "../../runtime/run/open-files.js";
import type { Progress } from "../../runtime/run/run-units.js";
import { printFindings, printWarning } from "../diagnostics.js";
import { dataOption, positiveInteger, repeated, setOption, treeOption } from "../options.js";
import { ProgressBar } from "../progress-bar.js";
import { profileTable, runSummary } from "../run-summary.js";

interface Flags
  extends Pick<
    AnalysisRunOptions,
    "output" | "tree" | "maxEvents" | "study" | "skipBadFiles" | "threads" | "batchSize" | "profile" | "report"
  > {
  readonly data?: boolean;
  readonly dataset?: string[];
  readonly set?: Map<string, string>;
  readonly watch?: boolean;
  readonly port?: number;
  readonly quiet?: boolean;
}

const EXIT_GRACE_MS = 500;

export function register(program: Command): void {
  program
    .command("run")
    .description("compile an analysis, run it, print its cutflows and write its results")
    .argument("<analysis>", "a .sel file")
    .argument("[data...]", "files, patterns, folders, .txt lists or URLs, in place of the declared datasets")
    .option("-o, --output <folder>", "where to write (default: results/<name>)")
    .addOption(setOption())
    .addOption(dataOption())
    .addOption(treeOption())
    .addOption(
      new Option("--dataset <name>", "run only this dataset; may be repeated").argParser(repeated).conflicts("data"),
    )
    .option("--max-events <n>", "read at most this many events of each dataset", positiveInteger)
    .option("--study", "also count the events that pass each cut alone, and without it")
    .option("--skip-bad-files", "leave out files that cannot be read, and record them")
    .option("--threads <n>", "threads to use (default: the cores it may use)", positiveInteger)
    .option("--batch-size <n>", "events in a batch (default: 4096)", positiveInteger)
    .option("--no-report", "draw no plots and no page")
    .option("--profile", "show the time taken by reading, decompression, decoding and each object, row and plot")
    .option("--watch", "run again after each edit, and serve the report")
    .option("--port <n>", "with --watch, the port on 127.0.0.1 (default: any free one)", portNumber)
    .option("--quiet", "print only warnings and errors")
    .action(runCommand);
}

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Expected a port from 0 to 65535.");
  return Number(text);
}

async function runCommand(path: string, data: string[], flags: Flags, command: Command): Promise<void> {
  const { data: isData, dataset: datasets = [], set: params, watch, port, quiet = false, ...common } = flags;
  if (data.length > 0 && datasets.length > 0) {
    command.error("error: data files take the place of the declared datasets, so --dataset cannot go with them");
  }
  if (port !== undefined && !watch) command.error("error: --port goes with --watch");
  const build: BuildOptions = {
    data,
    isData,
    params,
    tree: flags.tree,
    skipBadFiles: flags.skipBadFiles,
    datasetsToRun: datasets,
  };
  const run: AnalysisRunOptions = { ...common, isData, datasets };
  if (watch) {
    const { watchRun } = await import("../../watch/watch.js");
    return watchRun(path, { build, run, port, quiet });
  }
  await withOpenFiles(undefined, async (openFiles) => {
    const { built, ...found } = await buildAnalysis(path, { ...build, openFiles });
    printFindings(found);
    if (built) await runAndPrint(built.analysis, { ...run, files: built.files, openFiles }, quiet);
    else process.exitCode = 1;
  }).finally(exitSoon);
}

/** The user's imports may hold a socket or a timer open, which must not keep the command from ending. */
function exitSoon(): void {
  process.stdout.write("", () => setTimeout(() => process.exit(), EXIT_GRACE_MS).unref());
}

async function runAndPrint(analysis: Analysis, options: AnalysisRunOptions, quiet: boolean): Promise<void> {
  const { output = defaultOutput(analysis), report = true } = options;
  const bar = process.stderr.isTTY && process.env.TERM !== "dumb" && !quiet ? new ProgressBar() : undefined;
  const startedAt = performance.now();
  const pace = { seconds: 0, threads: 1 };
  const onProgress = (progress: Progress): void => {
    bar?.update(progress);
    pace.seconds = (performance.now() - startedAt) / 1000;
    pace.threads = Math.max(1, progress.threads);
  };
  const onNotice = (message: string): void => {
    bar?.clear();
    printWarning(message);
  };
  const running = runAnalysis(analysis, { ...options, output, onProgress, onNotice });
  const { results, measures } = await running.finally(() => bar?.clear());
  const cutflows = quiet ? "" : formatCutflows(results).trimEnd();
  if (cutflows !== "") console.log(`${cutflows}\n`);
  if (options.profile) console.log(`${profileTable(measures).join("\n")}\n`);
  for (const warning of results.warnings) printWarning(warning);
  if (results.partial !== undefined && cutflows === "") printWarning(`partial results: ${results.partial}`);
  if (!quiet) console.log(runSummary({ results, measures, ...pace, output, report }).join("\n"));
}
