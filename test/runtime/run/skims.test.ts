import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { readTree } from "../../support/jsroot.js";
import { builtAnalysis, filesBeneath, projectFolders } from "../../support/project.js";
import { lastRow, range, writeSample } from "./samples.js";

const project = projectFolders();

/** No event of the first file passes `x >= 50`, and only the second has a Runs tree. */
async function original(withRuns = true) {
  const folder = project();
  const runs = withRuns ? { "genEventSumw:float64": [321.5], "genEventCount:int64": [200] } : undefined;
  await writeSample(folder, "in/a.root", range(0, 40));
  await writeSample(folder, "in/b.root", range(40, 40), { runs });
  await writeSample(folder, "in/c.parquet", range(80, 40));
  return folder;
}

async function analyse(folder: string, files: string, weight: string, body: string, output?: string) {
  const text = `luminosity 7; dataset mc { files "${files}"; xsec 11 }\n${weight}\nregion r { ${body} }`;
  return run(await builtAnalysis(folder, text), { output: output && join(folder, output), report: false });
}

const SAVE = "save kept { x, genWeight }";

describe("an analysis gives the same normalised yields on its skim as on the original", () => {
  test.each([
    ["genWeight", "weight generator: genWeight", true, SAVE],
    ["no weight", "", true, SAVE],
    [
      "an expression, through Parquet",
      "weight generator: sign(genWeight)",
      false,
      "save kept as parquet { x, genWeight }",
    ],
  ])("with %s, and on a skim of that skim", async (_, weight, withRuns, save) => {
    const folder = await original(withRuns);
    const tight = `cut x >= 90; ${save}`;
    const expected = await analyse(folder, "in", weight, tight);
    await analyse(folder, "in", weight, `cut x >= 50; ${save}`, "one");
    const once = await analyse(folder, "one/skims/kept/mc", weight, tight, "two");
    const twice = await analyse(folder, "two/skims/kept/mc", weight, tight);
    expect([once, twice].map(({ datasets }) => datasets.mc.eventsRead)).toEqual([70, 30]);
    for (const results of [once, twice]) {
      expect(results.datasets.mc.scale).toBe(expected.datasets.mc.scale);
      expect(lastRow(results, "mc")?.sumw).toBeCloseTo(lastRow(expected, "mc")?.sumw ?? 0, 12);
    }
  });

  test("with genWeight, although the skim was made without weights; but not with a weight that was never summed", async () => {
    const folder = await original();
    await analyse(folder, "in", "", `cut x >= 50; ${SAVE}`, "out");
    const expected = await analyse(folder, "in", "weight generator: genWeight", "cut x >= 50");
    const skimmed = await analyse(folder, "out/skims", "weight generator: genWeight", "cut x >= 50", "out");
    expect(skimmed.datasets.mc.scale).toBe(expected.datasets.mc.scale);
    expect(existsSync(join(folder, "out/skims/kept/mc/00001-a.root"))).toBe(true);
    await expect(analyse(folder, "out/skims", "weight generator: 2 * genWeight", "cut x >= 50")).rejects.toThrow(
      /00001-a\.root is a skim .* `sumw N`/,
    );
  });
});

test("a skim has a file for each input, in the order of its events, whatever the batch size", async () => {
  const folder = await original();
  const files = [join(folder, "in")];
  const analysis = await builtAnalysis(folder, `region r { cut x >= 50; ${SAVE} }`, { data: files });
  const outputs = [project(), project()];
  await run(analysis, { files, output: outputs[0], report: false });
  await run(analysis, { files, output: outputs[1], report: false, batchSize: 3 });
  const skims = ["00001-a", "00002-b", "00003-c"].map((name) => `skims/kept/input/${name}.root`);
  expect(filesBeneath(outputs[0]).filter((name) => name.startsWith("skim"))).toEqual(skims);
  expect((await readTree(join(outputs[0], skims[1]))).x).toEqual(range(50, 30));
  for (const skim of skims) expect(readFileSync(join(outputs[1], skim))).toEqual(readFileSync(join(outputs[0], skim)));
});

test.each([
  ['{"format": 2}', "upgrade selgen"],
  ['{"format": 1, "entries": 10, "sums": [null]}', "are damaged"],
  ['{"format": 1, "entries": 4, "sums": [{"weight": "1", "sum": 9}]}', "saved it with 4 events, and it now holds 10"],
])("the note %s is not trusted", async (note, reason) => {
  const folder = project();
  await writeSample(folder, "a.root", range(0, 10), { notes: { selgen_skim: note } });
  await expect(analyse(folder, "a.root", "", "cut x > 0")).rejects.toThrow(reason);
});
