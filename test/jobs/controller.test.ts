import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { UserError } from "../../src/io/errors.js";
import type { Backend, QueuedTask, Submission } from "../../src/jobs/backends/backend.js";
import { batchName, decideBatch, recordBatch } from "../../src/jobs/batches.js";
import { Controller } from "../../src/jobs/controller.js";
import { openSeries, type Series, seriesFileText } from "../../src/jobs/series.js";
import { runTask } from "../../src/jobs/work.js";
import { OWN_ENTRIES } from "../../src/project/own-entries.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();

class MockQueue implements Backend {
  tasks: QueuedTask[] = [];
  sizes: number[] = [];
  async batchLimit() {
    return 2;
  }
  async submit({ name, tasks }: Pick<Submission, "name" | "tasks">) {
    this.sizes.push(tasks);
    for (let task = 0; task < tasks; task++)
      this.tasks.push({ batch: name, task, state: "pending", id: `${name}_${task}` });
  }
  async list(batches: readonly string[]) {
    return this.tasks.filter(({ batch }) => batches.includes(batch));
  }
  async cancel(tasks: readonly QueuedTask[]) {
    this.tasks = this.tasks.filter((task) => !tasks.includes(task));
  }
}

async function fiveJobs() {
  const jobs = ["a", "a", "a", "b", "b"].map((name) => ({ datasets: [name], events: 1 }));
  const origin = { selgen: "0", entries: OWN_ENTRIES, bundleDigest: "" };
  const manifest = { id: "x", analysis: "a", ...origin, backend: "slurm", threads: 1, jobs };
  const folder = withFiles(scratch(), {
    "series/series.json": seriesFileText(manifest),
    "series/disabled.json": seriesFileText({ jobs: [], datasets: [] }),
    "series/batches/.keep": "",
  });
  const [series, queue] = [await openSeries(folder), new MockQueue()];
  const controller = new Controller(series, queue, () => {});
  const states = async () => (await controller.status()).jobs.map(({ state, tries }) => `${state} ${tries.length}`);
  return { series, queue, controller, states };
}

const numbers = async (jobs: Promise<{ job: number }[]>) => (await jobs).map(({ job }) => job);

test("arrays stay within the limit, and commands at once submit each job once", async () => {
  const { controller, queue } = await fiveJobs();
  const submitted = await Promise.all([1, 2, 3].map(() => numbers(controller.submitNew())));
  expect(submitted.flat()).toEqual([1, 2, 3, 4, 5]);
  expect(queue.sizes).toEqual([2, 2, 1]);
});

test.each([
  [
    "is in the queue",
    "pending 1",
    (series: Series, queue: MockQueue) => queue.submit({ name: batchName(series, 1), tasks: 2 }),
  ],
  ["has come and gone", "failed 1", (series: Series) => decideBatch(series, 1, "accepted")],
])("a batch whose command died after sbatch, and that %s, is not submitted again", async (_, state, happen) => {
  const { series, queue, controller, states } = await fiveJobs();
  recordBatch(series, 1, [1, 2]);
  await happen(series, queue);
  expect(await numbers(controller.submitNew())).toEqual([3, 4, 5]);
  expect((await states()).slice(0, 2)).toEqual([state, state]);
});

test("a batch that left no trace is submitted again, and does nothing if it turns up late", async () => {
  const { series, controller, states } = await fiveJobs();
  recordBatch(series, 1, [1, 2]);
  expect((await states())[0]).toBe("setup 0");
  expect(await numbers(controller.submitNew(2))).toEqual([1, 2]);
  const log: string[] = [];
  await runTask(series, 1, 0, (line) => log.push(line));
  expect(log).toEqual(["batch 1 was withdrawn: nothing to do"]);
  expect(existsSync(series.paths.job(1))).toBe(false);
  expect(() => recordBatch(series, 2, [3])).toThrow("another command is submitting");
});

test("a submission whose answer is lost counts", async () => {
  const { queue, controller, states } = await fiveJobs();
  queue.submit = async (batch) => {
    await MockQueue.prototype.submit.call(queue, batch);
    throw new UserError("Socket timed out");
  };
  await controller.submitNew(1);
  expect((await states())[0]).toBe("pending 1");
});

test("a queue that does not answer fails no job", async () => {
  const { queue, controller } = await fiveJobs();
  await controller.submitNew();
  queue.list = () => Promise.reject(new UserError("Unable to contact slurm controller"));
  await expect(controller.retry(["failed"])).rejects.toThrow("Unable to contact");
  expect(queue.sizes).toHaveLength(3);
});

test("jobs are chosen by number, range and state, and disabled ones are passed over", async () => {
  const { controller } = await fiveJobs();
  await controller.setDisabled(true, ["2"], ["b"]);
  expect(await numbers(controller.submitNew())).toEqual([1, 3]);
  await controller.setDisabled(false, [], ["b"]);
  expect(await numbers(controller.submitNew())).toEqual([4, 5]);
  expect(await numbers(controller.kill(["1,3-4"]))).toEqual([1, 3, 4]);
  expect(await numbers(controller.retry(["failed", "2"]))).toEqual([1, 3, 4]);
  await expect(controller.kill(["6"])).rejects.toThrow("the jobs are 1 to 5");
  await expect(controller.kill(["broken"])).rejects.toThrow("one of setup, pending");
  await expect(controller.setDisabled(true, [], ["c"])).rejects.toThrow("the series has a, b");
});

test.each([
  ["slurmstepd: error: *** JOB 5 ON n1 CANCELLED AT 2020-01-01T00:00:00 DUE TO TIME LIMIT ***", "timed out"],
  ["slurmstepd: error: Detected 1 oom_kill event in StepId=5.batch.", "ran out of memory"],
  [undefined, "vanished before it started"],
])("the log %s gives the cause", async (log, cause) => {
  const { series, queue, controller } = await fiveJobs();
  await controller.submitNew(1);
  queue.tasks = [];
  if (log) withFiles(series.folder, { [join("series", "logs", "1-0.log")]: `${"noise\n".repeat(5000)}${log}\n` });
  expect((await controller.status()).jobs[0]).toMatchObject({ state: "failed", cause });
});
