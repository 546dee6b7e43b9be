import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { run } from "selgen";
import { describe, expect, it } from "vitest";
import { analysis as zmumu } from "../../generated/zmumu/index.js";
import { packageFile } from "../../src/io/package-files.js";
import { projectFolders } from "../support/project.js";
import { eventFile, hasShared, sharedPath } from "../support/shared.js";
import { between, examplePath, lastRow, peakOf, total, toyFile, valuesOf } from "./support.js";

const folder = projectFolders();
const drellYan = await toyFile(folder(), "drellYan", 3000);

async function nominal(analysis, file: string) {
  return (await run(analysis, { files: [file], threads: 1 })).datasets.input.variations.nominal;
}

const query = async (number: number, file: string) =>
  nominal((await import(`../../generated/adl${number}/index.ts`)).analysis, file);

describe("the ADL queries", () => {
  const plots = [
    ["1", "missing"],
    ["2", "jetPt"],
    ["3", "jetPt"],
    ["4", "twoJets/missing"],
    ["5", "dimuon/missing"],
    ["6-1", "trijetPt"],
    ["6-2", "bestTag"],
    ["7", "withJets/scalarSum"],
    ["8", "threeLeptons/transverseMass"],
  ];
  const real = eventFile("Run2012B_SingleMu_1000.root");

  it.skipIf(!hasShared).each(plots)("give the published histogram %s", async (name, key) => {
    const histogram = (await query(Number.parseInt(name, 10), real)).histograms[key];
    const { lower, upper, bins } = histogram.axes[0];
    const expected = new Array(bins + 2).fill(0);
    for (const line of readFileSync(sharedPath("data", "published", `adl-query-${name}.csv`), "utf8")
      .trim()
      .split("\n")
      .slice(1)) {
      const [centre, count] = line.split(",").map(Number);
      expected[1 + Math.floor((bins * (centre - lower)) / (upper - lower))] += count;
    }
    expect(valuesOf(histogram)).toEqual(expected);
  });

  it.skipIf(!hasShared)("fill about as often on the benchmark's toy events as on real ones", async () => {
    const toy = await toyFile(folder(), "benchmark", 10_000);
    for (const [name, key] of plots) {
      const fills = async (file) => total((await query(Number.parseInt(name, 10), file)).histograms[key]);
      expect(Math.abs((await fills(toy)) / 10 / (await fills(real)) - 1), name).toBeLessThan(0.25);
    }
  });
});

describe("Z → μμ", () => {
  it("finds the Z in toy events", async () => {
    const results = await nominal(zmumu, drellYan);
    const mass = results.histograms["dimuon/mass"];
    expect(Math.abs(peakOf(mass) - 91.2)).toBeLessThan(1.5);
    expect(between(mass, 76, 106)).toBe(lastRow(results, "dimuon").events);
    expect(lastRow(results, "dimuon").events).toBeGreaterThan(250);
  });

  it.skipIf(!hasShared).each([
    ["Run2012B_SingleMu_1000.root", 20],
    ["nano_dy.root", 1],
    ["nanoAOD_2015_CMS_Open_Data_ttbar.root", 0],
  ])("runs on %s", async (name, fewest) => {
    const results = await nominal(zmumu, eventFile(name));
    expect(results.cutflows.dimuon[1].events).toBeGreaterThan(5);
    expect(lastRow(results, "dimuon").events).toBeGreaterThanOrEqual(fewest);
  });
});

const script = (name: string, ...args: string[]) =>
  promisify(execFile)(process.execPath, ["--import", "tsx", examplePath(name), ...args], { cwd: packageFile() });

it("has a script that imports generated modules and scans a param", async () => {
  const { stdout } = await script("run-generated.ts", drellYan);
  const counts = [...stdout.matchAll(/(\d+) of 3000 events/g)].map((match) => Number(match[1]));
  expect(counts[0]).toBe(lastRow(await nominal(zmumu, drellYan), "dimuon").events);
  expect([counts[1] < counts[0], counts[2] < counts[1]]).toEqual([true, true]);
});

it("has no stale module in generated/", async () => {
  expect((await script("generate.ts", "--check")).stderr).toBe("");
});
