import { describe, expect, test } from "vitest";
import { declarationMessages } from "../../../src/compiler/diagnostics/declaration-messages.js";
import { expressionMessages } from "../../../src/compiler/diagnostics/expression-messages.js";
import { renderDiagnostic } from "../../../src/compiler/diagnostics/render.js";
import { textOf } from "../../../src/compiler/syntax/ast.js";
import { analyseText, schemaOf } from "../../support/analysis.js";
import { projectFolders } from "../../support/project.js";

const correction = (name: string, data: unknown) => ({
  name,
  version: 1,
  inputs: [{ name: "shift", type: "string" }],
  output: { name: "w", type: "real" },
  data,
});
const folder = projectFolders()({
  "sf.json": JSON.stringify({
    schema_version: 2,
    corrections: [
      correction("sf", { nodetype: "category", input: "shift", content: [{ key: "nominal", value: 1 }] }),
      correction("odd", { nodetype: "spline" }),
    ],
  }),
  "lib.ts": `import { defineProducer } from "selgen";
    export const twice = (x: number): number => 2 * x;
    export const later = async (x: number): Promise<number> => x;
    export const tagger = defineProducer({ per: "event", inputs: { x: "number" }, outputs: { y: "number" }, produce: ({ x }) => ({ y: x }) });`,
});

const vector = (name: string, fields: string[]) =>
  Object.fromEntries(fields.map((field) => [`${name}_${field}:float32[n${name}]`, []]));
const schema = {
  ...schemaOf({
    ...vector("Jet", ["pt", "eta", "phi", "mass"]),
    ...vector("Muon", ["pt", "eta", "phi", "mass"]),
    ...vector("Track", ["pt", "eta", "phi", "m"]),
    ...vector("Lep", ["pt", "eta", "phi", "E"]),
    ...vector("Hit", ["x"]),
    "Jet_jetId:int32[nJet]": [],
    "nJet:int32": [],
    "MET_pt:float32": [],
    "genWeight:float32": [],
    "HLT_IsoMu24:bool": [],
    "nullable:bool?": [],
  }),
  refused: [{ name: "Jet_tracks", reason: "it is a list of lists" }],
};

const JET = "object jet from Jet { cut hard: pt > 30; cut id: jetId > 0 }\n";
const BINS = "bins 2 from 0 to 1";
const cut = (condition: string) => `region r { cut ${condition} }`;
const doubling = Array.from({ length: 30 }, (_, k) => `function f${k + 1}(x) = f${k}(x) + f${k}(x + 1)`).join("\n");

