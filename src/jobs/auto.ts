import { setTimeout } from "node:timers/promises";
import { UserError } from "../io/errors.js";
import type { Controller } from "./controller.js";
import { describeJobs } from "./selection.js";
import { isActive, type JobStatus } from "./status.js";
import { summarise } from "./status-report.js";

export interface AutoOptions {
  /** A job is tried this many times after its first. Tries are counted in the series, so a restart adds none. */
  readonly retries: number;
  /** The most jobs to have in the queue at once. */
  readonly maxQueued?: number;
  /** The longest pause between two looks at the queue. */
  readonly pollSeconds: number;
}

/** Pauses start short, for series that are over in seconds, and grow, to spare the batch system. */
const FIRST_PAUSE_MS = 200;
const PAUSE_GROWTH = 1.25;
/** A batch system that has answered before may be away for this many looks in a row. */
const TOLERATED_FAULTS = 10;

/** Submits, waits and retries until every job that is enabled is ok or out of tries. */
export async function runToEnd(controller: Controller, options: AutoOptions): Promise<void> {
  const watcher = new Watcher(controller, options);
  let faultsLeft = 0;
  for (let pause = FIRST_PAUSE_MS; ; pause *= PAUSE_GROWTH) {
    try {
      if (await watcher.look()) return;
      faultsLeft = TOLERATED_FAULTS;
    } catch (error) {
      if (!(error instanceof UserError) || faultsLeft-- === 0) throw error;
      controller.notify(`${error.message} (trying again)`);
    }
    await setTimeout(Math.min(pause, options.pollSeconds * 1000));
  }
}

class Watcher {
  private summary = "";
  /** The tries of each job that looked failed last time. A shared file system may show an output late. */
  private suspects = new Map<number, number>();

  constructor(
    private readonly controller: Controller,
    private readonly options: AutoOptions,
  ) {}

  /** Tells whether there is nothing left to wait for. */
  async look(): Promise<boolean> {
    const { controller } = this;
    const { jobs } = await controller.status();
    const summary = summarise(jobs);
    if (summary !== this.summary) controller.notify(summary);
    this.summary = summary;
    const enabled = jobs.filter((job) => !job.isDisabled);
    const isOver = enabled.every((job) => job.state === "ok" || (this.hasFailed(job) && !this.hasTriesLeft(job)));
    if (this.due(jobs).length > 0) this.announce(await controller.submit((current) => this.due(current)));
    this.suspects = new Map(jobs.filter((job) => job.state === "failed").map(({ job, tries }) => [job, tries.length]));
    return isOver;
  }

  private due(jobs: readonly JobStatus[]): JobStatus[] {
    const room = (this.options.maxQueued ?? jobs.length) - jobs.filter(isActive).length;
    const isDue = (job: JobStatus): boolean => job.state === "setup" || (this.hasFailed(job) && this.hasTriesLeft(job));
    return jobs.filter((job) => !job.isDisabled && isDue(job)).slice(0, Math.max(0, room));
  }

  private hasFailed({ job, state, tries }: JobStatus): boolean {
    return state === "failed" && this.suspects.get(job) === tries.length;
  }

  private hasTriesLeft({ tries }: JobStatus): boolean {
    return tries.length <= this.options.retries;
  }

  private announce(submitted: readonly JobStatus[]): void {
    for (const cause of new Set(submitted.flatMap((job) => job.cause ?? []))) {
      this.controller.notify(`${describeJobs(submitted.filter((job) => job.cause === cause))} failed: ${cause}`);
    }
    if (submitted.length > 0) this.controller.notify(`submitted ${describeJobs(submitted)}`);
  }
}
