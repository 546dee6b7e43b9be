import { describe, expect, test } from "vitest";
import { errorsOf, eventsOf, run, testValues } from "./support.js";

const _ = undefined;
const muons = {
  "Muon_pt:float32[nMuon]": [[], [5, 30], [30, 40], [30, 40, 50]],
  "Muon_tight:bool[nMuon]": [[], [true, true], [true, true], [true, true, false]],
};
const muon = "object muon from Muon { cut hard: pt > 10; cut id: tight }\n";

describe("require", () => {
  test("holds an upper bound back until the last cut", async () => {
    expect(
      await eventsOf(`${muon}region r { require muon == 2 through hard; cut c: true; require muon >= 2 }`, muons),
    ).toEqual({ all: 4, "muon.hard": 2, c: 2, "muon.id": 2 });
    expect(await eventsOf(`${muon}region r { require muon == 1 through hard; require muon }`, muons)).toEqual({
      all: 4,
      "muon.hard": 3,
      "muon.id": 1,
    });
  });

  test("refuses an upper bound that the region never reaches", async () => {
    expect(await errorsOf(`${muon}region r { require muon == 2 through hard }`, muons)).toHaveLength(1);
  });

  test("numbers its rows once no cut is left", async () => {
    expect(await eventsOf(`${muon}region r { require muon; require muon >= 2; require muon == 3 }`, muons)).toEqual({
      all: 4,
      "muon.hard": 3,
      "muon.id": 3,
      muon: 2,
      muon_2: 0,
    });
  });

  test("can veto", async () => {
    expect(await eventsOf(`${muon}region r { require muon == 0 }`, muons)).toEqual({
      all: 4,
      "muon.hard": 4,
      "muon.id": 1,
    });
  });

  test("asks a hypothesis for a winner in its last row", async () => {
    const text =
      "hypothesis h from Muon { cut a: pt > 1; cut b: pt > 2; minimize sqrt(pt - 35) }\nregion r { require h }";
    expect(await eventsOf(text, muons)).toEqual({ all: 4, "h.a": 3, "h.b": 2 });
  });
});

describe("weights", () => {
  const events = { ...muons, "genWeight:float32": [1, 2, -3, 4] };

  test.each(["Muon[0].pt", "1 / entry", "sqrt(entry - 1)"])(
    "%s, missing or not finite, is an error that names the event",
    async (value) => {
      await expect(run(`region r { weight bad: ${value}; cut c: true }`, events)).rejects.toThrow(/entry 0.*bad/);
    },
  );

  test("that only a deleted cut exposes are skipped and counted", async () => {
    const text =
      "region r { cut some: count(Muon) > 0; weight w: Muon[0].pt; cut c: true; plot p: 1 bins each without cut some }";
    const sums = await run(text, events, { study: true });
    expect(
      ["nominal histogram r/p 1 sumw", "nominal histogram r/p skipped", "study r some nMinusOne"].map((key) =>
        sums.get(key),
      ),
    ).toEqual([65, 1, 4]);
  });

  test("and variations do not apply to data, which needs no branch of simulation", async () => {
    const text = `weight generator: genWeight
      vary v { up: Muon.pt = pt * genWeight }
      object muon from Muon { cut c: if isMC then genWeight > 0 else true }
      region r { cut a: if isMC then genWeight > 0 else isData; cut b: isData or genWeight > 0; cut c: not (isMC and genWeight < 0); require muon }`;
    const sums = await run(text, muons, { schemaFrom: events, isData: true });
    expect([
      sums.get("nominal cutflow r c sumw"),
      sums.get("nominal cutflow r muon.c sumw"),
      sums.under("v_up").size,
    ]).toEqual([4, 3, 0]);
    expect((await run(text, events)).get("nominal cutflow r c sumw")).toBe(7);
  });
});

describe("triggers", () => {
  const paths = {
    "HLT_Mu24:bool": [true, false, false],
    "HLT_Mu27:bool": [false, true, false],
    "HLT_Mu270:bool": [false, false, true],
    "HLT_Ele_v3:bool": [true, false, false],
    "HLT_Ele_v4:bool": [false, true, false],
    "HLT_MuCount:int32": [1, 1, 1],
  };
  testValues(paths, "", [
    ['fired("HLT_Mu27")', 0, 1, 0],
    ['fired("HLT_Mu2?")', 1, 1, 0],
    ['fired("HLT_Mu*7*")', 0, 1, 1],
    ['fired("HLT_Mu24", "HLT_Mu270")', 1, 0, 1],
    ['fired("HLT_Mu27_v*")', 0, 1, 0],
    ['fired("HLT_Mu24_v7")', 1, 0, 0],
    ['fired("HLT_Ele_v3")', 1, 0, 0],
    ['fired("HLT_Ele_v*")', 1, 1, 0],
    ['firedMatching("HLT_Mu2(4|7)")', 1, 1, 0],
    ['firedMatching("HLT_Mu24|HLT_Mu27")', 1, 1, 0],
    ['firedMatching("HLT_Mu\\d\\d_v.*")', 1, 1, 0],
  ]);

  test.each([
    'fired("HLT_Tau*")',
    'fired("HLT_MuCount")',
    'fired("HLT.Mu24")',
    'firedMatching("Mu24")',
    'firedMatching("(")',
  ])("%s is an error", async (call) => {
    expect(await errorsOf(`region r { cut ${call} }`, paths)).toHaveLength(1);
  });

  test("a path that this file lacks has not fired", async () => {
    expect(await eventsOf('region r { cut c: fired("HLT_Mu24") }', muons, { schemaFrom: paths })).toEqual({
      all: 4,
      c: 0,
    });
  });
});

