import { spawn } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { UserError } from "../../io/errors.js";
import { isRunning, selgenCommand } from "../processes.js";
import type { Backend, QueuedTask } from "./backend.js";
import { cancelMarker, killTask, progressFile, readProgress, type Supervision } from "./supervisor.js";

const POLL_MS = 20;

/** Runs each batch under a supervisor process, which outlives the command that submits it and reports in `folder`. */
export function localBackend(folder: string, threadsPerJob: number): Backend {
  return {
    batchLimit: async () => Number.POSITIVE_INFINITY,

    async submit(batch) {
      mkdirSync(folder, { recursive: true });
      const parallel = batch.parallel ?? Math.max(1, Math.floor(availableParallelism() / threadsPerJob));
      const supervision: Supervision = { ...batch, parallel, folder };
      const [program, ...args] = [...selgenCommand(), "jobs", "supervise", JSON.stringify(supervision)];
      const supervisor = spawn(program, args, { detached: true, stdio: "ignore" });
      let hasEnded = false;
      for (const event of ["error", "exit"]) supervisor.once(event, () => (hasEnded = true));
      const hasReported = (): boolean => existsSync(progressFile(folder, batch.name));
      while (!hasEnded && !hasReported()) await setTimeout(POLL_MS);
      supervisor.unref();
      if (!hasReported()) throw new UserError(`cannot start ${program} to run the jobs`);
    },

    list: async (batches) => batches.flatMap((batch) => tasksOf(folder, batch)),

    async cancel(tasks) {
      // The supervisor looks for a marker after it has reported a process, so one of us sees the other.
      for (const { batch, task } of tasks) writeFileSync(cancelMarker(folder, batch, task), "");
      for (const batch of new Set(tasks.map((task) => task.batch))) {
        const running = readProgress(folder, batch)?.running ?? [];
        for (const child of running) if (existsSync(cancelMarker(folder, batch, child.task))) killTask(child);
      }
    },
  };
}

function tasksOf(folder: string, batch: string): QueuedTask[] {
  const progress = readProgress(folder, batch);
  if (progress === undefined || (progress.next === progress.tasks && progress.running.length === 0)) return [];
  if (progress.host !== hostname()) {
    const remedy = `Use that machine or, if its jobs are gone, remove ${progressFile(folder, batch)}.`;
    throw new UserError(`the jobs were started on ${progress.host}. ${remedy}`);
  }
  const running = progress.running
    .filter(isRunning)
    .map(({ task, pid }): QueuedTask => ({ batch, task, state: "running", id: `process ${pid}` }));
  if (!isRunning(progress.supervisor)) return running;
  const waiting = Array.from({ length: progress.tasks - progress.next }, (_, n) => progress.next + n)
    .filter((task) => !existsSync(cancelMarker(folder, batch, task)))
    .map((task): QueuedTask => ({ batch, task, state: "pending", id: `task ${task}` }));
  return [...running, ...waiting];
}
