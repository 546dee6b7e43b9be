import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { sumCutflows } from "../../src/results/processes.js";
import { projectFolders } from "../support/project.js";
import { examplePath, runSel, toyFile } from "./support.js";

const project = projectFolders()();
for (const part of ["start", "corrections"])
  cpSync(examplePath(part), join(project, "examples", part), { recursive: true });

// A fifth of the toy data that `npm start` writes.
const dataShare = 0.2;
const sizes = { data: 16_000, drellYan: 12_000, topPair: 4000, wJets: 1000, qcd: 1000, signal: 500 } as const;
for (const [process, events] of Object.entries(sizes)) await toyFile(join(project, "toy"), process, events);

const output = join(project, "results");
const results = await runSel(join(project, "examples", "start", "start.sel"), [], { output, report: false });
const backgrounds = ["drellYan", "topPair", "wJets", "qcd"];
const passing = (datasets: string[], region: string, variation?: string) =>
  sumCutflows(results, datasets, region, variation).at(-1).sumw;

it("has backgrounds that add up to the toy data in its good luminosity blocks", () => {
  expect(results.datasets.data.masked).toBe(0.05 * sizes.data);
  expect(Math.abs(passing(["data"], "zPeak") / (dataShare * passing(backgrounds, "zPeak")) - 1)).toBeLessThan(0.12);
  expect(existsSync(join(output, "histograms.root"))).toBe(true);
});

it("has regions that single out Z bosons, top pairs and the signal", () => {
  expect(passing(["drellYan"], "zPeak") / passing(backgrounds, "zPeak")).toBeGreaterThan(0.95);
  expect(passing(["topPair"], "topControl") / passing(backgrounds, "topControl")).toBeGreaterThan(0.8);
  expect(passing(["zPrime"], "search") / passing(["zPrime"], "dimuon")).toBeGreaterThan(0.85);
  expect(passing(backgrounds, "search") / passing(backgrounds, "dimuon")).toBeLessThan(0.03);
});

it("has variations that move the yields", () => {
  const shift = (variation: string) => passing(backgrounds, "zPeak", variation) / passing(backgrounds, "zPeak") - 1;
  expect(shift("muonEfficiency_up")).toBeCloseTo(0.028, 2);
  expect(shift("scale_7")).toBeLessThan(-0.02);
  expect(Object.keys(results.datasets.topPair.variations)).toHaveLength(1 + 8 + 6);
});
