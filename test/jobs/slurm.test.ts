import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "../../src/io/package-files.js";
import { withFiles } from "../support/files.js";
import { projectFolders } from "../support/project.js";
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

const isInstalled = spawnSync("bash", ["-c", "PATH=$PATH:/usr/sbin type slurmctld slurmd sbatch"]).status === 0;
const isRequired = Boolean(process.env.SELGEN_REQUIRE_SLURM);
const isSkipped = !isRequired && !(isInstalled && process.getuid?.() === 0);
if (isSkipped) console.warn("Skipping the test on a real Slurm: it needs root, and `.ci/slurm.sh install`.");

describe.skipIf(isSkipped)("on a one-node Slurm of its own", () => {
  let cluster: string;
  const control = (action: string) => void execFileSync(packageFile(".ci", "slurm.sh"), [action, cluster]);
  beforeAll(() => {
    cluster = project();
    process.env.SLURM_CONF = join(cluster, "slurm.conf");
    control("start");
  });
  afterAll(() => control("stop"));

  test("a series with a job cancelled mid-run and an output truncated ends equal to a local run", async () => {
    const folder = await writeMeasurement(project());
    await succeed(folder, "run", "a.sel", "-o", "local");
    const resources = ["--partition", "main", "--time", "00:10:00", "--memory", "500M"];
    await succeed(folder, "jobs", "setup", "a.sel", "-o", SERIES, "--jobs", "5", "--backend", "slurm", ...resources);
    withFiles(folder, { hold: "" });
    await succeed(folder, "jobs", "submit", SERIES);

    await eventually(() => existsSync(join(folder, "held"))).toBe(true);
    const [held] = await jobsOf(folder);
    expect(held.state).toBe("running");
    execFileSync("scancel", [held.queueId]);
    await waitForStates(folder, "failed ok ok ok ok");
    truncateSync((await jobsOf(folder))[4].output, 500);
    const causes = (await jobsOf(folder)).map(({ cause }) => cause);
    expect(causes).toEqual(["cancelled", null, null, null, expect.stringContaining("truncated")]);
    expect(await fail(folder, "jobs", "merge", SERIES)).toContain("failed: jobs 1, 5");

    expect(await succeed(folder, "jobs", "retry", SERIES, "1")).toBe("Submitted job 1\n");
    expect(await succeed(folder, "jobs", "kill", SERIES)).toBe("Killed job 1\n");
    rmSync(join(folder, "hold"));
    await succeed(folder, "jobs", "auto", SERIES, "--poll-seconds", "1");
    expect((await jobsOf(folder)).map(({ tries }) => tries)).toEqual([3, 1, 1, 1, 2]);
    expectSameFiles(join(folder, SERIES), join(folder, "local"));
  });

  test("a submission that Slurm refuses leaves the jobs as they were", async () => {
    const folder = await writeMeasurement(project());
    const options = ["--jobs", "2", "--backend", "slurm", "--partition", "nowhere"];
    await succeed(folder, "jobs", "setup", "a.sel", "-o", SERIES, ...options);
    expect(await fail(folder, "jobs", "submit", SERIES)).toMatch(/sbatch failed: .*invalid partition/i);
    expect((await jobsOf(folder)).map(({ state }) => state)).toEqual(["setup", "setup"]);
  });
});
