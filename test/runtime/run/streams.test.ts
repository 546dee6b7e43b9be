import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { run, UserError } from "../../../src/index.js";
import type { Analysis } from "../../../src/runtime/analysis.js";
import type { Engine } from "../../../src/runtime/engine-types.js";
import { BatchPipeline } from "../../../src/runtime/run/batch-pipeline.js";
import { builtAnalysis, projectFolders } from "../../support/project.js";
import { range, writeSample } from "./samples.js";

const project = projectFolders();

/** The main thread's first event waits until a worker has come, so that both are sure to take part. */
const MEETING = `
import { existsSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { setTimeout } from "node:timers/promises";
import { defineProducer } from "selgen";

export const meet = defineProducer({
  per: "batch",
  inputs: { x: "number" },
  outputs: { x: "number" },
  async acquire() {
    const sign = process.env.MEETING_PLACE;
    if (!sign) return;
    if (!isMainThread && process.env.WORKER_FATE === "throw") throw new Error("the service is down");
    if (!isMainThread && process.env.WORKER_FATE === "exit") process.exit(7);
    if (!isMainThread) writeFileSync(sign, "");
    for (let tries = 0; !existsSync(sign) && tries < 3000; tries++) await setTimeout(20);
  },
  produce: ({ columns }) => ({ x: columns.x }),
});`;

describe("worker threads", () => {
  const folder = project({ "meet.ts": MEETING });
  const files = [join(folder, "a.root")];
  let analysis: Analysis;

  beforeAll(async () => {
    await writeSample(folder, "a.root", range(0, 800));
    const text = `import { meet } from "./meet.ts"
      param least = 0
      produce met = meet(x)
      weight generator: genWeight
      region r { cut met.x >= least; plot x: x bins 3 from 0 to 800; save kept { event } }`;
    analysis = await builtAnalysis(folder, text, { data: files });
    return () => vi.unstubAllEnvs();
  });

  function expectWorker(fate: string) {
    vi.stubEnv("MEETING_PLACE", fate && join(project(), "sign"));
    vi.stubEnv("WORKER_FATE", fate);
  }

  test("share one file and change no bit of results or skims", async () => {
    const options = { files, params: { least: 17 }, report: false };
    const outputs = [project(), project()];
    const alone = await run(analysis, { ...options, threads: 1, output: outputs[0] });
    expectWorker("work");
    const threads = new Set<number>();
    const onProgress = (progress: { threads: number }) => threads.add(progress.threads);
    expect(await run(analysis, { ...options, threads: 2, output: outputs[1], onProgress })).toEqual(alone);
    expect(threads).toContain(2);
    const [first, second] = outputs.map((output) => readFileSync(join(output, "skims/kept/input/00001-a.root")));
    expect(second).toEqual(first);
  });

  test.each([
    ["throw", "the service is down"],
    ["exit", /a\.root, entries \d+ to \d+: a worker thread stopped.*7/],
  ])("end the run with the cause when they %s", async (fate, cause) => {
    expectWorker(fate);
    const error = await run(analysis, { files, threads: 2 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toMatch(cause);
  });

  test("that cannot load the analysis leave the work to the main thread", async () => {
    expectWorker("work");
    const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {
      writeFileSync(`${process.env.MEETING_PLACE}`, "");
    });
    const results = await run({ ...analysis, module: "file:///nowhere.js" }, { files, threads: 2 });
    expect(results.datasets.input.eventsRead).toBe(800);
    expect(warned).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("running on one thread"), "SelgenWarning");
    warned.mockRestore();
  });

  test("and waiting producers do not hold up a cancelled run", async () => {
    expectWorker("work");
    const stop = new AbortController();
    const output = join(project(), "out");
    const onProgress = () => setTimeout(() => stop.abort(new Error("edited")), 20);
    await expect(run(analysis, { files, threads: 1, output, signal: stop.signal, onProgress })).rejects.toThrow(
      "edited",
    );
    expect(existsSync(output)).toBe(false);
  });
});

test("an error in an event names it as `selgen pick` would", async () => {
  const folder = project();
  const files = [await writeSample(folder, "a.root", range(100, 40))];
  const analysis = await builtAnalysis(folder, "weight w: 1 / (x - 123)\nregion r { cut x > 0 }", { data: files });
  await expect(run(analysis, { files })).rejects.toThrow(/a\.root, entry 23: .*\(event 1:12:123\)/);
  await expect(run(analysis, { files, threads: 0 })).rejects.toThrow("threads must be a whole number");
  await expect(run(analysis, { files: [] })).rejects.toThrow("at least one name");
});

test("a bounded number of batches wait at once, and they finish in order", async () => {
  const finished: number[] = [];
  const slots: { start: number }[] = [];
  const waiting = { now: 0, most: 0 };
  const createSlot = () => {
    const slot = {
      start: 0,
      async select({ start }: { start: number }) {
        slot.start = start;
        waiting.most = Math.max(waiting.most, ++waiting.now);
        await new Promise((resolve) => setTimeout(resolve, start % 4 === 0 ? 10 : 1));
        waiting.now--;
      },
    };
    slots.push(slot);
    return slot;
  };
  await new BatchPipeline({ waits: true, createSlot } as unknown as Engine, 2).run({
    start: 0,
    stop: 19,
    prepare: (start) => ({ start }) as never,
    finish: (slot) => void finished.push((slot as unknown as { start: number }).start),
  });
  expect(finished).toEqual(range(0, 10).map((batch) => 2 * batch));
  expect([waiting.most, slots.length]).toEqual([4, 4]);
});
