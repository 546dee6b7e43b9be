import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResults } from "../../src/results/read.js";
import { writeResultFiles } from "../../src/results/write.js";
import { withFiles } from "../support/files.js";
import { readObject } from "../support/jsroot.js";
import { scratchFolders } from "../support/scratch.js";
import { dataset, madeUp, varied } from "./made-up.js";

const scratch = scratchFolders();
const events = [
  { x: 0, y: 2, w: 2, mode: 7 },
  { x: 0, y: 5, mode: 3 },
  { x: 9, mode: 3 },
];
const results = madeUp(
  [dataset("dy", events, { variations: { jes_up: [{ x: 1, mode: 3 }] } }), dataset("__proto__", [])],
  {
    variations: varied("jes", "up"),
  },
);

async function written() {
  const folder = scratch();
  await writeResultFiles(results, folder);
  return folder;
}

test("results read back as they were, and the files depend on nothing else", async () => {
  const [first, second] = [await written(), await written()];
  expect(JSON.stringify(await readResults(first))).toBe(JSON.stringify(results));
  expect(readdirSync(first)).toEqual(["cutflow.csv", "cutflow.md", "cutflow.tex", "histograms.root", "results.json"]);
  for (const file of readdirSync(first))
    expect(readFileSync(join(first, file))).toEqual(readFileSync(join(second, file)));
});

test("histograms.root holds dataset/variation/key", async () => {
  const path = join(await written(), "histograms.root");
  const nominal = await readObject(path, "dy/nominal/sr/x");
  expect([nominal._typename, nominal.fEntries]).toEqual(["TH1D", 3]);
  expect([[...nominal.fArray], [...nominal.fSumw2]]).toEqual([
    [0, 3, 0, 1],
    [0, 5, 0, 1],
  ]);
  expect([...(await readObject(path, "dy/jes_up/sr/x")).fArray]).toEqual([0, 0, 1, 0]);
  const profile = await readObject(path, "dy/nominal/sr/mean");
  expect([profile._typename, profile.getBinContent(1)]).toEqual(["TProfile", 3]);
  const modes = await readObject(path, "dy/nominal/sr/modes");
  expect([modes._typename, modes.getBinContent(1, 1), modes.getBinContent(1, 2)]).toEqual(["TH2D", 1, 2]);
});

const edited = (edit: (copy: ReturnType<typeof JSON.parse>) => void) => {
  const copy = JSON.parse(JSON.stringify(results));
  edit(copy);
  return JSON.stringify(copy);
};

test.each([
  ["cut short", JSON.stringify(results).slice(0, 500), "cut short or not JSON"],
  ["of another tool", "[1, 2]", "has no format number"],
  ["newer", edited((copy) => (copy.format = 2)), "has format 2, but this selgen reads format 1"],
  ["without an outline", edited((copy) => (copy.outline = null)), "outline should be an object"],
  [
    "without a variation",
    edited((copy) => delete copy.datasets.dy.variations.jes_up),
    "dy.variations.jes_up should be",
  ],
  [
    "without a bin",
    edited((copy) => copy.datasets.dy.variations.jes_up.histograms["sr/modes"].storage.values[2].pop()),
    "histograms.sr/modes.storage.values[2] should be a list of 2",
  ],
])("a file that is %s is refused", async (_, content, message) => {
  await expect(readResults(withFiles(scratch(), { "results.json": content }))).rejects.toThrow(message);
});

test("a folder without results says so", async () => {
  await expect(readResults(scratch())).rejects.toThrow("holds no results");
});
