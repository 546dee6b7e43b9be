import { expect, test } from "vitest";
import { diffOrigins, diffResults } from "../../src/results/diff.js";
import type { Results } from "../../src/results/format.js";
import { dataset, type MadeUpEvent, madeUp, varied } from "./made-up.js";

const run = (...events: MadeUpEvent[]) => madeUp([dataset("a", events)]);
const lines = (a: Results, b: Results, tolerance = 0) =>
  diffResults(a, b, tolerance).map(({ place, change }) => `${place}: ${change}`);

test("a lost event shows in its row and histograms", () => {
  expect(lines(run({ x: 0 }, { x: 1 }), run({ x: 0 }, { x: 1, fails: true }))).toMatchInlineSnapshot(`
    [
      "a/nominal: row sr/hard: events 2 -> 1",
      "a/nominal: histogram sr/x: entries 2 -> 1, 1 of 4 bins moved, most in [1, 2): sumw 1 -> 0",
      "a/nominal: histogram sr/mean: entries 2 -> 1, 1 of 4 bins moved, most in [1, 2): sumw 1 -> 0",
      "a/nominal: histogram sr/modes: entries 2 -> 1, 1 of 4 bins moved, most in [1, 2) × 0: sumw 1 -> 0",
    ]
  `);
});

test("a profile's values and a new category are changes", () => {
  expect(lines(run({ x: 0, y: 1 }), run({ x: 0, y: 2 }))).toEqual([
    "a/nominal: histogram sr/mean: 1 of 4 bins moved, most in [0, 1): sumwy 1 -> 2",
  ]);
  expect(lines(run({ x: 0 }), run({ x: 0, mode: 1 }))).toEqual([
    "a/nominal: histogram sr/modes: 2 of 8 bins moved, most in [0, 1) × 0: sumw 1 -> 0",
  ]);
});

test("rounding is within the tolerance, and is shown without it", () => {
  const [a, b] = [run({ x: 0, w: 0.1 + 0.2 }), run({ x: 0, w: 0.3 })];
  expect(lines(a, b, 1e-12)).toEqual([]);
  expect(lines(a, b)[0]).toBe("a/nominal: row sr/all: sumw 0.30000000000000004 -> 0.3");
});

test("what only one run has, and other bins, are differences", () => {
  const [x, ...others] = run().outline.histograms;
  const wider = { ...x, axes: [{ ...x.axes[0], upper: 3 }] };
  const outline = { variations: varied("jes", "up"), histograms: [wider, others[0]], hash: "2" };
  const other = madeUp([dataset("a", []), dataset("b", [])], outline, { params: { cut: 1 } });
  expect(lines(run(), other)).toEqual([
    "a/nominal: histogram sr/x: the bins differ",
    "a/nominal: histogram sr/modes: only in the first",
    "a/jes_up: only in the second",
    "dataset b: only in the second",
  ]);
  expect(diffOrigins(run(), other)).toEqual([
    "the text, imports or corrections of the analysis differ",
    "param cut is absent in the first and 1 in the second",
  ]);
});
