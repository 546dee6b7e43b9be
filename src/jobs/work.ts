import { mkdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { messageOf, UserError } from "../io/errors.js";
import { writeFileAside } from "../io/write-aside.js";
import { runUnits } from "../runtime/run/run-units.js";
import { decideBatch, readBatch } from "./batches.js";
import { writeJobOutput } from "./output.js";
import { loadFrozenAnalysis, readRunSetup, readUnits, type Series, type Try } from "./series.js";

/** What a job script runs. It takes no lock, and writes only files that belong to its own try. */
export async function runTask(series: Series, batch: number, task: number, log: (line: string) => void): Promise<void> {
  const job = (await readBatch(series, batch)).jobs[task];
  if (job === undefined) throw new UserError(`batch ${batch} has no task ${task}`);
  if (decideBatch(series, batch, "accepted") === "withdrawn") return log(`batch ${batch} was withdrawn: nothing to do`);
  const attempt = { job, batch, task };
  log(`job ${job} started on ${hostname()}`);
  try {
    await runJob(series, attempt, log);
  } catch (error) {
    await writeFileAside(series.paths.try(attempt, "failure"), messageOf(error));
    throw error;
  }
}

async function runJob(series: Series, attempt: Try, log: (line: string) => void): Promise<void> {
  const started = performance.now();
  const { threads, batchSize } = series.manifest;
  const analysis = await loadFrozenAnalysis(series);
  const skimParts = series.paths.try(attempt, "skims");
  // The batch system starts a try again when its node fails.
  for (const kind of ["output", "skims"] as const)
    rmSync(series.paths.try(attempt, kind), { recursive: true, force: true });
  if (analysis.outline.skims.length > 0) mkdirSync(skimParts);
  const [setup, units] = [await readRunSetup(series), await readUnits(series, attempt.job)];
  const totals = await runUnits(analysis, setup, units, { threads, batchSize, skimParts, onNotice: log });
  const seconds = (performance.now() - started) / 1000;
  await writeJobOutput(series, attempt, totals, seconds);
  log(`job ${attempt.job} finished in ${seconds.toFixed(1)} s`);
}