describe("plots", () => {
  const cells = async (plot, values) =>
    Object.fromEntries((await run(`plot p: ${plot}`, { "x:float64": values })).under("nominal histogram p"));
  const counts = async (plot, values) =>
    Object.entries(await cells(plot, values)).filter(([key]) => !key.endsWith("sumw2"));

  test.each(["bins 2 from 0 to 1", "bins [0, 0.5, 1]"])("%s keeps flows and counts NaN", async (bins) => {
    const filled = await counts(`x ${bins}`, [-Infinity, -1e-300, 0, 0.5, 1, 1e300, Infinity, NaN]);
    expect(Object.fromEntries(filled)).toEqual({ "0 sumw": 2, "1 sumw": 1, "2 sumw": 1, "3 sumw": 3, nan: 1 });
  });

  test("the index is floor(N * (x - A) / (B - A))", async () => {
    const values = Array.from({ length: 30 }, (_, k) => 0.1 + k * 0.03);
    const expected = {};
    for (const x of values) {
      const key = `${Math.floor((30 * (x - 0.1)) / (1 - 0.1)) + 1} sumw`;
      expected[key] = (expected[key] ?? 0) + 1;
    }
    expect(Object.fromEntries(await counts("x bins 30 from 0.1 to 1", values))).toEqual(expected);
  });

  test("lists on two axes must come from one collection", async () => {
    const plot = (first, second) =>
      errorsOf(`${muon}plot p: ${first} bins 2 from 0 to 1, ${second} bins 2 from 0 to 1`, muons);
    expect(await plot("muon.pt", "Muon.pt")).toHaveLength(1);
    expect(await plot("muon.pt", "[m.pt * 2 for m in muon]")).toEqual([]);
    expect(await plot("muon.pt", "[m.pt for m in muon if m.pt > 35]")).toHaveLength(1);
  });

  test("`after` stages an object named in the plot, but not one inside a define", async () => {
    const text = `${muon}define n = count(muon)\nregion r { require muon; plot p: count(muon) - n bins each after cut muon.hard }`;
    expect(Object.fromEntries((await run(text, muons)).under("nominal histogram r/p"))).toMatchObject({
      "0 sumw": 2,
      "1 sumw": 1,
    });
  });
});

describe("candidates", () => {
  const leptons = Object.fromEntries(
    Object.entries({ pt: [30, 20, 10], eta: [0, 0, 0], phi: [0, 1, 2] }).map(([field, values]) => [
      `L_${field}:float32[nL]`,
      [values],
    ]),
  );
  testValues(
    leptons,
    `object hard from L { cut pt > 15; sort pt ascending }
     object pair from (a, b) in L
     object roles from a in hard, b in L
     object nested from p in pair, c in hard
     object twice from union(hard, L)
     hypothesis tie from (a, b) in L { maximize a.pt }
     hypothesis none from (a, b) in L { cut false; maximize a.pt }`,
    [
      ["count(pair)", 3],
      ["index(pair[1].b)", 2],
      ["count(roles)", 4],
      ["index(roles[0].a) * 10 + index(roles[1].b)", 12],
      ["count(nested)", 2],
      ["count(twice)", 5],
      ["count(a for (a, b) in twice)", 8],
      ["L[index(hard[0])].pt", 20],
      ["L[2] is hard", 0],
      ["pair[0].b is hard", 1],
      ["index(tie.b)", 1],
      ["tie.score", 30],
      ["index(tie.ranked[1].b)", 2],
      ["none.score", _],
      ["exists(none)", 0],
      ["overlaps(tie, pair[2])", 1],
    ],
  );
});

describe("variations", () => {
  test("see nominal values on their right sides, and are evaluated where the original is", async () => {
    const text = `param least = 10
      define extra = 0
      object muon from Muon { cut hard: pt > least + extra }
      vary v { both: least = least * 3, extra = least / 2; late: w = w * Muon[0].pt }
      region r { require muon; weight w: 2; cut c: true }`;
    const sums = await run(text, muons);
    expect(["nominal", "v_both", "v_late"].map((variation) => sums.get(`${variation} cutflow r c sumw`))).toEqual([
      6, 4, 130,
    ]);
  });

  test("of a field reach it under its branch's name too", async () => {
    const sums = await run("vary v { up: Muon.pt = pt * 2 }\nregion r { cut c: max(Muon_pt) > 70 }", muons);
    expect(sums.get("v_up cutflow r c events")).toBe(2);
  });

  test("of a define reach one in an object or a region", async () => {
    const text = `object muon from Muon { define shift = 0; cut hard: pt + shift > 35 }
      vary v { object: muon.shift = shift + 10; region: least = 3 }
      region r { define least = 1; cut c: count(muon) >= least }`;
    const sums = await run(text, muons);
    expect(["nominal", "v_object", "v_region"].map((variation) => sums.get(`${variation} cutflow r c events`))).toEqual(
      [2, 3, undefined],
    );
  });
});
