import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { builtAnalysis, projectFolders } from "../../support/project.js";
import { genWeightOf, lastRow, range, sum, writeSample } from "./samples.js";

const project = projectFolders();
const analysisOf = (folder: string, weight: string, settings = "") =>
  builtAnalysis(
    folder,
    `luminosity 10\ndataset mc { files "*.root"; xsec 3 ${settings} }\n${weight}\nregion r { cut x >= 0 }`,
  );
const weightsOf = (events: number[]) => sum(events.map(genWeightOf));
const RUNS = { "genEventSumw:float64": [700, 300], "genEventCount:int64": [400, 100] };

describe("the sum that divides xsec × luminosity", () => {
  test("comes from each file's Runs tree, in either spelling, and else from its events", async () => {
    const folder = project();
    await writeSample(folder, "a.root", range(0, 40), { runs: RUNS });
    await writeSample(folder, "b.root", [], { runs: { "genEventSumw_:float64": [50], "genEventCount_:int64": [20] } });
    const analysis = await analysisOf(folder, "weight generator: genWeight");
    expect((await run(analysis)).datasets.mc).toMatchObject({
      scale: 30 / 1050,
      normalisation: { sumw: 1050, from: "files" },
    });

    await writeSample(folder, "c.root", range(40, 30));
    const { datasets, warnings } = await run(analysis);
    expect(datasets.mc.normalisation?.sumw).toBeCloseTo(1050 + weightsOf(range(40, 30)), 10);
    expect(warnings).toEqual([]);
  });

  test("counts events when there is no generator weight, and warns that genWeight is ignored", async () => {
    const folder = project();
    await writeSample(folder, "a.root", range(0, 40), { runs: RUNS });
    await writeSample(folder, "b.root", range(40, 25));
    const results = await run(await analysisOf(folder, ""));
    expect(results.datasets.mc.scale).toBe(30 / 525);
    expect(results.warnings).toEqual([expect.stringContaining("weight generator: genWeight")]);
  });

  test("of another expression comes from the events, and is refused for a skim", async () => {
    const folder = project();
    await writeSample(folder, "a.root", range(0, 40), {
      runs: { "genEventSumw:float64": [9], "genEventCount:int64": [40] },
    });
    const analysis = await analysisOf(folder, "weight generator: sign(genWeight)");
    expect((await run(analysis)).datasets.mc.normalisation).toEqual({ sumw: 24, from: "events" });

    await writeSample(folder, "b.root", range(40, 40), { runs: RUNS });
    await expect(run(analysis)).rejects.toThrow(/b\.root is a skim \(its Runs tree counts 500 events.*sumw/);
  });

  test("is the given sumw, whatever the files hold", async () => {
    const folder = project();
    await writeSample(folder, "a.root", range(0, 40), { runs: RUNS });
    const analysis = await analysisOf(folder, "weight generator: sign(genWeight)", "; sumw 60");
    expect((await run(analysis)).datasets.mc.scale).toBe(0.5);
    expect((await run(analysis, { maxEvents: 10 })).datasets.mc.scale).toBe(2);
  });
});

test("a partial run estimates the full yield, and says so", async () => {
  const folder = project();
  await writeSample(folder, "a.root", range(0, 40), { runs: { "genEventCount:int64": [80] } });
  await writeSample(folder, "b.root", range(40, 40), { runs: { "genEventCount:int64": [80] } });
  const analysis = await analysisOf(folder, "");
  const whole = await run(analysis, { maxEvents: 80 });
  expect(whole.partial).toBeUndefined();
  expect(lastRow(whole, "mc")?.sumw).toBe(15);
  for (const maxEvents of [7, 40, 55]) {
    const results = await run(analysis, { maxEvents });
    expect(lastRow(results, "mc")).toMatchObject({ events: maxEvents, sumw: expect.closeTo(15, 12) });
    expect(results.partial).toMatch(new RegExp(`only ${maxEvents} of 80 events.*estimate the full yield`));
  }
  const named = await run(analysis, { files: [join(folder, "a.root")], maxEvents: 5 });
  expect(named.datasets).toEqual({ input: expect.objectContaining({ scale: 1, eventsRead: 5 }) });
  expect(named.partial).toContain("cover only the events read");
});
