import { existsSync } from "node:fs";
import type { Backend, QueuedTask } from "./backends/backend.js";
import { type Batch, batchName, readBatches } from "./batches.js";
import { failureCause } from "./failure.js";
import { checkJobOutput } from "./output.js";
import { type Disabled, type JobSummary, readDisabled, type Series, type Try } from "./series.js";

/** A job is `done` once it has written its output, and `ok` once it has left the queue and the output is checked. */
export const JOB_STATES = ["setup", "pending", "running", "done", "ok", "failed"] as const;
export type JobState = (typeof JOB_STATES)[number];

export interface JobStatus extends JobSummary {
  readonly job: number;
  readonly state: JobState;
  readonly isDisabled: boolean;
  /** Oldest first. Only the last counts. */
  readonly tries: readonly Try[];
  readonly queued?: QueuedTask;
  readonly seconds?: number;
  /** Why it failed, or why it is pending. */
  readonly cause?: string;
}

export interface SeriesStatus {
  readonly jobs: readonly JobStatus[];
  readonly batches: readonly Batch[];
  readonly disabled: Disabled;
}

/** Reads the records, then the queue, then the outputs, so that a job that ends meanwhile is not taken for lost. */
export async function seriesStatus(series: Series, backend: Backend): Promise<SeriesStatus> {
  const [batches, disabled] = [await readBatches(series), await readDisabled(series)];
  const queue = await queuedTasks(series, backend, batches);
  const queuedBatches = new Set(queue.map((task) => task.batch));
  const isSubmitted = ({ number, verdict }: Batch): boolean =>
    verdict === "accepted" || (verdict === undefined && queuedBatches.has(batchName(series, number)));
  const tries = triesByJob(series, batches.filter(isSubmitted));
  const tasks = new Map(queue.map((task) => [`${task.batch} ${task.task}`, task]));
  const disabledJobs = new Set(disabled.jobs);
  const jobs: JobStatus[] = [];
  for (const [position, summary] of series.manifest.jobs.entries()) {
    const job = position + 1;
    const last = tries[position].at(-1);
    const queued = last && tasks.get(`${batchName(series, last.batch)} ${last.task}`);
    const isDisabled = disabledJobs.has(job) || summary.datasets.every((name) => disabled.datasets.includes(name));
    jobs.push({
      job,
      ...summary,
      isDisabled,
      tries: tries[position],
      queued,
      ...(await outcomeOf(series, last, queued)),
    });
  }
  return { jobs, batches, disabled };
}

export function isActive({ state }: JobStatus): boolean {
  return state === "pending" || state === "running" || state === "done";
}

function triesByJob({ manifest }: Series, batches: readonly Batch[]): Try[][] {
  const tries = manifest.jobs.map((): Try[] => []);
  for (const { number: batch, jobs } of batches) {
    for (const [task, job] of jobs.entries()) tries[job - 1]?.push({ job, batch, task });
  }
  return tries;
}

/** The batch system is not asked about batches that are known to be over, so a finished series needs none. */
async function queuedTasks(series: Series, backend: Backend, batches: readonly Batch[]): Promise<QueuedTask[]> {
  const accepted = batches.filter(({ verdict }) => verdict === "accepted");
  const unchecked = triesByJob(series, accepted)
    .flatMap((tries) => tries.slice(-1))
    .filter((last) => !existsSync(series.paths.try(last, "checked")));
  const undecided = batches.filter(({ verdict }) => verdict === undefined);
  const open = new Set([...unchecked.map(({ batch }) => batch), ...undecided.map(({ number }) => number)]);
  return open.size === 0 ? [] : backend.list([...open].map((batch) => batchName(series, batch)));
}

async function outcomeOf(
  series: Series,
  last: Try | undefined,
  queued: QueuedTask | undefined,
): Promise<Pick<JobStatus, "state" | "seconds" | "cause">> {
  if (last === undefined) return { state: "setup" };
  const hasOutput = existsSync(series.paths.try(last, "output"));
  if (queued?.state === "pending") return { state: "pending", cause: queued.reason };
  if (queued) return { state: hasOutput ? "done" : "running" };
  if (!hasOutput) return { state: "failed", cause: failureCause(series, last) };
  const check = await checkJobOutput(series, last);
  return "fault" in check ? { state: "failed", cause: check.fault } : { state: "ok", seconds: check.seconds };
}
