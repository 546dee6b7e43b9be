import { expect, test } from "vitest";
import { loadPlan, planOf, runOn, runText, schemaOf } from "../../support/analysis.js";
import { projectFolders } from "../../support/project.js";

const folder = projectFolders()({ "lib.ts": "export function seen(x: number): number { return x; }" });
const table = {
  "met:float32": [10, 20, 30, 40],
  "Jet_pt:float32[nJet]": [[50, 20], [], [35], [80, 60, 10]],
  "Jet_eta:float32[nJet]": [[0, 1], [], [2], [0, 1, 2]],
  "unused:float32": [0, 0, 0, 0],
};
const counts = (rows: { events: number }[]) => rows.map(({ events }) => events);

async function callsOf(text: string) {
  const calls: number[] = [];
  const imports = { seen: (x: number) => calls.push(x) && x };
  await runText(`import { seen } from "./lib.ts"\n${text}`, table, { imports, compile: { folder } });
  return calls;
}

test("a branch is decoded only in batches where a live event needs it", async () => {
  const reads: string[] = [];
  await runText("region r { cut met > 25; cut any(j.pt > 40 for j in Jet) }", table, { reads, batchSize: 2 });
  expect(reads).toEqual(["met", "met", "Jet_pt"]);
});

test("a costly define is computed once for each particle that needs it", async () => {
  const text = `object jet from Jet { define x = seen(pt); cut eta < 1.5; cut x > 30; sort x descending }
    region r { require jet; plot p: jet.x bins 2 from 0 to 100 after each cut on jet }`;
  expect(await callsOf(text)).toEqual([50, 20, 80, 60]);
});

test("a variation recomputes only what it touches", async () => {
  const text = `weight w: 1
    vary a { up: w = 2 }
    vary b { up: Jet.pt = pt * 2 }
    vary c { up: met = met + 1 }
    region r { cut seen(met) > 0; plot p: Jet.pt bins 2 from 0 to 100 }`;
  expect(await callsOf(text)).toEqual([10, 20, 30, 40, 11, 21, 31, 41]);
});

test("a hypothesis evaluates a part in the outermost loop that has its members", async () => {
  const text =
    "hypothesis h from a in Jet, b in Jet { maximize seen(a.pt) + b.eta }\nregion r { cut met > 35; require h }";
  expect(await callsOf(text)).toEqual([80, 60, 10]);
});

test("a variation may make a value missing that nominally never is", async () => {
  const { variations } = await runText("vary v { up: met = Jet[1].pt }\nregion r { cut exists(met) }", table);
  expect([counts(variations.nominal.cutflows.r), counts(variations.v_up.cutflows.r)]).toEqual([
    [4, 4],
    [4, 2],
  ]);
});

test("a param can bound a count, and be set or varied without compiling again", async () => {
  const plan = await planOf(
    "param n = 1\nobject jet from Jet\nvary v { up: n = n + 1 }\nregion r { require jet >= n }",
    { schema: schemaOf(table) },
  );
  const { variations } = await runOn(loadPlan(plan), table, { params: { n: 2 } });
  expect([counts(variations.nominal.cutflows.r), counts(variations.v_up.cutflows.r)]).toEqual([
    [4, 2],
    [4, 1],
  ]);
});

test.each([
  [{ m: 1 }, /has no param m; it has n/],
  [{ n: "2" }, /param n is a number, not "2"/],
  [{ n: 3 }, /compile again with --set n=/],
])("params %o are refused", async (params, message) => {
  await expect(runText("param n = 2\nplot p: met bins n from 0 to 1", table, { params })).rejects.toThrow(message);
});

test("too many combinations are refused before any is tried", async () => {
  const crowded = { "Hit_x:float32[nHit]": [[1], Array.from({ length: 5000 }, () => 1)] };
  const text = "object quad from (a, b, c, d) in Hit\nplot p: count(quad) bins 1 from 0 to 1";
  await expect(runText(text, crowded)).rejects.toThrow(/entry 1: plot p: there are 2.6e\+13 combinations/);
});

test("sorting many items is stable, with missing keys last", async () => {
  const many = { "Hit_x:float32[nHit]": [Array.from({ length: 100 }, (_, k) => k % 10)] };
  const text = `object hit from Hit { sort if x > 0 then x else Hit[-count(Hit)].x descending }
    plot p: [index(hit[0]), index(hit[1]), index(hit[90]), index(hit[99])] bins each`;
  expect((await runText(text, many)).histograms.p.axes[0]).toMatchObject({ categories: [0, 9, 19, 90] });
});

test("a blind region shows no data, and a weight can be for data", async () => {
  const text =
    "weight fake on data: 0.5\nregion open { cut met > 15 }\nregion signal from open { blind; plot p: met bins 1 from 0 to 100 }";
  const [data, simulation] = await Promise.all([true, false].map((isData) => runText(text, table, { isData })));
  expect(data.cutflows.open.map(({ sumw }) => sumw)).toEqual([2, 1.5]);
  expect([counts(data.cutflows.signal), data.histograms["signal/p"].storage.values]).toEqual([
    [0, 0],
    [0, 0, 0],
  ]);
  expect(simulation.histograms["signal/p"].storage.values).toEqual([0, 3, 0]);
});

test("after `cut isMC`, data needs no branch of simulation", async () => {
  const plan = await planOf("region r { cut isMC; cut any(j.pt > 0 for j in Jet) }", { schema: schemaOf(table) });
  expect(counts((await runOn(loadPlan(plan), { "met:float32": [1] }, { isData: true })).cutflows.r)).toEqual([1, 0, 0]);
});

test("ancestors survive a cyclic mother index", async () => {
  const particles = { "Gen_genPartIdxMother:int32[nGen]": [[-1, 0, 1, 4, 3, 5, 3, 99]] };
  const { histograms } = await runText(
    "profile p: [count(ancestors(g)) for g in Gen] over [index(g) for g in Gen] bins each",
    particles,
  );
  expect(histograms.p.storage.values).toEqual([0, 1, 2, 1, 1, 0, 2, 0]);
});

test("unweighted fills are binned alike in large batches and one at a time", async () => {
  const x = [-Infinity, -0.1, 0, 0.1, 0.5, 1 - 2 ** -53, 1, 1e300, Infinity, Number.NaN, 0.7, 0.2];
  for (const batchSize of [1, 4096]) {
    const results = await runText("plot p: x bins 2 from 0 to 1", { "x:float64": x }, { batchSize });
    const { storage, metadata } = results.variations.nominal.histograms.p;
    expect(storage).toMatchObject({ values: [2, 3, 3, 3], variances: [2, 3, 3, 3] });
    expect(metadata).toMatchObject({ entries: 11, nan: 1 });
  }
});
