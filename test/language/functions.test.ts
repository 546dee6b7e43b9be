import { describe } from "vitest";
import { testValues } from "./support.js";

const jets = {
  "Jet_pt:float32[nJet]": [[3, 4], []],
  "Jet_eta:float32[nJet]": [[0, 0], []],
  "Jet_phi:float32[nJet]": [[0, 2], []],
};

describe("numbers", () => {
  testValues(jets, "", [
    ["prod(Jet.pt)", 12, 1],
    ["prod(j.pt for j in Jet if j.pt > 3)", 4, 1],
    ["log2(8 + 8 * entry)", 3, 4],
    ["asinh(sinh(entry + 1)) + acosh(cosh(entry + 1)) + atanh(tanh(entry + 1))", 3, 6],
    ["isnan(sqrt(entry - 1))", 1, 0],
    ["isnan(Jet[0].pt)", 0, undefined],
  ]);
});

describe("frames", () => {
  const vectors = `define a = ptetaphim(30, 1, 0.5, 3); define b = ptetaphim(20, -0.4, 2, 5)
    define moving = pxpypze(0, 0, 3, 5)`;
  testValues(jets, vectors, [
    ["ptetaphie(3, 0, 1, 5).mass", 4, 4],
    ["angle(Jet[0], Jet[1])", 2, undefined],
    ["angle(a, a)", 0, 0],
    ["angle(restFrame(a, a + b), restFrame(b, a + b))", Math.PI, Math.PI],
    ["restFrame(a, a + b).mass", 3, 3],
    ["restFrame(a, a).p", 0, 0],
    ["restFrame(pxpypze(0, 0, 0, 4), moving).pz", -3, -3],
    ["restFrame(Jet[0], moving).energy", 3.75, undefined],
    ["exists(restFrame(Jet[0], moving))", 1, 0],
    ["isnan(restFrame(a, pxpypze(0, 0, 5, 3)).energy)", 1, 1],
    ["isnan(restFrame(a, pxpypze(0, 0, 5, 5)).energy)", 1, 1],
  ]);
});