/** The source, then each expected diagnostic as its code and the text that it points at. */
const cases: [string, ...string[]][] = [
  [cut("MTE.pt > 1"), "unknown-name MTE"],
  [cut("MET.ptt > 1 and Jet[0].eat < 2"), "unknown-field ptt", "unknown-field eat"],
  [cut("size(Jet) > 1"), "unknown-function size"],
  [`${JET}${cut("count(jet@hrad) > 1")}`, "unknown-cut hrad"],
  [cut("count(Jet.tracks) > 1"), "unreadable-branch tracks"],
  ["param pt = 1\nobject j from Jet { cut pt > 2 }", "ambiguous-name pt"],
  [cut("this.pt > 1"), "this-outside-object this"],
  [cut("sqrt > 1"), "function-as-value sqrt"],
  [cut("Jet[0].pt() > 1"), "not-a-function Jet[0].pt()"],
  [cut("deltaR(Jet[0]) < 1"), "argument-count deltaR(Jet[0])"],
  [cut("deltaR(Jet, Muon[0]) < 1"), "wrong-type Jet"],
  [cut('(if isMC then 1 else "a") > 0'), 'mixed-types if isMC then 1 else "a"'],
  [cut("Jet.pt > 30"), "operator-on-list Jet.pt"],
  [cut("count(Jet[[j.pt > 1 for j in Jet]]) > 0"), "mask-index [j.pt > 1 for j in Jet]"],
  [cut("nJet"), "number-as-condition nJet"],
  [cut("count(j.pt > 30 for j in Jet) > 1"), "count-of-booleans count(j.pt > 30 for j in Jet)"],
  [cut("nJet > 2 & MET.pt > 0"), "bits-for-logic &"],
  [cut("1 < nJet > 2"), "chain-direction 1 < nJet > 2"],
  [cut("MET.pt & 1 != 0"), "not-an-integer MET.pt"],
  [cut("deltaR(Hit[0], Jet[0]) < 1"), "not-a-vector Hit[0]"],
  ["plot p: nJet bins nJet from 0 to 1", "not-constant nJet"],
  [cut("count(Jet[-2:]) > 0"), "bad-value -2"],
  ["object pair from Jet, m in Muon", "unnamed-source Jet"],
  [cut("maxby(Jet.pt).pt > 1"), "needs-one-source Jet.pt"],
  [cut('fired("HLT_IsoMu42")'), 'no-such-trigger "HLT_IsoMu42"'],
  ['correction sf from "sf.json"\nweight w: sf("nominl")', 'correction-key "nominl"'],
  [`import { tagger } from "./lib.ts"\n${cut("tagger(1) > 0")}`, "producer-as-function tagger(1)"],
  [`function f0(x) = x\n${doubling}\n${cut("f30(MET.pt) > 0")}`, "too-complex f30(MET.pt)"],
  [cut("overlaps(Jet[2], Jet[0] + Jet[1])"), "no-particles Jet[0] + Jet[1]"],
  [
    `function above(x) = [j.pt for j in Jet if j.pt > x]\nplot p: above(1) ${BINS}, above(2) ${BINS}`,
    `two-collections above(1) ${BINS}, above(2)`,
  ],
  [cut("Jet[-1].pt > 1"), "negative-index -1"],
  [cut("Jet[1].pt < 30"), "missing-in-veto Jet[1].pt < 30"],
  [`plot p: sum(Track).mass ${BINS}`, "massless-vector sum(Track)"],
  ["region r { cut a: nJet > 1; cut a: nJet > 2 }", "declared-twice a"],
  ["define a = b\ndefine b = a", "cycle a"],
  ["function f(x) = f(x)\ndefine a = f(1)", "cycle f(x)"],
  ["object j from Jet { define a = b; define b = a }", "cycle a"],
  [`${JET}object b from jet\norder b, jet\nregion r { require b }`, "wrong-order jet"],
  ["hypothesis h from (a, b) in Jet { cut mass > 1 }", "no-objective h"],
  ["object j from Jet { minimize pt }", "misplaced-ordering minimize pt"],
  ["object j from Jet { sort pt descending; sort eta ascending }", "second-ordering sort eta ascending"],
  ["hypothesis h from (a, b) in Jet { fit k { measure a: pt = 1 }; minimize k.chi2 }", "bad-fit k"],
  ["region r from s { cut x > 1 }", "unknown-region s"],
  [`${JET}region r { require jet != 1 }`, "bad-require jet != 1"],
  ["hypothesis h from a in Jet { maximize pt }\nregion r { require h >= 2 }", "hypothesis-count h >= 2"],
  [`${JET}region r { require jet == 1 through hard }`, "bound-not-reached require jet == 1 through hard"],
  [`${JET}region r { plot p: nJet ${BINS} after each cut on jet }`, "not-required jet"],
  [`plot p: nJet ${BINS} after each cut`, "placement-outside-region after each cut"],
  ["plot p: nJet bins [0, 2, 1]", "bad-bins [0, 2, 1]"],
  ["plot p: nJet bins 1e9 from 0 to 1", "bad-bins p"],
  [`plot p: Jet.pt ${BINS}, Muon.pt ${BINS}`, `two-collections Jet.pt ${BINS}, Muon.pt`],
  [`plot p: nJet ${BINS} { logy }`, "unknown-setting logy"],
  ["region r { save s { nJet + 1 } }", "unnamed-column nJet + 1"],
  ['dataset d { files "a.root"; xsec 1 }', "bad-dataset xsec 1"],
  ['dataset d { files "a.root"; color "ornage" }', 'bad-dataset color "ornage"'],
  ['luminosity 1\ndataset d { files "a.root"; xsec 1 }\ndefine g = genWeight\nweight gen: g', "generator-label gen"],
  ['correction c from "sf.json" named "fs"\nweight w: c("a")', 'unknown-correction "fs"'],
  ['correction odd from "sf.json"\nweight w: odd("a")', "bad-correction odd"],
  ['import { twise } from "./lib.ts"', "unknown-export twise"],
  ['import { later } from "./lib.ts"', "unusable-import later"],
  ['import { twice } from "./lib.ts"\nproduce t = twice(1)', "not-a-producer twice"],
  ["vary v { up: Jet.ptt = 1 }", "unknown-target Jet.ptt"],
  ["param w = 1\nweight w: w\nvary v { up: w = 2 }", "ambiguous-target w"],
  ["define all = [j for j in Jet]\nvary v { up: all = Jet }", "cannot-vary all"],
  ["param n = 2\nplot p: nJet + n bins n from 0 to 1\nvary v { up: n = 3 }", "fixed-param n"],
  ["weight w: 1\nvary v { for k in 1 to 100000: w = k }", "too-many k"],
  [cut("abs(MET.pt < 2) > 0"), "abs-of-comparison abs(MET.pt < 2)"],
  [cut("(HLT_IsoMu24 ^ isMC) == 1"), "power-of-conditions ^"],
  [cut("abs(Jet[0].phi - Muon[0].phi) == 1"), "unwrapped-angle Jet[0].phi - Muon[0].phi"],
  [cut("deltaPhi(MET.pt, 1) > 2"), "signed-difference deltaPhi(MET.pt, 1)"],
  [cut("MET.pt in [60, 120]"), "list-as-range [60, 120]"],
  [cut("nJet & 2 == 1"), "outside-mask nJet & 2 == 1"],
  ["object m from Muon { cut any(pt > 1 for j in Jet) }\nregion r { require m }", "unused-variable j"],
  ["object l from Lep { define pt = pt / 1000 }\nregion r { require l }", "energy-left-behind pt"],
  [`${cut("sum(Lep).mass > 1")}\nvary v { up: Lep.pt = pt * 2 }`, "energy-left-behind Lep.pt"],
  [`${cut("sum(Lep).mass > 1")}\nvary v { up: Lep.pt = pt * 2, Lep.E = E * 2 }`],
  ["object j from Jet", "unused j"],
  ["region r { cut MET.pt > 50; cut MET.pt < 20 }", "contradictory-cuts MET.pt < 20"],
  [`${JET}region r { require jet >= 3; cut count(jet) < 2 }`, "contradictory-cuts count(jet) < 2"],
  ["object j from Jet { define px = px * 2 }\nregion r { require j }", "vector-ignores-define px"],
  [`plot p: nJet ${BINS}\nvary v { up: Jet.pt = pt * 2 }`, "variation-without-effect up: Jet.pt = pt * 2"],
];

