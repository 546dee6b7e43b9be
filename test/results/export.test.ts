import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeCombine } from "../../src/results/export/combine.js";
import { buildModel, type ModelOptions } from "../../src/results/export/model.js";
import { writePyhf } from "../../src/results/export/pyhf.js";
import type { Results } from "../../src/results/format.js";
import { readObject } from "../support/jsroot.js";
import { scratchFolders } from "../support/scratch.js";
import { dataset, declared, madeUp, region, varied } from "./made-up.js";

const scratch = scratchFolders();

const bins = (...contents: number[]) => contents.map((w, x) => ({ x, w }));

function model(results: Results, options: Partial<ModelOptions> = {}) {
  const warnings: string[] = [];
  const choices = {
    histograms: ["sr/x"],
    signals: [],
    treatments: new Map(),
    mcStats: true,
    asimov: false,
    fold: false,
  };
  const built = buildModel(results, { ...choices, warn: (text) => warnings.push(text), ...options });
  return { built, channel: built.channels[0], warnings };
}

function measurement(blind = false) {
  const datasets = [declared("Z + jets"), declared("higgs", { kind: "signal" }), declared("run", { kind: "data" })];
  const sums = [
    dataset("Z + jets", bins(10, 20), { variations: { jes_up: bins(11, 23), jes_down: bins(9, 18) } }),
    dataset("higgs", bins(1, 2), { variations: { jes_up: bins(1, 2), jes_down: bins(1, 2) } }),
    dataset("run", bins(12, 21), { isData: true }),
  ];
  return madeUp(sums, { datasets, variations: varied("jes", "up", "down"), regions: [region("Hard", blind)] });
}

test("a datacard and its shapes", async () => {
  const folder = scratch();
  const { built, warnings } = model(measurement());
  await writeCombine(built, folder);
  expect(warnings).toEqual([]);
  expect(readFileSync(join(folder, "datacard.txt"), "utf8")).toMatchInlineSnapshot(`
    "# demo, written by selgen
    imax 1
    jmax 1
    kmax 1
    ----------------------------------------
    shapes * * shapes.root $CHANNEL/$PROCESS $CHANNEL/$PROCESS_$SYSTEMATIC
    ----------------------------------------
    bin          sr_x
    observation  33
    ----------------------------------------
    bin        sr_x   sr_x
    process    higgs  Z_jets
    process    0      1
    rate       3      30
    ----------------------------------------
    jes shape  -      1
    * autoMCStats 10
    "
  `);
  const shape = (name: string) => readObject(join(folder, "shapes.root"), `sr_x/${name}`);
  expect([...(await shape("data_obs")).fArray]).toEqual([0, 12, 21, 0]);
  expect([...(await shape("Z_jets")).fSumw2]).toEqual([0, 100, 400, 0]);
  expect([...(await shape("Z_jets_jesUp")).fArray]).toEqual([0, 11, 23, 0]);
  expect([...(await shape("Z_jets_jesDown")).fArray]).toEqual([0, 9, 18, 0]);
});

test("a pyhf workspace", async () => {
  const folder = scratch();
  await writePyhf(model(measurement()).built, folder);
  const statistics = (...data: number[]) => ({ name: "staterror_sr_x", type: "staterror", data });
  const jes = { name: "jes", type: "histosys", data: { hi_data: [11, 23], lo_data: [9, 18] } };
  const samples = [
    { name: "higgs", data: [1, 2], modifiers: [{ name: "mu", type: "normfactor", data: null }, statistics(1, 2)] },
    { name: "Z_jets", data: [10, 20], modifiers: [jes, statistics(10, 20)] },
  ];
  expect(JSON.parse(readFileSync(join(folder, "workspace.json"), "utf8"))).toEqual({
    version: "1.0.0",
    channels: [{ name: "sr_x", samples }],
    observations: [{ name: "sr_x", data: [12, 21] }],
    measurements: [{ name: "demo", config: { poi: "mu", parameters: [] } }],
  });
});

