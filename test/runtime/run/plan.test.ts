import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { openEvents } from "../../../src/io/open.js";
import { finishRun } from "../../../src/project/finish-run.js";
import { runAnalysis } from "../../../src/project/run-analysis.js";
import type { OpenEvents } from "../../../src/runtime/run/open-files.js";
import { planRun } from "../../../src/runtime/run/plan.js";
import { runUnits } from "../../../src/runtime/run/run-units.js";
import { Totals } from "../../../src/runtime/run/totals.js";
import { unitBoundaries } from "../../../src/runtime/run/unit-boundaries.js";
import { builtAnalysis, projectFolders } from "../../support/project.js";
import { lastRow, range, writeSample } from "./samples.js";

const project = projectFolders();
const fired = (count: number) => ({
  extra: { "HLT_A:bool": Array(count).fill(true), "y:int32": Array(count).fill(1) },
});

test.each([
  [0, 10, [0, 0]],
  [25, 100, [0, 25]],
  [25, 10, [0, 10, 20, 25]],
  [1_000_000, 60_000, [...range(0, 9).map((n) => n * 120_000), 1_000_000]],
])("%i entries in clusters of %i are split at whole clusters", (entries, cluster, expected) => {
  const clusterBoundaries = [...range(0, Math.ceil(entries / cluster)).map((n) => n * cluster), entries];
  expect(unitBoundaries({ entries, clusterBoundaries })).toEqual(expected);
});

describe("before the first event", () => {
  async function twoPeriods(body: string) {
    const folder = project();
    await writeSample(folder, "new.root", range(0, 20), fired(20));
    await writeSample(folder, "old.root", range(20, 30));
    const text = `dataset new { files "new.root" }\ndataset old { files "old.root" }\n${body}`;
    return { folder, analysis: await builtAnalysis(folder, text) };
  }

  test("a branch that the last file lacks is an error", async () => {
    const { analysis } = await twoPeriods("region r { cut y > 0 }");
    const progress: unknown[] = [];
    await expect(run(analysis, { onProgress: (step) => progress.push(step) })).rejects.toThrow(/old\.root.*branch y/);
    expect(progress).toEqual([]);
  });

  test("absent triggers and defaults are warnings, and a trigger that no file has is an error", async () => {
    const { folder, analysis } = await twoPeriods('default y = 2\nregion r { cut y > 0; cut fired("HLT_A*") }');
    const results = await run(analysis);
    expect([lastRow(results, "new")?.events, lastRow(results, "old")?.events]).toEqual([20, 0]);
    expect(results.warnings).toEqual([
      expect.stringMatching(/no trigger matches "HLT_A\*" in .*old\.root/),
      expect.stringMatching(/y is absent from .*old\.root/),
    ]);
    expect((await run(analysis, { datasets: ["old"] })).warnings).toEqual(results.warnings);
    await expect(run(analysis, { files: [join(folder, "old.root")] })).rejects.toThrow('"HLT_A*" in any file');
  });
});

describe("over many files", () => {
  async function manyFiles(count: number) {
    const folder = project();
    for (const n of range(0, count)) await writeSample(folder, `${n + 100}.root`, range(n * 35, 35));
    const text = `luminosity 1; dataset mc { files "*.root"; xsec 1 }; weight generator: genWeight
      region r { cut x % 3 > 0; plot x: x bins 4 from 0 to 100 }`;
    return { folder, analysis: await builtAnalysis(folder, text) };
  }

  test("few are open at once, and all are closed", async () => {
    const { analysis } = await manyFiles(40);
    const files = { open: 0, most: 0 };
    const open: OpenEvents = async (location, options) => {
      files.most = Math.max(files.most, ++files.open);
      const file = await openEvents(location, options);
      const close = file.close.bind(file);
      return Object.assign(file, { close: () => close().then(() => void files.open--) });
    };
    expect((await runAnalysis(analysis, { open })).results.datasets.mc.eventsRead).toBe(1400);
    expect(files.open).toBe(0);
    expect(files.most).toBeLessThanOrEqual(16);
  });

  test("neither the batch size nor the grouping of units changes a bit", async () => {
    const { analysis } = await manyFiles(3);
    const expected = await run(analysis);
    expect(await run(analysis, { batchSize: 3 })).toEqual(expected);

    const plan = JSON.parse(JSON.stringify(await planRun(analysis, {})));
    const totals = new Totals();
    for (const units of [plan.units.slice(7), plan.units.slice(0, 2), plan.units.slice(2, 7)]) {
      totals.merge(Totals.fromBytes((await runUnits(analysis, plan.setup, units)).toBytes()));
    }
    expect(await finishRun(analysis, plan, totals)).toEqual(expected);
  });

  test("a copy is counted with a warning, and a file that changes after planning is refused", async () => {
    const { folder, analysis } = await manyFiles(2);
    const plan = await planRun(analysis, {});
    copyFileSync(join(folder, "100.root"), join(folder, "101.root"));
    await expect(runUnits(analysis, plan.setup, plan.units)).rejects.toThrow(/101\.root: it has changed/);
    expect((await run(analysis)).warnings).toEqual([expect.stringMatching(/100\.root has a copy in .*101\.root/)]);
  });
});
