import { alignedLines, type Column } from "../results/text-table.js";
import { total } from "../runtime/run/normalisation.js";
import type { Series } from "./series.js";
import { JOB_STATES, type JobState, type JobStatus } from "./status.js";

const STATUS_FORMAT = 1;

/** Such as `3 ok, 1 failed`. */
export function summarise(jobs: readonly JobStatus[]): string {
  const enabled = jobs.filter((job) => !job.isDisabled);
  const counts = [...Object.entries(countStates(enabled)), ["disabled", jobs.length - enabled.length]];
  return counts.flatMap(([state, count]) => (count === 0 ? [] : `${count} ${state}`)).join(", ");
}

export function statusTable({ manifest }: Series, shown: readonly JobStatus[], all: readonly JobStatus[]): string {
  const column = (heading: string, align: Column["align"], cell: (job: JobStatus) => string | number): Column => ({
    heading,
    align,
    cells: shown.map((job) => String(cell(job))),
  });
  const lines = alignedLines([
    column("Job", "right", ({ job }) => job),
    column("Dataset", "left", ({ datasets }) => datasets.join(", ")),
    column("State", "left", ({ state, isDisabled }) => (isDisabled ? `${state} (disabled)` : state)),
    column("Tries", "right", ({ tries }) => tries.length),
    column("Events", "right", ({ events }) => events),
    column("µs/event", "right", (job) => microseconds(secondsPerEvent([job]))),
    column("Cause", "left", ({ cause }) => cause ?? ""),
  ]);
  const finished = all.filter((job) => job.state === "ok");
  const events = `${total(finished, (job) => job.events)} of ${total(all, (job) => job.events)} events`;
  const rate = microseconds(secondsPerEvent(finished));
  const summary = `${manifest.analysis} on ${manifest.backend}: ${summarise(all)}; ${events}`;
  return `${[...lines, "", rate === "" ? summary : `${summary} at ${rate} µs each`].join("\n")}\n`;
}

/** What `status --json` prints. */
export function statusJson(
  { manifest, paths }: Series,
  shown: readonly JobStatus[],
  all: readonly JobStatus[],
): object {
  const jobs = shown.map((status) => {
    const last = status.tries.at(-1);
    return {
      job: status.job,
      datasets: status.datasets,
      state: status.state,
      disabled: status.isDisabled,
      tries: status.tries.length,
      events: status.events,
      secondsPerEvent: secondsPerEvent([status]) ?? null,
      cause: status.cause ?? null,
      queueId: status.queued?.id ?? null,
      output: last ? paths.try(last, "output") : null,
      log: last ? paths.log(last) : null,
    };
  });
  return {
    format: STATUS_FORMAT,
    analysis: manifest.analysis,
    backend: manifest.backend,
    counts: countStates(all),
    jobs,
  };
}

function countStates(jobs: readonly JobStatus[]): Record<string, number> {
  const count = (state: JobState): number => jobs.filter((job) => job.state === state).length;
  return Object.fromEntries(JOB_STATES.map((state) => [state, count(state)]));
}

function secondsPerEvent(jobs: readonly JobStatus[]): number | undefined {
  const timed = jobs.filter((job) => job.seconds !== undefined);
  const events = total(timed, (job) => job.events);
  return events === 0 ? undefined : total(timed, (job) => job.seconds ?? 0) / events;
}

function microseconds(seconds: number | undefined): string {
  return seconds === undefined ? "" : String(Number((seconds * 1e6).toPrecision(3)));
}
