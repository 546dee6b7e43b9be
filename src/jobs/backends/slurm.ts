import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { UserError } from "../../io/errors.js";
import type { Backend, QueuedTask } from "./backend.js";

/** Slurm's own default for `MaxArraySize`. */
const DEFAULT_ARRAY_SIZE = 1001;
/** Keeps a command line short. */
const IDS_PER_COMMAND = 500;
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;
const WAITING = /^(PENDING|REQUEUE|RESV_DEL_HOLD|SPECIAL_EXIT)/;

export const slurm: Backend = {
  async batchLimit() {
    const configuration = await command("scontrol", ["show", "config"]).catch(() => "");
    const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? DEFAULT_ARRAY_SIZE);
    const tasks = Number(/\bmax_array_tasks=(\d+)/.exec(configuration)?.[1] ?? size);
    if (size === 0) throw new UserError("this cluster does not allow job arrays (its MaxArraySize is 0)");
    return Math.min(size, tasks);
  },

  async submit({ name, tasks, parallel, script, args, logPrefix }) {
    // Slurm has no way to write a backslash in a log's name.
    if (logPrefix.includes("\\"))
      throw new UserError(`Slurm cannot log to ${logPrefix}: move the series to a path without \\`);
    const array = `0-${tasks - 1}${parallel === undefined ? "" : `%${parallel}`}`;
    const output = `${logPrefix.replaceAll("%", "%%")}%a.log`;
    await command("sbatch", [`--job-name=${name}`, `--array=${array}`, `--output=${output}`, script, ...args]);
  },

  async list(batches) {
    const options = ["--noheader", "--all", "--array", "--states=all", "--format=%j|%K|%T|%i|%r"];
    const lines = await command("squeue", [...options, `--name=${batches.join(",")}`]);
    return lines.split("\n").flatMap((line): QueuedTask[] => {
      const [batch, task, state, id, reason] = line.trim().split("|");
      if (!batches.includes(batch) || ENDED.test(state)) return [];
      if (!/^\d+$/.test(task)) throw new UserError(`cannot understand this line from squeue: ${line}`);
      const place = { batch, task: Number(task), id };
      if (!WAITING.test(state)) return [{ ...place, state: "running" }];
      return [{ ...place, state: "pending", reason: reason === "None" ? undefined : reason }];
    });
  },

  async cancel(tasks) {
    // Waiting tasks go first, or they would start in the places that the others free.
    const ids = tasks.toSorted((a, b) => a.state.localeCompare(b.state)).map(({ id }) => id);
    for (let start = 0; start < ids.length; start += IDS_PER_COMMAND) {
      await command("scancel", ["--quiet", ...ids.slice(start, start + IDS_PER_COMMAND)]);
    }
  },
};

async function command(program: string, args: readonly string[]): Promise<string> {
  // A user's own defaults for these would hide jobs, or make a command wait.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name)),
  );
  try {
    return (await promisify(execFile)(program, args, { env, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    const { code, signal, stderr } = error as { code?: string | number; signal?: string; stderr?: string };
    if (code === "ENOENT")
      throw new UserError(`${program} was not found. Run this where Slurm's commands are installed.`);
    throw new UserError(`${program} failed: ${stderr?.trim() || `it ended with ${code ?? signal}`}`);
  }
}
