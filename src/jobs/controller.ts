import { mkdirSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { UserError } from "../io/errors.js";
import { writeFileAside } from "../io/write-aside.js";
import type { Backend } from "./backends/backend.js";
import { batchName, decideBatch, readBatches, recordBatch } from "./batches.js";
import { withLock } from "./lock.js";
import { describeJobs, selectJobs } from "./selection.js";
import { type Disabled, type Series, seriesFileText } from "./series.js";
import { isActive, type JobStatus, type SeriesStatus, seriesStatus } from "./status.js";

/** How long `kill` waits for jobs to leave the queue, so that a `retry` right after it finds them failed. */
const KILL_WAIT = { polls: 40, pauseMs: 250 } as const;

/** All that changes a series. Each method holds the lock, and gives the jobs that it acted on. */
export class Controller {
  constructor(
    readonly series: Series,
    private readonly backend: Backend,
    readonly notify: (message: string) => void,
  ) {}

  status(): Promise<SeriesStatus> {
    return seriesStatus(this.series, this.backend);
  }

  /** Runs `work` on a status that no other command changes meanwhile. */
  exclusively<T>(work: (status: SeriesStatus) => Promise<T>): Promise<T> {
    const onWait = (holder: string): void => this.notify(`waiting for another command (${holder})`);
    const settled = async (): Promise<T> => {
      // Without a verdict, a batch was left by a command that died while it was submitting.
      for (const { number, verdict } of await readBatches(this.series)) if (!verdict) await this.settle(number);
      return work(await this.status());
    };
    return withLock(this.series.paths.subfolder("lock"), settled, { onWait });
  }

  submit(choose: (jobs: readonly JobStatus[]) => JobStatus[]): Promise<JobStatus[]> {
    return this.exclusively(async ({ jobs, batches }) => {
      const chosen = choose(jobs).filter((job) => !job.isDisabled);
      if (chosen.length === 0) return chosen;
      const limit = await this.backend.batchLimit();
      for (let start = 0, batch = batches.length + 1; start < chosen.length; start += limit, batch++) {
        await this.submitBatch(batch, chosen.slice(start, start + limit)).catch((error: unknown) => {
          if (start > 0) this.notify(`submitted ${describeJobs(chosen.slice(0, start))}`);
          throw error;
        });
      }
      return chosen;
    });
  }

  submitNew(count = Number.POSITIVE_INFINITY): Promise<JobStatus[]> {
    return this.submit((jobs) => jobs.filter((job) => job.state === "setup" && !job.isDisabled).slice(0, count));
  }

  retry(words: readonly string[]): Promise<JobStatus[]> {
    return this.submit((jobs) => {
      const chosen = selectJobs(jobs, words);
      const [active, disabled] = [chosen.filter(isActive), chosen.filter((job) => job.isDisabled)];
      if (active.length > 0)
        throw new UserError(`cannot retry ${describeJobs(active)}: still in the queue. Wait, or kill first.`);
      if (disabled.length > 0) this.notify(`not retried, as disabled: ${describeJobs(disabled)}`);
      return chosen;
    });
  }

  kill(words: readonly string[]): Promise<JobStatus[]> {
    return this.exclusively(async ({ jobs }) => {
      const chosen = selectJobs(jobs, words).filter(isActive);
      if (chosen.length === 0) return chosen;
      const tasks = chosen.flatMap((job) => job.queued ?? []);
      await this.backend.cancel(tasks);
      for (const last of chosen.flatMap((job) => job.tries.slice(-1))) {
        await writeFileAside(this.series.paths.try(last, "failure"), "killed with `selgen jobs kill`");
      }
      const killed = new Set(tasks.map(({ batch, task }) => `${batch} ${task}`));
      for (let poll = 0; poll < KILL_WAIT.polls; poll++) {
        const queue = await this.backend.list([...new Set(tasks.map(({ batch }) => batch))]);
        if (!queue.some(({ batch, task }) => killed.has(`${batch} ${task}`))) break;
        await setTimeout(KILL_WAIT.pauseMs);
      }
      return chosen;
    });
  }

  /** A disabled job is neither submitted nor merged. One that is in the queue runs on. */
  setDisabled(isDisabled: boolean, words: readonly string[], datasets: readonly string[]): Promise<JobStatus[]> {
    return this.exclusively(async ({ jobs, disabled }) => {
      const known = [...new Set(jobs.flatMap((job) => job.datasets))];
      const unknown = datasets.find((name) => !known.includes(name));
      if (unknown !== undefined)
        throw new UserError(`there is no dataset ${unknown}; the series has ${known.join(", ")}`);
      const chosen = selectJobs(jobs, words);
      const numbers = chosen.map(({ job }) => job);
      const changed: Disabled = {
        jobs: withMembers(disabled.jobs, numbers, isDisabled),
        datasets: withMembers(disabled.datasets, datasets, isDisabled),
      };
      await writeFileAside(this.series.paths.file("disabled.json"), seriesFileText(changed));
      return chosen;
    });
  }

  private async submitBatch(batch: number, jobs: readonly JobStatus[]): Promise<void> {
    const { series } = this;
    const { paths, manifest } = series;
    // Users clear out logs, and a job cannot start without their folder.
    mkdirSync(paths.subfolder("logs"), { recursive: true });
    recordBatch(
      series,
      batch,
      jobs.map(({ job }) => job),
    );
    try {
      await this.backend.submit({
        name: batchName(series, batch),
        tasks: jobs.length,
        parallel: manifest.parallel,
        script: paths.file("job.sh"),
        args: [dirname(paths.root), String(batch)],
        logPrefix: paths.logPrefix(batch),
      });
    } catch (error) {
      // A submission can succeed although its answer is lost. If the queue cannot tell, the next command asks again.
      if (!(await this.settle(batch).catch(() => false))) throw error;
    }
    if (decideBatch(series, batch, "accepted") === "withdrawn")
      throw new UserError("another command withdrew the jobs; try again");
    for (const earlier of jobs.flatMap((job) => job.tries)) {
      for (const kind of ["output", "skims"] as const)
        rmSync(paths.try(earlier, kind), { recursive: true, force: true });
    }
  }

  /** Decides whether a batch reached the batch system. */
  private async settle(batch: number): Promise<boolean> {
    const queued = await this.backend.list([batchName(this.series, batch)]);
    return decideBatch(this.series, batch, queued.length > 0 ? "accepted" : "withdrawn") === "accepted";
  }
}

function withMembers<T>(members: readonly T[], changed: readonly T[], arePresent: boolean): T[] {
  const set = new Set(members);
  for (const member of changed) set[arePresent ? "add" : "delete"](member);
  return [...set];
}
