import { describe, expect, test } from "vitest";
import { errorsOf, eventsOf, run, testValues, warningsOf } from "./support.js";

const jets = {
  "Jet_pt:float32[nJet]": [[10, 40], [20]],
  "Jet_eta:float32[nJet]": [[0, 1], [2]],
  "Jet_phi:float32[nJet]": [[0, 1], [2]],
};

describe("text", () => {
  const text = `define a = 1 +   # a comment
      2; define b = (1
      + 2)
    define c = entry == 0
      or entry == 5
      and true
    define d = if c
      then [1,
        2][1]
      else later
    define later = 9
    define label = "a # \\"b\\" \\eta"`;
  testValues(jets, text, [
    ["a", 3, 3],
    ["b", 3, 3],
    ["c", 1, 0],
    ["d", 2, 9],
  ]);

  test('only \\" is an escape', async () => {
    const sums = await run(`${text}\nplot p: label bins each`, jets);
    expect(sums.get('nominal histogram p a # "b" \\eta sumw')).toBe(2);
  });
});

describe("input names", () => {
  const events = {
    "MET_pt:float32": [1],
    "HLT_Mu_17:bool": [true],
    "lep_n:int32": [5],
    "lep_pt:float32[nlep]": [[2, 3]],
    "Track.PT:float32[nTrack]": [[4]],
    "Track.hit_count:int32[nTrack]": [[6]],
    "Track:int32": [99],
    "mass:float32": [7],
    "mass.err:float32": [8],
    "jet-pt:float32": [9],
    "weight:float32": [10],
    "data:int32": [11],
    "order:int32": [12],
    "class:int32": [13],
    "constructor:int32": [14],
    "__proto__:int32": [15],
    "in:int32": [16],
    "jet_pt:float32[njet]": [[10, 40]],
    "rho:float32": [3],
  };
  testValues(events, "object jet from jet { cut pt > 20 }\ndefine rho = input.rho * 2", [
    ["MET_pt", 1],
    ["MET.pt", 1],
    ["HLT.Mu_17", 1],
    ["HLT_Mu_17", 1],
    ["count(lep)", 2],
    ["lep_n", 5],
    ["lep_pt[1]", 3],
    ["Track[0].PT", 4],
    ["Track[0].hit_count", 6],
    ["count(Track)", 1],
    ["mass", 7],
    ["mass.err", 8],
    ["`mass.err`", 8],
    ["`jet-pt`", 9],
    ["weight + data + order + class", 46],
    ["constructor + __proto__", 29],
    ["`in`", 16],
    ["count(jet)", 1],
    ["count(input.jet)", 2],
    ["jet_pt[0]", 10],
    ["rho", 6],
    ["input.rho", 3],
  ]);

  test("fields in use whose lengths differ are an error", async () => {
    const uneven = { "X_a:float32[na]": [[1], [1, 2]], "X_b:float32[nb]": [[1], [1]] };
    await expect(run("plot p: [x.a + x.b for x in X] bins 2 from 0 to 2", uneven)).rejects.toThrow(/entry 1.*X_[ab]/);
    expect(await eventsOf("region r { cut c: X[1].a > 0 }", uneven)).toEqual({ all: 2, c: 1 });
  });

  test("a branch that a file lacks is an error that names it", async () => {
    const schemaFrom = { ...jets, "Jet_puId:int32[nJet]": [[0, 0], [0]] };
    await expect(run("region r { cut c: any(j.puId == 7 for j in Jet) }", jets, { schemaFrom })).rejects.toThrow(
      "Jet_puId",
    );
  });

  testValues(jets, "default Jet.puId = 7\ndefault Jet.pt = 0\ndefault Flag_good = true\ndefault PV.z = 0.5", [
    ["sum(Jet.puId)", 14, 7],
    ["sum(Jet.pt)", 50, 20],
    ["Flag_good", 1, 1],
    ["PV.z", 0.5, 0.5],
  ]);

  test("stored widths may differ from the schema's", async () => {
    const options = { schemaFrom: { "n:int32": [0] } };
    for (const type of ["uint8", "int64"])
      expect((await eventsOf("region r { cut c: n & 2 != 0 }", { [`n:${type}`]: [1, 130] }, options)).c).toBe(1);
  });
});

