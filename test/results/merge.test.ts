import { expect, test } from "vitest";
import { diffResults } from "../../src/results/diff.js";
import type { Results } from "../../src/results/format.js";
import { mergeResults } from "../../src/results/merge.js";
import { dataset, declared, madeUp, varied } from "./made-up.js";

const merge = (runs: Results[], assumeDistinct = false) =>
  mergeResults(
    runs.map((results, n) => ({ location: `run${n + 1}`, results })),
    { assumeDistinct },
  );
const file = (name: string, entries = 2, entriesRead = entries) => ({
  path: name,
  identity: name,
  entries,
  entriesRead,
});

const first = [
  { x: 0, y: 5, mode: 1 },
  { x: 0, y: 1, w: -1, mode: 1 },
];
const second = [
  { x: 0, y: 2, w: 0.3, mode: 4 },
  { x: NaN, mode: 4 },
];

test("runs are added before they are scaled", () => {
  const outline = { datasets: [declared("dy", { xsec: 7 })], variations: varied("jes", "up") };
  const run = (events: typeof first, sumw: number, ...names: string[]) => {
    const facts = { normalisation: { sumw, from: "files" } as const, files: names.map((name) => file(name)) };
    return madeUp([dataset("dy", events, { ...facts, variations: { jes_up: events.slice(0, 1) } })], outline, {
      study: true,
    });
  };
  const merged = merge([run(first, 3, "a"), run(second, 11, "b")]);
  const whole = run([...first, ...second], 14, "a", "b");
  expect(diffResults(merged, whole, 1e-14).filter(({ place }) => place.startsWith("dy/nominal"))).toEqual([]);
  expect(merged.datasets.dy).toMatchObject({ scale: 5, eventsRead: 4, files: whole.datasets.dy.files });
  expect(merged.datasets.dy.variations.jes_up?.cutflows.sr[0].sumw).toBeCloseTo(5 * 1.3, 12);
  expect(merged.warnings).toEqual(whole.warnings);
});

test("a given sumw counts once, and partial runs stay partial", () => {
  const outline = { datasets: [declared("dy", { xsec: 7, sumw: 100 })] };
  const run = (sumw: number, files: ReturnType<typeof file>[], partial?: string) =>
    madeUp([dataset("dy", first, { normalisation: { sumw, from: "given" }, files })], outline, { partial });
  expect(merge([run(100, [file("a")]), run(100, [file("b")])]).datasets.dy.normalisation?.sumw).toBe(100);
  const merged = merge([run(25, [file("a"), file("b", 6, 0)], "cut short"), run(50, [file("b", 6, 3)], "cut short")]);
  expect(merged.datasets.dy).toMatchObject({ normalisation: { sumw: 62.5 }, files: [file("a"), file("b", 6, 3)] });
  expect(merged.partial).toBe("run1: cut short; run2: cut short");
});

test("runs over different datasets are joined, also if one was compiled for data alone", () => {
  const datasets = [declared("dy"), declared("run", { kind: "data" })];
  const data = madeUp([dataset("run", first, { isData: true })], { datasets, dataOnly: true }, { study: true });
  const merged = merge([data, madeUp([dataset("dy", second)], { datasets, variations: varied("jes", "up") })]);
  expect(Object.keys(merged.datasets)).toEqual(["dy", "run"]);
  expect(Object.keys(merged.datasets.dy.variations)).toEqual(["nominal", "jes_up"]);
  expect(merged.warnings[0]).toContain("not every merged run used --study");
});

const input = (facts = {}) => [dataset("input", first, facts)];

test.each([
  ["another text", madeUp(input(), { hash: "2" }), "different analyses"],
  ["other params", madeUp(input(), {}, { params: { ptMin: 20 } }), "param ptMin is absent in the first and 20"],
  ["other variations", madeUp(input(), { variations: varied("pdf", "0") }), "variations differ"],
  [
    "a copy of a file",
    madeUp(input({ files: [{ ...file("a"), path: "copy" }] })),
    "both read a, of which copy is a copy",
  ],
  ["the same empty skim", madeUp(input({ files: [file("empty", 0)] })), "both read empty"],
  ["data for simulation", madeUp(input({ isData: true })), "is data in only one"],
  ["another lumi mask", madeUp(input({ lumimask: "x" })), "different lumi masks"],
])("a run with %s is refused", (_, other, message) => {
  expect(() => merge([madeUp(input({ files: [file("a"), file("empty", 0)] })), other])).toThrow(message);
});

test("data that is deduplicated is merged only on the user's word", () => {
  const runs = ["a", "b"].map((name) => madeUp(input({ isData: true, files: [file(name)] }), { deduplicate: true }));
  expect(() => merge(runs)).toThrow("--assume-distinct");
  expect(merge(runs, true).datasets.input.eventsRead).toBe(4);
});
