import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { processesOf, sumHistograms } from "../../src/results/processes.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { dataset, declared, madeUp, varied } from "./made-up.js";

test("sums are scaled by xsec × luminosity / sumw, and counts are not", () => {
  const events = [{ x: 0.5, w: 3 }, { x: 5 }, { x: 0, fails: true }];
  const sums = dataset("dy", events, { normalisation: { sumw: 20, from: "files" } });
  const { scale, variations } = madeUp([sums], { datasets: [declared("dy", { xsec: 4 })] }).datasets.dy;
  expect(scale).toBe(2);
  expect(variations.nominal.cutflows.sr).toEqual([
    { label: "all", title: "All events", events: 3, sumw: 10, sumw2: 44 },
    { label: "hard", title: "Hard", events: 2, sumw: 8, sumw2: 40 },
  ]);
  expect(variations.nominal.histograms["sr/x"].storage).toEqual({
    type: "weighted",
    values: [0, 6, 0, 2],
    variances: [0, 36, 0, 4],
  });
});

test("weights that cancel cannot be scaled, and overflowing sums are not written as null", () => {
  const cancelling = dataset("dy", [{ x: 0 }], { normalisation: { sumw: 0, from: "events" } });
  expect(() => madeUp([cancelling], { datasets: [declared("dy", { xsec: 4 })] })).toThrow("add up to 0");
  expect(() => madeUp([dataset("a", [{ x: 0, y: 1e200 }])])).toThrow("a/nominal/sr/mean: a sum is too large");
});

test("the study's counts appear on request, and never on the first row", () => {
  const results = madeUp([dataset("a", [{ x: 0 }, { x: 0, fails: true }])], {}, { study: true });
  const [all, hard] = results.datasets.a.variations.nominal.cutflows.sr;
  expect(all).not.toHaveProperty("individual");
  expect(hard).toMatchObject({ individual: 1, nMinusOne: 2 });
});

test("every dataset and variation has all categories, in numerical order", () => {
  const simulation = dataset("a", [{ x: 0, mode: 10 }], { variations: { jes_up: [{ x: 1, mode: -1 }] } });
  const data = dataset("b", [{ x: 0, mode: 2 }], { isData: true });
  const { a, b } = madeUp([simulation, data], { variations: varied("jes", "up", "down") }).datasets;
  expect(Object.keys(b.variations)).toEqual(["nominal"]);
  for (const variation of [b.variations.nominal, a.variations.jes_down]) {
    expect(variation?.histograms["sr/modes"].axes[1]).toMatchObject({ categories: [-1, 2, 10] });
  }
  expect(a.variations.nominal.histograms["sr/modes"].storage.values).toEqual([
    [0, 0, 0],
    [0, 0, 1],
    [0, 0, 0],
    [0, 0, 0],
  ]);
});

test("a profile holds boost-histogram's mean and variance, and 0 where they are undefined", () => {
  const events = [
    { x: 0, y: 1, w: 1 },
    { x: 0, y: 5, w: 3 },
    { x: 1, y: 0.7, w: 0.1 },
  ];
  const { storage } = madeUp([dataset("a", events)]).datasets.a.variations.nominal.histograms["sr/mean"];
  // Σw(y - mean)² = 12, and Σw - Σw² / Σw = 1.5.
  expect(storage).toMatchObject({ values: [0, 4, expect.closeTo(0.7), 0], variances: [0, 8, 0, 0] });
});

test("NaN is counted and reported", () => {
  const results = madeUp([dataset("a", [{ x: NaN }, { x: NaN }])]);
  expect(results.datasets.a.variations.nominal.histograms["sr/x"].metadata.nan).toBe(2);
  expect(results.warnings).toContain("plot sr/x: values that were NaN and entered no bin: 2 (dataset a)");
});

test("groups and data become processes, whose profiles add even where weights cancel", () => {
  const group = { name: "top", title: "Top" };
  const datasets = [
    declared("__proto__", { group }),
    declared("2018", { kind: "data" }),
    declared("constructor", { group }),
    declared("b", { kind: "data" }),
    declared("toString"),
  ];
  const cancelling = [
    { x: 0, y: 5 },
    { x: 0, y: 1, w: -1 },
  ];
  const sums = [dataset("__proto__", cancelling), dataset("constructor", [{ x: 0, y: 2 }])];
  const results = madeUp([...sums, ...["2018", "b"].map((name) => dataset(name, [], { isData: true }))], { datasets });
  expect(processesOf(results)).toMatchObject([
    { name: "top", datasets: ["__proto__", "constructor"] },
    { name: "data", title: "Data", datasets: ["2018", "b"] },
  ]);
  expect(sumHistograms(results, ["__proto__", "constructor"], "sr/mean").storage.values).toEqual([0, 6, 0, 0]);
});

test.skipIf(!hasShared)("histograms follow the UHI schema", () => {
  const schema = JSON.parse(readFileSync(sharedPath("data", "schemas", "uhi-histogram.schema.json"), "utf8"));
  const validate = new Ajv({ strict: false }).compile(schema);
  const { outline } = madeUp([]);
  const axes = [
    { type: "variable", edges: [0, 1, 5], label: "" },
    { type: "category_str", label: "" },
    { type: "boolean", label: "" },
  ] as const;
  const others = axes.map((axis) => ({ ...outline.histograms[0], key: axis.type, axes: [axes[0], axis] }));
  for (const events of [[], [{ x: 0, y: 2 }]]) {
    const results = madeUp([dataset("a", events)], { histograms: [...outline.histograms, ...others] });
    const histograms = JSON.parse(JSON.stringify(results.datasets.a.variations.nominal.histograms));
    expect(validate(histograms), JSON.stringify(validate.errors)).toBe(true);
    histograms["sr/x"].storage.values[0] = null;
    expect(validate(histograms)).toBe(false);
  }
});
