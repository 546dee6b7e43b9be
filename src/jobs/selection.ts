import { UserError } from "../io/errors.js";
import { JOB_STATES, type JobStatus } from "./status.js";

/** The jobs that words such as `3`, `10-20`, `4,7`, `failed` or `all` stand for, in order. */
export function selectJobs(jobs: readonly JobStatus[], words: readonly string[]): JobStatus[] {
  const tests = words.flatMap((word) => word.split(",")).map((word) => testFor(word, jobs.length));
  return jobs.filter((job) => tests.some((test) => test(job)));
}

function testFor(word: string, count: number): (job: JobStatus) => boolean {
  if (word === "all") return () => true;
  if (JOB_STATES.some((state) => state === word)) return ({ state }) => state === word;
  const range = /^(\d+)(?:-(\d+))?$/.exec(word);
  if (!range)
    throw new UserError(
      `"${word}" is not a job's number, a range such as 3-7, all, or one of ${JOB_STATES.join(", ")}`,
    );
  const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
  if (first < 1 || last > count || first > last)
    throw new UserError(`there is no job ${word}; the jobs are 1 to ${count}`);
  return ({ job }) => job >= first && job <= last;
}

/** Such as `job 4` or `jobs 1-3, 7`, cut short if it is long. */
export function describeJobs(jobs: readonly JobStatus[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const { job } of jobs) {
    const open = ranges.at(-1);
    if (open?.[1] === job - 1) open[1] = job;
    else ranges.push([job, job]);
  }
  if (ranges.length === 0) return "no job";
  const shown = ranges.slice(0, 12).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  const more = ranges.length > shown.length ? ` and more (${jobs.length} in all)` : "";
  return `${jobs.length === 1 ? "job" : "jobs"} ${shown.join(", ")}${more}`;
}
