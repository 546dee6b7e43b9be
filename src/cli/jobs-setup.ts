import { type Command, Option } from "commander";
import { BACKEND_NAMES } from "../jobs/backends/backend.js";
import type { SetupOptions } from "../jobs/setup.js";
import { printFindings, printWarning } from "./diagnostics.js";
import { dataOption, positiveInteger, repeated, setOption, treeOption } from "./options.js";

interface Flags extends Omit<SetupOptions, "warn" | "params"> {
  readonly output: string;
  readonly data?: boolean;
  readonly dataset?: string[];
  readonly set?: Map<string, string>;
  readonly setupLine?: string[];
}

export function registerSetup(jobs: Command): void {
  jobs
    .command("setup")
    .description("freeze an analysis and split its input into jobs")
    .argument("<analysis>", "a .sel file")
    .argument("[data...]", "files, patterns, folders, .txt lists or URLs, in place of the declared datasets")
    .requiredOption("-o, --output <folder>", "where the series, and later its results, are kept")
    .requiredOption("--jobs <n>", "the number of jobs", positiveInteger)
    .addOption(new Option("--backend <name>", "what runs the jobs").choices(BACKEND_NAMES).makeOptionMandatory())
    .addOption(setOption())
    .addOption(dataOption())
    .addOption(treeOption())
    .addOption(
      new Option("--dataset <name>", "run only this dataset; may be repeated").argParser(repeated).conflicts("data"),
    )
    .option("--max-events <n>", "read at most this many events of each dataset", positiveInteger)
    .option("--study", "also count the events that pass each cut alone, and without it")
    .option("--skip-bad-files", "leave out files that cannot be opened now, and record them")
    .option("--threads <n>", "threads, and cores, for each job", positiveInteger, 1)
    .option("--batch-size <n>", "events in a batch (default: 4096)", positiveInteger)
    .option("--parallel <n>", "run at most this many jobs of one submission at once", positiveInteger)
    .option("--partition <name>", "Slurm's partition")
    .option("--time <limit>", "each job's time limit, such as 02:00:00")
    .option("--memory <size>", "each job's memory, such as 2G")
    .option("--account <name>", "the account to charge")
    .option("--setup-line <command>", "a shell command to run before each job; may be repeated", repeated)
    .option("--template <file>", "your site's template for the job script")
    .action(setUp);
}

async function setUp(path: string, data: string[], flags: Flags): Promise<void> {
  const { buildAnalysis } = await import("../project/build.js");
  const { setUpSeries } = await import("../jobs/setup.js");
  const { data: isData, dataset: datasets = [], set: params, setupLine: setupLines, output, ...common } = flags;
  const { tree, skipBadFiles } = flags;
  const { built, ...found } = await buildAnalysis(path, {
    data,
    isData,
    params,
    tree,
    skipBadFiles,
    datasetsToRun: datasets,
  });
  printFindings(found);
  if (!built) {
    process.exitCode = 1;
    return;
  }
  const options = { ...common, files: built.files, isData, datasets, setupLines, warn: printWarning };
  const { jobs } = await setUpSeries(output, built, options);
  const events = jobs.reduce((sum, job) => sum + job.events, 0);
  console.log(`Set up ${jobs.length} ${jobs.length === 1 ? "job" : "jobs"} over ${events} events in ${output}`);
}
