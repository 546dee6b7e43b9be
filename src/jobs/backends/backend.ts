import type { Series } from "../series.js";

/** A batch system. Batches are found by name, so nothing has to be recorded once one is submitted. */
export interface Backend {
  /** The most tasks that one batch may have. */
  batchLimit(): Promise<number>;
  submit(batch: Submission): Promise<void>;
  /** The tasks of these batches that have not ended. It throws rather than give an incomplete list. */
  list(batches: readonly string[]): Promise<QueuedTask[]>;
  cancel(tasks: readonly QueuedTask[]): Promise<void>;
}

/** Each task, numbered from 0, runs `script` with `args`, and prints to `<logPrefix><task>.log`. */
export interface Submission {
  readonly name: string;
  readonly tasks: number;
  /** The most tasks to run at once. */
  readonly parallel?: number;
  readonly script: string;
  readonly args: readonly string[];
  readonly logPrefix: string;
}

export interface QueuedTask {
  readonly batch: string;
  readonly task: number;
  readonly state: "pending" | "running";
  /** What the batch system calls it. */
  readonly id: string;
  /** Why it is pending. */
  readonly reason?: string;
}

/** Each has a script in `templates/jobs`. */
export const BACKEND_NAMES = ["slurm", "local"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export async function backendOf({ manifest, paths }: Series): Promise<Backend> {
  switch (manifest.backend) {
    case "slurm":
      return (await import("./slurm.js")).slurm;
    case "local":
      return (await import("./local.js")).localBackend(paths.subfolder("local"), manifest.threads);
  }
}
