import { expect, test } from "vitest";
import { analyseText, schemaOf } from "../../support/analysis.js";

const inMuon = (body: string) => `object m from Muon { ${body} }\nregion r { require m }`;
const found = async (text: string, options = {}) => (await analyseText(text, options)).diagnostics;

test.each([
  ["abs(eta < 2.4) > 0", "abs-of-comparison", "abs(eta) < 2.4"],
  ["(tightId ^ looseId) == 1", "power-of-conditions", "(a) != (b)"],
  ["abs(phi - MET.phi) < 1", "unwrapped-angle", "deltaPhi(this, MET)"],
  ["deltaPhi(this, MET) > 2.5", "signed-difference", "abs(deltaPhi(this, MET))"],
  ["all(0.4 < deltaEta(this, j) for j in Jet)", "signed-difference", "abs(deltaEta(this, j))"],
  ["nStations & 2 == 1", "outside-mask", "nStations & 2 != 0"],
  ["any(pt > 30 for j in Jet)", "unused-variable", "j.pt"],
  ["eta in [-2.4, 2.4]", "list-as-range", "-2.4 <= eta <= 2.4"],
  ["(this + Muon[0]).charge == 0", "unknown-field", "a.charge + b.charge"],
  ['fired("HLT_IsoMu.*")', "no-such-trigger", "`*` in fired"],
  ["m.pt > 20", "cycle", "write pt, not m.pt"],
  ["ROOT::VecOps::Sum(Jet.pt) > 1", "foreign-sign", "`sum`"],
  ["Alt$(Jet_pt[0], 0) > 1", "foreign-sign", "??"],
  ["this.nearest(Jet).pt > 1", "not-a-function", "closest("],
  ["this.DeltaR(MET) > 1", "not-a-function", "deltaR(a, b)"],
])("cut %s gets %s", async (cut, code, hint) => {
  expect(await found(inMuon(`cut ${cut}`))).toContainEqual(
    expect.objectContaining({ code, hint: expect.stringContaining(hint) }),
  );
});

test.each([
  "abs(deltaPhi(this, MET)) > 2.5",
  "deltaPhi(this, MET) > 0",
  "-1 < deltaPhi(this, MET) < 1",
  "cos(phi - MET.phi) > 0",
  "abs(pdgId) in [11, 13]",
  "nStations & 6 == 2",
  "any(pt > j.pt for j in Jet)",
  "sum(1 for j in Jet) > 2",
  "2 ^ tightId > 1",
])("cut %s is left alone", async (cut) => {
  expect(await found(inMuon(`cut ${cut}`))).toEqual([]);
});

test("rescaling pt warns until a stored energy is rescaled too", async () => {
  const fields = ["pt", "eta", "phi", "E"].map((field) => [`Muon_${field}:float32[nMuon]`, [[1]]]);
  const schema = schemaOf(Object.fromEntries(fields));
  expect(await found(inMuon("define pt = pt / 1000"), { schema })).toMatchObject([{ code: "energy-left-behind" }]);
  expect(await found(inMuon("define pt = pt / 1000; define E = E / 1000"), { schema })).toEqual([]);
  expect(await found(inMuon("define pt = pt / 1000"))).toEqual([]);
});
