import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { isGoodLumi, readLumiMask } from "../../../src/runtime/run/lumi-mask.js";
import { builtAnalysis, projectFolders } from "../../support/project.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { lastRow, range, writeSample } from "./samples.js";

const project = projectFolders();

describe("lumi masks and duplicates", () => {
  async function streams() {
    const folder = project({ "good.json": '{"1": [[0, 1], [3, 3]], "2": [[2, 2]]}' });
    await writeSample(folder, "mu.root", [...range(0, 40), 5]);
    await writeSample(folder, "el.parquet", range(13, 40));
    const text = `deduplicate
      dataset mu { data; files "mu.root"; lumimask "good.json" }
      dataset mc { files "mu.root" }
      dataset el { data; files "el.parquet" }
      region r { cut x >= 0; plot x: x bins 6 from 0 to 60 }`;
    return { folder, analysis: await builtAnalysis(folder, text) };
  }

  test("the mask comes first, the first of two events stays, and simulation is left alone", async () => {
    const { analysis } = await streams();
    const results = await run(analysis, { batchSize: 7 });
    expect(results.datasets).toMatchObject({
      mu: { eventsRead: 41, masked: 10, duplicates: 1 },
      mc: { eventsRead: 41, masked: 0, duplicates: 0 },
      el: { eventsRead: 40, masked: 0, duplicates: 17 },
    });
    expect(results.datasets.el.variations.nominal.histograms["r/x"].storage.values).toEqual([0, 0, 0, 10, 0, 10, 3, 0]);
    expect(lastRow(results, "mu")?.events).toBe(30);
  });

  test("a subset loses the same duplicates as the full run", async () => {
    const { folder, analysis } = await streams();
    const { el } = (await run(analysis)).datasets;
    expect((await run(analysis, { datasets: ["el"] })).datasets).toEqual({ el });
    await expect(run(analysis, { datasets: ["tau"] })).rejects.toThrow(
      "no dataset tau; the analysis declares mu, mc, el",
    );
    rmSync(join(folder, "mu.root"));
    await expect(run(analysis, { datasets: ["el"] })).rejects.toThrow(/mu\.root.*is read to find the duplicates/);
  });

  test("a mask that leaves nothing is a warning", async () => {
    const { folder, analysis } = await streams();
    writeFileSync(join(folder, "good.json"), '\ufeff{"9": [[1, 2]]}\r\n');
    expect((await run(analysis)).warnings).toEqual([expect.stringContaining("mu: its lumi mask removed every event")]);
  });
});

describe("reading a lumi mask", () => {
  test.each([
    ['{"1": [[1, 2]]', "not valid JSON"],
    ["[[1, 2]]", "not an object of runs"],
    ['{"__proto__": []}', '"__proto__" is not a run number'],
    ['{"1": [1, 2]}', "in run 1, 1 is not a range"],
    ['{"1": null}', "in run 1, null is not a range"],
    ['{"1": [[5, 2]]}', "in run 1, [5,2] is not a range"],
    ['{"1": [[1, 2]], "1": [[4, 5]]}', "run 1 is listed twice"],
  ])("refuses %s", async (text, reason) => {
    const path = join(project({ "mask.json": text }), "mask.json");
    await expect(readLumiMask(path)).rejects.toThrow(`${path}: ${reason}`);
  });

  test.skipIf(!hasShared)("includes both ends of CMS's ranges", async () => {
    const mask = await readLumiMask(sharedPath("data/lumi/Cert_314472-325175_13TeV_Legacy2018_Collisions18_JSON.txt"));
    expect(range(87, 7).filter((lumi) => isGoodLumi(mask, 315257, lumi))).toEqual([87, 88, 91, 92]);
    expect(isGoodLumi(mask, 315258, 1)).toBe(false);
  });
});
