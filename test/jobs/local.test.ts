import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { digestOf } from "../../src/jobs/files.js";
import { readResults } from "../../src/results/read.js";
import { withFiles } from "../support/files.js";
import { projectFolders, startSelgen } from "../support/project.js";
import {
  eventually,
  expectSameFiles,
  fail,
  jobsOf,
  SERIES,
  succeed,
  waitForStates,
  writeMeasurement,
} from "./support.js";

const project = projectFolders();
const setupArguments = (jobs: number) => [
  "jobs",
  "setup",
  "a.sel",
  "-o",
  SERIES,
  "--jobs",
  `${jobs}`,
  "--backend",
  "local",
];

async function setUp(jobs: number, ...more: string[]) {
  const folder = await writeMeasurement(project());
  onTestFinished(() => rmSync(join(folder, "hold"), { force: true }));
  await succeed(folder, ...setupArguments(jobs), ...more);
  return folder;
}

test("after a kill, a truncation and an edit, a series ends with the very files of a local run", async () => {
  const folder = await setUp(3, "--study");
  await succeed(folder, "run", "a.sel", "-o", "local", "--study");
  const { mc, run } = (await readResults(join(folder, "local"))).datasets;
  expect([mc.eventsRead, run.masked, run.duplicates]).toEqual([400, 50, 40]);
  expect(await fail(folder, ...setupArguments(2))).toContain("already holds a series");
  withFiles(folder, { "a.sel": "broken", "gate.ts": "broken", "mask.json": "{}", hold: "" });

  expect(await succeed(folder, "jobs", "submit", SERIES, "2")).toBe("Submitted jobs 1-2\n");
  await eventually(() => existsSync(join(folder, "held"))).toBe(true);
  expect(await fail(folder, "jobs", "retry", SERIES, "1")).toContain("still in the queue");
  expect(await succeed(folder, "jobs", "kill", SERIES, "1")).toBe("Killed job 1\n");
  await waitForStates(folder, "failed ok setup");
  truncateSync((await jobsOf(folder))[1].output, 300);
  const refusal = await fail(folder, "jobs", "merge", SERIES);
  expect(refusal).toContain("failed: jobs 1-2 (job 1: killed with `selgen jobs kill`)");
  expect(await succeed(folder, "jobs", "status", SERIES, "2")).toMatch(/2 +mc +failed +1 .* the output is truncated/);

  rmSync(join(folder, "hold"));
  await succeed(folder, "jobs", "auto", SERIES);
  expect((await jobsOf(folder)).map(({ tries }) => tries)).toEqual([2, 2, 1]);
  expectSameFiles(join(folder, SERIES), join(folder, "local"));
});

test("two commands at once, and one that is killed, submit every job once", async () => {
  const folder = await setUp(3);
  withFiles(folder, { hold: "" });
  const [first, second] = [1, 2].map(() => startSelgen(folder, ["jobs", "auto", SERIES, "--no-report"]));
  await eventually(() => existsSync(join(folder, "held"))).toBe(true);
  first.child.kill("SIGKILL");
  rmSync(join(folder, "hold"));
  expect((await second.ended).status).toBe(0);
  expect(readdirSync(join(folder, SERIES, "series", "logs"))).toHaveLength(3);
});

test("a failing job is tried a bounded number of times, and what is left merges with the right normalisation", async () => {
  const folder = await setUp(3);
  rmSync(join(folder, "mc-2.root"));
  expect(await fail(folder, "jobs", "auto", SERIES, "--retries", "1")).toMatch(/failed: job 2 \(job 2: .*mc-2.root/);
  expect((await jobsOf(folder)).map(({ tries }) => tries)).toEqual([1, 2, 1]);

  await succeed(folder, "jobs", "merge", SERIES, "--force", "--no-report");
  const forced = await readResults(join(folder, SERIES));
  expect(forced.partial).toContain("merged without job 2");
  expect(forced.datasets.mc.eventsRead).toBeLessThan(400);
  expect(forced.datasets.mc.variations.nominal.cutflows.jets[0].sumw).toBeCloseTo(3.7 * 100, 9);

  await succeed(folder, "jobs", "disable", SERIES, "--dataset", "mc");
  await succeed(folder, "jobs", "merge", SERIES, "--no-report");
  const reduced = await readResults(join(folder, SERIES));
  expect([Object.keys(reduced.datasets), reduced.partial]).toEqual([["run"], "dataset mc is disabled"]);
  await succeed(folder, "jobs", "enable", SERIES, "--dataset", "mc");

  const [first, , third] = await jobsOf(folder);
  copyFileSync(first.output, third.output);
  const skims = first.output.replace(/output$/, "skims");
  truncateSync(join(skims, readdirSync(skims)[0]), 100);
  const causes = (await jobsOf(folder)).map(({ cause }) => cause);
  expect(causes[0]).toContain("a part of a skim is missing, truncated or damaged");
  expect(causes[2]).toContain("does not cover this job's entries");
});

test("a series that another release began merges, with a warning", async () => {
  const folder = await setUp(2);
  await succeed(folder, "jobs", "auto", SERIES, "--no-report");
  const alone = await readResults(join(folder, SERIES));
  const asOlder = (text: string) => text.replace(/"selgen":"\d[^"]*"/, '"selgen":"0.0.1"');
  const manifest = join(folder, SERIES, "series", "series.json");
  writeFileSync(manifest, asOlder(readFileSync(manifest, "utf8")));
  const [{ output }] = await jobsOf(folder);
  const body = Buffer.from(asOlder(readFileSync(output, "latin1").replace(/^.*\n/, "")), "latin1");
  writeFileSync(output, Buffer.concat([Buffer.from(`${digestOf(body)}\n`), body]));
  await succeed(folder, "jobs", "merge", SERIES, "--no-report");
  const mixed = await readResults(join(folder, SERIES));
  expect(mixed.datasets).toEqual(alone.datasets);
  expect(mixed.warnings).toEqual([...alone.warnings, expect.stringContaining("the jobs ran under selgen 0.0.1 and ")]);
});

test("a job that dies in its set-up lines is failed, and a newer series is refused", async () => {
  const folder = await setUp(1, "--setup-line", "echo no such module; exit 3");
  await succeed(folder, "jobs", "submit", SERIES);
  await waitForStates(folder, "failed");
  expect((await jobsOf(folder))[0].cause).toBe("vanished without output; its log ends: no such module");
  const manifest = join(SERIES, "series", "series.json");
  withFiles(folder, { [manifest]: readFileSync(join(folder, manifest), "utf8").replace('"format":1', '"format":2') });
  expect(await fail(folder, "jobs", "status", SERIES)).toContain("has format 2, but this selgen reads format 1");
});
