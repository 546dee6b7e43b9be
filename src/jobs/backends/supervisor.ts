import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, closeSync, existsSync, openSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { writeFileAside } from "../../io/write-aside.js";
import { readIfPresent } from "../files.js";
import { isRunning, type ProcessStamp, stampOf } from "../processes.js";
import type { Submission } from "./backend.js";

export interface Supervision extends Submission {
  readonly parallel: number;
  /** Where progress is reported and cancellations are left. */
  readonly folder: string;
}

interface Progress {
  readonly host: string;
  readonly supervisor: ProcessStamp;
  readonly tasks: number;
  /** The first task that has not been started. */
  next: number;
  running: (ProcessStamp & { readonly task: number })[];
}

export function progressFile(folder: string, batch: string): string {
  return join(folder, `${batch}.json`);
}

export function cancelMarker(folder: string, batch: string, task: number): string {
  return join(folder, `${batch}-${task}.cancelled`);
}

export function readProgress(folder: string, batch: string): Progress | undefined {
  const content = readIfPresent(progressFile(folder, batch));
  return content === undefined ? undefined : JSON.parse(content);
}

/** A task leads a process group, which holds whatever its script started. */
export function killTask(task: ProcessStamp): void {
  try {
    if (isRunning(task)) process.kill(-task.pid, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

/** Runs the tasks of a batch as child processes, a few at a time. */
export async function supervise(batch: Supervision): Promise<void> {
  const { folder, name, tasks } = batch;
  const progress: Progress = { host: hostname(), supervisor: stampOf(process.pid), tasks, next: 0, running: [] };
  const report = (): Promise<void> => writeFileAside(progressFile(folder, name), JSON.stringify(progress));
  const isCancelled = (task: number): boolean => existsSync(cancelMarker(folder, name, task));
  const runLane = async (): Promise<void> => {
    while (progress.next < tasks) {
      const task = progress.next++;
      if (isCancelled(task)) continue;
      const { pid, ended } = start(batch, task);
      if (pid !== undefined) {
        const child = { ...stampOf(pid), task };
        progress.running.push(child);
        await report();
        if (isCancelled(task)) killTask(child);
      }
      await ended;
      progress.running = progress.running.filter((child) => child.task !== task);
    }
    await report();
  };
  await Promise.all(Array.from({ length: Math.min(batch.parallel, tasks) }, runLane));
}

function start({ script, args, logPrefix }: Supervision, task: number): { pid?: number; ended: Promise<void> } {
  const logPath = `${logPrefix}${task}.log`;
  const log = openSync(logPath, "a");
  const env = { ...process.env, SELGEN_TASK: String(task) };
  const child = spawn("bash", [script, ...args], { detached: true, env, stdio: ["ignore", log, log] });
  closeSync(log);
  const ended = once(child, "exit").then(
    ([, signal]) => (signal ? appendFileSync(logPath, `ended by ${signal}\n`) : undefined),
    (error: Error) => appendFileSync(logPath, `${error.message}\n`),
  );
  return { pid: child.pid, ended };
}