test("a blinded region observes the backgrounds", () => {
  const { channel, warnings } = model(measurement(true));
  expect(channel).toMatchObject({ observed: [10, 20], isAsimov: true });
  expect(warnings).toEqual(["sr/x: the region is blinded, so the observation is the prediction (Asimov)"]);
});

test.each([
  [["up"], undefined, { s: { up: [13], down: [7] } }],
  [["down"], undefined, { s: { up: [7], down: [13] } }],
  [["0", "1"], undefined, { s: { up: [13], down: [6] } }],
  [["0", "1"], "hessian", { s: { up: [15], down: [5] } }],
  [["0", "1", "2"], "replicas", { s: { up: [17], down: [3] } }],
  [["0", "1"], "each", { s_0: { up: [13], down: [7] }, s_1: { up: [6], down: [14] } }],
  [["up", "down"], "ignore", {}],
] as const)("the members %j, treated as %s", (members, treatment, expected) => {
  const variations = Object.fromEntries(members.map((member, n) => [`s_${member}`, bins([13, 6, 20][n])]));
  const results = madeUp([dataset("a", bins(10), { variations })], { variations: varied("s", ...members) });
  const { channel } = model(results, { treatments: new Map(treatment ? [["s", treatment]] : []) });
  const firstBins = [...channel.samples[0].shifts].map(([name, { up, down }]) => [
    name,
    { up: [Number(up[0].toFixed(9))], down: [Number(down[0].toFixed(9))] },
  ]);
  expect(Object.fromEntries(firstBins)).toEqual(expected);
});

test("negative and empty bins, empty processes and flow bins are all told", () => {
  const sums = [
    dataset("a", bins(2, 0, 5), { variations: { s_up: [], s_down: bins(3, -1) } }),
    dataset("b", bins(4, -1), { variations: { s_up: bins(4, -1), s_down: bins(4, -1) } }),
    dataset("c", []),
    dataset("run", bins(1, 1), { isData: true }),
  ];
  const { channel, warnings } = model(madeUp(sums, { variations: varied("s", "up", "down") }), { histograms: [] });
  expect(channel.samples.map(({ name, values }) => [name, values])).toEqual([
    ["a", [2, 0]],
    ["b", [4, 0]],
  ]);
  expect(warnings).toMatchInlineSnapshot(`
    [
      "no --histogram was given, so the fit is of sr/x",
      "no dataset is a signal and no --signal was given, so a is taken as the signal",
      "sr/x: a has 5 in flow bins, which are left out (see --fold)",
      "sr/x: a with s up is empty, and is set to 0.001 of the nominal",
      "sr/x: a with s down is negative, and is set to 0, in bin [1, 2)",
      "sr/x: b is negative, and is set to 0, in bin [1, 2)",
      "sr/x: c is empty and is left out of this channel",
      "sr/x: the prediction is empty in bin [1, 2); wider bins make a fit more stable",
      "sr/x: no process can explain the data in bin [1, 2); a fit will fail",
    ]
  `);
});

test("two axes are unrolled, and flow bins can be folded in", () => {
  const results = madeUp([
    dataset("a", [
      { x: -1, mode: 2 },
      { x: 0, w: 2 },
      { x: 1, w: 4 },
      { x: 7, w: 8 },
    ]),
  ]);
  const valuesOf = (fold: boolean) => model(results, { histograms: ["sr/modes"], fold }).channel.samples[0].values;
  expect(valuesOf(false)).toEqual([2, 0, 4, 0]);
  expect(valuesOf(true)).toEqual([2, 1, 12, 0]);
});

test("channels that share events are pointed out", () => {
  expect(model(measurement(), { histograms: ["sr/x", "sr/modes"] }).warnings[0]).toContain("can hold the same events");
});

test.each([
  [{ histograms: ["sr/mean"] }, "There are: sr/x, sr/modes"],
  [{ signals: ["run"] }, "There are: Z + jets, higgs"],
  [{ treatments: new Map([["jer", "each" as const]]) }, "There are: jes"],
])("a wrong choice lists the right ones", (options, message) => {
  expect(() => model(measurement(), options)).toThrow(message);
});
