import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { nanoAodSchema } from "../../src/io/nanoaod-schema.js";
import { readSchema } from "../../src/io/schema-file.js";
import { type ToyOptions, writeToySample } from "../../src/toy/toy-sample.js";
import { readObject, readTree } from "../support/jsroot.js";
import { scratchFolders } from "../support/scratch.js";
import { eventFile, hasShared } from "../support/shared.js";

const scratch = scratchFolders();
const sum = (values: unknown[]) => values.reduce((total: number, value) => total + Number(value), 0);

async function toy(options: ToyOptions, name = "toy.root") {
  const path = join(scratch(), name);
  await writeToySample(path, options);
  return path;
}

it("writes the same bytes for the same seed, and others for another", async () => {
  const bytes = async (seed: number) => readFileSync(await toy({ process: "topPair", events: 250, seed }));
  const first = await bytes(7);
  expect([first.equals(await bytes(7)), first.equals(await bytes(8))]).toEqual([true, false]);
});

it("has only branches of NanoAOD, in ROOT and Parquet alike", async () => {
  const shapes = ({ branches }) => branches.map(({ name, list }) => `${name}${list ? "[]" : ""}`);
  const known = new Set(shapes(nanoAodSchema()));
  const root = shapes(await readSchema(await toy({ process: "drellYan", events: 5 })));
  expect(root.filter((shape) => !known.has(shape))).toEqual([]);
  expect(shapes(await readSchema(await toy({ process: "drellYan", events: 5 }, "toy.parquet")))).toEqual(root);
});

it("gives simulation signed weights, and their sums in a Runs tree", async () => {
  const path = await toy({ process: "drellYan", events: 450 });
  const { genWeight } = await readTree(path, "Events", ["genWeight"]);
  expect(new Set(genWeight)).toEqual(new Set([2.5, -2.5]));
  expect(await readTree(path, "Runs")).toMatchObject({ genEventCount: [450], genEventSumw: [sum(genWeight)] });
});

it("gives data runs and luminosity blocks, and nothing of the generator", async () => {
  const path = await toy({ process: "data", events: 400 });
  const { run, luminosityBlock, event } = await readTree(path, "Events", ["run", "luminosityBlock", "event"]);
  expect([run, luminosityBlock, event].map((values) => new Set(values).size)).toEqual([4, 50, 400]);
  const names = (await readSchema(path)).branches.map((branch) => branch.name);
  expect(names.filter((name) => /gen|LHE|Pileup|Flavour/i.test(name))).toEqual([]);
});

it("refuses a compression that the format lacks", async () => {
  const options = { process: "data", events: 1, format: "parquet", compression: "lzma" } as const;
  await expect(toy(options)).rejects.toThrow("parquet files cannot be written with lzma");
});

describe.skipIf(!hasShared)("the benchmark sample, beside the CMS events that it imitates", () => {
  const real = eventFile("Run2012B_SingleMu_1000.root");

  it("has their multiplicities, and as many combinations", async () => {
    const counters = ["nMuon", "nElectron", "nJet"];
    const ours = await readTree(await toy({ process: "benchmark", events: 20_000 }), "Events", counters);
    const theirs = await readTree(real, "Events", counters);
    const moment = (counts, power) => sum(counts.map((count) => count ** power)) / counts.length;
    for (const name of counters) {
      expect(Math.abs(moment(ours[name], 1) / moment(theirs[name], 1) - 1), name).toBeLessThan(0.1);
      expect(Math.abs(moment(ours[name], 3) / moment(theirs[name], 3) - 1), name).toBeLessThan(0.25);
    }
  });

  it("has measured values that compress as theirs do", async () => {
    const ours = await readObject(await toy({ process: "benchmark", events: 1000 }), "Events");
    const theirs = await readObject(real, "Events");
    for (const { fName, fTotBytes, fZipBytes } of ours.fBranches.arr.filter(({ fName }) =>
      /_(pt|eta|phi|btag)$/.test(fName),
    )) {
      const other = theirs.fBranches.arr.find((branch) => branch.fName === fName);
      expect(Math.abs(fTotBytes / fZipBytes / (other.fTotBytes / other.fZipBytes) - 1), fName).toBeLessThan(0.2);
    }
  });
});
