import { type Command, InvalidArgumentError } from "commander";
import type { AutoOptions } from "../../jobs/auto.js";
import { backendOf } from "../../jobs/backends/backend.js";
import type { Controller } from "../../jobs/controller.js";
import type { JobStatus } from "../../jobs/status.js";
import { printWarning } from "../diagnostics.js";
import { registerSetup } from "../jobs-setup.js";
import { positiveInteger, repeated } from "../options.js";

interface MergeFlags {
  readonly force?: boolean;
  readonly report: boolean;
  readonly quiet?: boolean;
}

const WHICH_JOBS = "numbers, ranges such as 3-7, or states";

export function register(program: Command): void {
  const jobs = program
    .command("jobs")
    .description("split an analysis into jobs, run them on a cluster, and merge them");
  const onSeries = (name: string, description: string): Command =>
    jobs.command(name).description(description).argument("<series>", "the folder given to setup");
  registerSetup(jobs);
  onSeries("submit", "submit the jobs that have not been submitted")
    .argument("[count]", "only the first so many", positiveInteger)
    .action(async (folder: string, count?: number) => tell("Submitted", (await control(folder)).submitNew(count)));
  onSeries("status", "show each job's state")
    .argument("[jobs...]", WHICH_JOBS, ["all"])
    .option("--json", "print JSON")
    .action(status);
  onSeries("retry", "submit jobs again")
    .argument("[jobs...]", WHICH_JOBS, ["failed"])
    .action(async (folder: string, words: string[]) => tell("Submitted", (await control(folder)).retry(words)));
  onSeries("kill", "take jobs out of the queue")
    .argument("[jobs...]", WHICH_JOBS, ["all"])
    .action(async (folder: string, words: string[]) => tell("Killed", (await control(folder)).kill(words)));
  withSwitch(onSeries("disable", "leave jobs or datasets out of submissions and merges"), true);
  withSwitch(onSeries("enable", "undo disable"), false);
  withMergeOptions(onSeries("merge", "add the jobs' outputs and write the results"))
    .option("--force", "merge the jobs that are ok, as partial results")
    .action(async (folder: string, flags: MergeFlags) => merge(await control(folder), flags));
  withMergeOptions(onSeries("auto", "submit, wait, retry and merge"))
    .option("--retries <n>", "how often a job that fails is tried again", wholeNumber, 2)
    .option("--max-queued <n>", "keep at most this many jobs in the queue", positiveInteger)
    .option("--poll-seconds <n>", "the longest pause between two looks at the queue", positiveInteger, 30)
    .action(auto);
  jobs.command("work <series> <batch> <task>", { hidden: true }).action(work);
  jobs.command("supervise <batch>", { hidden: true }).action(async (batch: string) => {
    const { supervise } = await import("../../jobs/backends/supervisor.js");
    await supervise(JSON.parse(batch));
  });
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number from 0 up.");
  return Number(text);
}

function withMergeOptions(command: Command): Command {
  return command.option("--no-report", "draw no plots and no page").option("--quiet", "do not print the cutflows");
}

function withSwitch(command: Command, isDisabled: boolean): void {
  command
    .argument("[jobs...]", WHICH_JOBS)
    .option("--dataset <name>", "a whole dataset; may be repeated", repeated)
    .action(async (folder: string, words: string[], { dataset: datasets = [] }: { dataset?: string[] }) => {
      if (words.length + datasets.length === 0) command.error("error: name some jobs, or a --dataset");
      const verb = isDisabled ? "Disabled" : "Enabled";
      const changed = await (await control(folder)).setDisabled(isDisabled, words, datasets);
      if (words.length > 0) await tell(verb, changed);
      for (const name of datasets) console.log(`${verb} dataset ${name}`);
    });
}

async function control(folder: string): Promise<Controller> {
  const { openSeries } = await import("../../jobs/series.js");
  const { Controller } = await import("../../jobs/controller.js");
  const series = await openSeries(folder);
  return new Controller(series, await backendOf(series), (message) => console.error(message));
}

async function tell(verb: string, acted: JobStatus[] | Promise<JobStatus[]>): Promise<void> {
  const jobs = await acted;
  const { describeJobs } = await import("../../jobs/selection.js");
  console.log(`${verb} ${describeJobs(jobs)}`);
}

async function status(folder: string, words: string[], { json }: { json?: boolean }): Promise<void> {
  const { selectJobs } = await import("../../jobs/selection.js");
  const { statusJson, statusTable } = await import("../../jobs/status-report.js");
  const controller = await control(folder);
  const { jobs } = await controller.status();
  const shown = selectJobs(jobs, words);
  if (json) console.log(JSON.stringify(statusJson(controller.series, shown, jobs), null, 2));
  else process.stdout.write(statusTable(controller.series, shown, jobs));
}

async function merge(controller: Controller, flags: MergeFlags): Promise<void> {
  const { mergeSeries } = await import("../../jobs/merge.js");
  const { printMerged } = await import("../print-merged.js");
  const { series } = controller;
  const results = await controller.exclusively((now) => mergeSeries(series, now, { ...flags, warn: printWarning }));
  printMerged(results, series.folder, flags.quiet);
}

async function auto(folder: string, flags: AutoOptions & MergeFlags): Promise<void> {
  const { runToEnd } = await import("../../jobs/auto.js");
  const controller = await control(folder);
  await runToEnd(controller, flags);
  await merge(controller, flags);
}

async function work(folder: string, batch: string, task: string): Promise<void> {
  const { openSeries } = await import("../../jobs/series.js");
  const { runTask } = await import("../../jobs/work.js");
  await runTask(await openSeries(folder), Number(batch), Number(task), (line) => console.error(line));
}