describe("names in a body", () => {
  const events = { ...jets, "pt:float32": [1000, 1000], "rho:float32": [15, 15] };
  testValues(
    events,
    `object field from Jet { cut pt > rho }
     object variable from Jet { cut any(pt > 30 for pt in [35]) }
     object above from Jet { cut pt > 30; define twice = pt * 2; define pt = pt * 2 }
     object moved from Jet { cut eta < 1; define p4 = ptetaphim(pt, eta / 4, phi, 3) }
     object copy from above { define pt = pt + 1 }`,
    [
      ["count(field)", 1, 1],
      ["count(variable)", 2, 1],
      ["sum(above.twice)", 160, 80],
      ["above[0].p", 80 * Math.cosh(1), 40 * Math.cosh(2)],
      ["sum(moved.mass)", 6, 3],
      ["sum(moved.eta)", 0.25, 0.5],
      ["copy[0].pt", 81, 41],
      ["copy[0].twice", 160, 80],
      ["Jet[0].pt", 10, 20],
    ],
  );

  test("a name that is both a field and a declaration is an error", async () => {
    expect(await errorsOf("param eta = 1\nobject jet from Jet { cut eta > 0 }", jets)).toEqual([
      expect.stringContaining("eta"),
    ]);
  });

  test("regions, plots, labels and variations have their own namespaces", async () => {
    const text =
      "object jet from Jet { cut jet: pt > 15 }\nvary jet { jet: Jet.pt = pt / 2 }\nregion jet { require jet; plot jet: count(jet) bins each; plot mt: mt(jet[0], jet[0]) bins 1 from 0 to 1 }";
    const sums = await run(text, jets);
    expect([sums.get("nominal histogram jet/jet 1 sumw"), sums.get("jet_jet cutflow jet jet.jet events")]).toEqual([
      2, 1,
    ]);
  });

  test.each([
    "class",
    "constructor",
    "__proto__",
    "index",
    "analysis",
    "undefined",
    "Math",
    "`a-b`",
    `\`*/ \${x} '"\``,
    "`é 1`",
    "`..`",
  ])("%s can name anything", async (name) => {
    const plain = name.replaceAll("`", "");
    const declared = [
      `object ${name} "*/ \`\${x}\\" \\" title" from Jet { cut ${name}: pt > 30 }\nregion r { require ${name}; cut c: true }`,
      `object o from Jet { define ${name} = pt }\nregion r { cut c: any(${name}.${name} > 30 for ${name} in o) }`,
      `param ${name} = 30\nregion r { cut c: max(Jet.pt) > ${name} }`,
      `hypothesis h from (${name}, b) in Jet { maximize ${name}.pt }\nregion r { cut c: h.${name}.pt > 0 }`,
    ];
    for (const text of declared) expect((await eventsOf(text, jets)).c, text).toBe(1);
    const sums = await run(`region ${name} { weight ${name}: 2; cut ${name}: true; plot ${name}: 1 bins each }`, jets);
    expect([
      sums.get(`nominal cutflow ${plain} ${plain} sumw`),
      sums.get(`nominal histogram ${plain}/${plain} 1 sumw`),
    ]).toEqual([4, 4]);
  });

  testValues(jets, "object jet from Jet { cut pt > 15 }\nobject JET from Jet { cut pt > 30 }", [
    ["count(jet) + 10 * count(JET)", 11, 1],
  ]);
});

describe("labels", () => {
  test("made from the text are unique", async () => {
    const rows = await eventsOf(
      "object jet from Jet { cut pt > 15; cut pt >= 15; cut pt > 15 }\nregion r { require jet; cut entry > 0; cut entry > 0; cut entry < 0 }",
      jets,
    );
    expect(Object.values(rows)).toEqual([2, 2, 2, 2, 1, 1, 0]);
  });

  test.each([
    "object jet from Jet { cut a: pt > 1; cut a: pt > 2 }",
    "region r { cut a: true }\nregion s from r { cut a: true }",
    "region r { cut all: true }",
  ])("written twice are an error: %j", async (text) => expect(await errorsOf(text, jets)).toHaveLength(1));
});

describe("order", () => {
  const objects = "object a from Jet { cut count(b) > 0 }\nobject b from Jet\n";

  test("a cycle is an error that shows it", async () => {
    expect(await errorsOf("object a from b\nobject b from c\nobject c from Jet { cut count(a) > 0 }", jets)).toEqual([
      expect.stringMatching(/[abc]\W+[abc]\W+[abc]\W+[abc]/),
    ]);
  });

  test("may be pinned, but not against a dependency", async () => {
    expect(await errorsOf(`${objects}order b, a`, jets)).toEqual([]);
    expect(await errorsOf(`${objects}order a, b`, jets)).toHaveLength(1);
  });
});

describe("a veto on a value that can be missing", () => {
  const objects = "object jet from Jet { cut pt > 15 }\n";
  const warnings = (body) => warningsOf(`${objects}region r { ${body} }`, jets);

  test.each([
    "cut jet[1].pt < 30",
    "cut 30 > jet[1].pt",
    "cut not (jet[0].pt > 30)",
    "cut max(jet.pt) < 30",
    "require jet; cut jet[1].pt < 30",
    "cut min(deltaR(Jet[0], j) for j in jet) > 0.4",
    "cut count(jet) > 1 or jet[1].pt < 30",
  ])("is warned of in `%s`", async (body) =>
    expect(await warnings(body)).toEqual([expect.stringContaining("missing")]),
  );

  test.each([
    "cut jet[1].pt > 30",
    "require jet >= 2; cut jet[1].pt < 30",
    "cut count(jet) >= 2; cut jet[1].pt < 30",
    "cut count(jet) > 1 and jet[1].pt < 30",
    "cut exists(jet[1]) and jet[1].pt < 30",
    "require jet; cut max(jet.pt) < 30",
    "cut (jet[1].pt ?? 0) < 30",
    "cut all(j.pt < 30 for j in jet)",
    "cut jet[1].pt > 20; cut jet[1].pt < 30",
  ])("is not warned of in `%s`", async (body) => expect(await warnings(body)).toEqual([]));
});
