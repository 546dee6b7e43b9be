import { join } from "node:path";
import { expect, test } from "vitest";
import { recordBatch } from "../../src/jobs/batches.js";
import { openSeries } from "../../src/jobs/series.js";
import { runTask } from "../../src/jobs/work.js";
import { readResults } from "../../src/results/read.js";
import { writeEvents } from "../support/events.js";
import { projectFolders, startSelgen } from "../support/project.js";

const project = projectFolders();

const JOBS = 5000;
const JOBS_PER_FILE = 8;
/** Each output holds 64 kB of sums, so all of them together would not fit. */
const ANALYSIS = "plot x: x bins 4000 from 0 to 5000";
const MEMORY_LIMIT_MB = 250;
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

const isSkipped = !process.env.CI;
if (isSkipped) console.warn(`Skipping the series of ${JOBS} jobs, which is slow: set CI=1 to run it.`);

test.skipIf(isSkipped)(
  `${JOBS} jobs are set up, reported and merged in bounded memory`,
  { timeout: 900_000 },
  async () => {
    const folder = project({ "a.sel": ANALYSIS });
    for (let first = 0; first < JOBS; first += JOBS_PER_FILE) {
      const x = Array.from({ length: JOBS_PER_FILE }, (_, i) => first + i);
      await writeEvents(join(folder, "data", `${first}.root`), { "x:int32": x }, { clusterSize: 1 });
    }
    const jobsCommand = async (...args: string[]) => {
      const { status, stdout, stderr } = await startSelgen(folder, ["jobs", ...args], ["--import", REPORT_PEAK]).ended;
      expect(status, stderr).toBe(0);
      const peakMb = Number(stderr.trim().split("\n").at(-1)) / 1024;
      console.info(`jobs ${args[0]}: ${peakMb.toFixed(0)} MB`);
      expect(peakMb).toBeLessThan(MEMORY_LIMIT_MB);
      return stdout;
    };
    // Compiling takes more memory than any step here, so the cache is filled first.
    await startSelgen(folder, ["run", "a.sel", "data", "--no-report"]).ended;
    await jobsCommand("setup", "a.sel", "data", "-o", "out", "--jobs", `${JOBS}`, "--backend", "local");

    // The jobs run in this process, as starting one for each would take far longer.
    const series = await openSeries(join(folder, "out"));
    recordBatch(
      series,
      1,
      Array.from({ length: JOBS }, (_, task) => task + 1),
    );
    for (let task = 0; task < JOBS; task++) await runTask(series, 1, task, () => {});

    expect(JSON.parse(await jobsCommand("status", "out", "--json")).counts.ok).toBe(JOBS);
    await jobsCommand("merge", "out", "--no-report");
    expect(await readResults(join(folder, "out"))).toEqual(await readResults(join(folder, "results", "a")));
  },
);
