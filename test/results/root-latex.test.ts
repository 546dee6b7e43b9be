import { join } from "node:path";
import { expect, test } from "vitest";
import { rootLatex } from "../../src/results/markup/root-latex.js";
import { SYMBOLS } from "../../src/results/markup/symbols.js";
import { writeEvents } from "../support/events.js";
import { readObject } from "../support/jsroot.js";
import { projectFolders, selgen } from "../support/project.js";

const project = projectFolders();

test.each([
  ["m_{μμ} [GeV]", "m_{#mu#mu} [GeV]"],
  ["$p_T^{\\text{miss}}$", "p_{T}^{miss}"],
  ["\\Delta R(\\ell, #tau) ≤ 0.4", "#DeltaR(#it{l}, #tau) #leq 0.4"],
  ["tt̄ → W⁺, χ², ν̄, D₀", "t#bar{t} #rightarrow W^{+}, #chi^{2}, #bar{#nu}, D_{0}"],
  ["fb⁻¹, Z′, énergie", "fb^{#minus1}, Z', #acute{e}nergie"],
  ["\\sqrt{s} \\mathbf{x}", "#sqrt{s} #bf{x}"],
  ["C:\\data", "C:#backslashdata"],
  ["μ 質量 й", "#mu 質量 й"],
])("%s is spelt for ROOT", (label, expected) => expect(rootLatex(label)).toBe(expected));

test.each(["HLT_IsoMu24", "#splitline{a}{#color[2]{b}}", "#frac{dN}{d#eta}"])("%s stays as typed", (label) =>
  expect(rootLatex(label)).toBe(label),
);

test("every symbol of our markup has a spelling in ASCII", () => {
  expect([...SYMBOLS.keys()].filter((name) => /[^ -~]|\\/.test(rootLatex(`\\${name}`)))).toEqual([]);
});

test("histograms.root has the labels of the plots, with the row's title for $cut", async () => {
  const folder = project({
    "a.sel": `region r {
      cut positive "η > 0": x > 0
      plot x "After $cut": x bins 2 from 0 to 2 after each cut { xlabel "μ"; ylabel "τ" }
    }`,
  });
  await writeEvents(join(folder, "a.root"), { "x:int32": [1] });
  await selgen(folder, "run", "a.sel", "a.root", "-o", ".", "--no-report");
  const { fTitle, fXaxis, fYaxis } = await readObject(join(folder, "histograms.root"), "input/nominal/r/x/positive");
  expect([fTitle, fXaxis.fTitle, fYaxis.fTitle]).toEqual(["After #eta > 0", "#mu", "#tau"]);
});