const check = async (text: string, options = {}) =>
  (await analyseText(text, { schema, folder, ...options })).diagnostics;
const summary = (diagnostics: Awaited<ReturnType<typeof check>>) =>
  diagnostics.map((found) => `${found.code} ${textOf(found)}`.trim());

test.each(cases.map((each) => [each[1], ...each]))("%s", async (_, text, ...expected) => {
  expect(summary(await check(text))).toEqual(expected);
});

const withOptions: [string, object, string][] = [
  ["object g from GenJet\nregion truth { cut isMC; require g }", { dataOnly: true }, "region-left-out truth"],
  [
    "object j from Jet { define g = GenJet[0].pt; cut if isMC then g > 1 else eat > 1 }\nregion r { require j }",
    { dataOnly: true },
    "unknown-name eat",
  ],
  [cut('fired("HLT_New*")'), { schemaOrigin: "built-in" }, 'unseen-trigger "HLT_New*"'],
  [`param ptMin = 1\n${cut("MET.pt > ptMin")}`, { params: new Map([["ptmin", "2"]]) }, "unknown-param"],
  [`param ptMin = 1\n${cut("MET.pt > ptMin")}`, { params: new Map([["ptMin", "2,5"]]) }, "bad-param-value ptMin"],
];

test.each(withOptions)("%s with %o", async (text, options, expected) => {
  expect(summary(await check(text, options))).toEqual([expected]);
});

test("every code of the checker has a case", () => {
  const covered = [
    ...cases.flatMap(([, ...expected]) => expected),
    ...withOptions.map(([, , expected]) => expected),
  ].map((text) => text.split(" ")[0]);
  expect(
    Object.keys({ ...declarationMessages, ...expressionMessages }).filter((code) => !covered.includes(code)),
  ).toEqual([]);
});

describe("no follow-on errors", () => {
  test.each([
    [
      "object j from Jte { cut a: pt > 1 }\nobject k from j\nregion r { require k; plot p: j.pt bins 2 from 0 to 1 without cut j.a }",
      "unknown-name Jte",
    ],
    ["define x = nJte\ndefine y = x + 1\nregion r { cut y > 1; cut y < 5 }", "unknown-name nJte"],
    ["function f(j) = j.ptt\nregion r { cut f(Jet[0]) > 1; cut f(Jet[1]) > 1 }", "unknown-field ptt"],
  ])("%s", async (text, expected) => {
    expect(summary(await check(text))).toEqual([expected]);
  });
});

test.each([
  "region r { cut nJet >= 2; cut Jet[1].pt < 30 }",
  `${JET}region r { require jet >= 2; cut jet[1].pt < 300 }`,
  cut("count(Jet) < 2 or Jet[1].pt < 30"),
  cut("Jet[1].pt < 30 or not exists(Jet[1])"),
  cut("(Jet[1].pt < 30) ?? true"),
  cut("not nullable"),
  cut("exists(max(j.pt for j in Jet if j.eta > 0)) and max(j.pt for j in Jet if j.eta > 0) < 30"),
])("%s has shown that its value exists", async (text) => {
  expect(await check(text)).toEqual([]);
});

test("a message suggests the near name and lists the fields", async () => {
  const [diagnostic] = await check("object jet from Jet {\n  cut jetID > 0\n}");
  const rendered = renderDiagnostic(diagnostic, { color: false });
  expect(rendered).toContain("a.sel:2:7: error[unknown-name]: `jetID` is not a field of an item of jet");
  expect(rendered).toContain("Did you mean `jetId`? The fields are pt, eta, phi, mass, jetId,");
  expect(diagnostic.fix?.replacement).toBe("jetId");
});
