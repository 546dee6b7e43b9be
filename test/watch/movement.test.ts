import { expect, test } from "vitest";
import { formatMovement } from "../../src/watch/movement.js";
import { dataset, region, toyResults } from "../report/toy-results.js";

function run(counts: Record<string, number>, more = {}, blind = false) {
  const rows = Object.keys(counts).map((label) => ({ label, title: label }));
  return toyResults({ regions: [region("r", { rows, blind })], ...more }, { rows: () => Object.values(counts) });
}

const linesOf = (text: string) => text.split("\n").map((line) => line.trim().replace(/ +/g, " "));

test("rows are compared by label, or by place where an edit changed a made-up label", () => {
  const before = run({ all: 100, pt_gt_20: 50, iso: 40, veto: 30 });
  const after = run({ all: 100, pt_gt_25: 45, eta: 42, iso: 40 });
  expect(linesOf(formatMovement(before, after))).toEqual([
    "Region r",
    "Row Events Change",
    "all 100",
    "pt_gt_25 50 → 45 -10%",
    "eta new: 42",
    "iso 40",
    "Removed: veto",
  ]);
});

test("a region that did not move takes one line", () => {
  expect(formatMovement(run({ all: 9 }), run({ all: 9 }))).toBe("Region r: unchanged");
});

test("blinded data is left out", () => {
  const datasets = [dataset("seen", "data")];
  expect(formatMovement(run({ all: 9 }, { datasets }), run({ all: 8 }, { datasets }, true))).toBe("Region r: blinded");
});
