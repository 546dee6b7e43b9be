import { expect, test } from "vitest";
import { projectFolders, selgen } from "../support/project.js";

const folder = projectFolders()({
  "a.sel": `param ptMin = 30
object jet from Jet { cut clean: all(deltaR(this, m) > 0.4 for m in muon); cut hard: pt > ptMin }
object muon from Muon { cut id "Tight": tightId }
vary jes { up: Jet.pt = pt * 1.03 }
region r {
  cut trigger: fired("HLT_IsoMu2?")
  require jet >= 2
  plot lead: jet[0].pt bins 10 from 0 to 100 without cut jet.hard
  plot muons: count(muon) bins each
}`,
  "bad.sel": "region r { cut nJte > 1 }",
});

test("lists objects in order, rows, plots, variations and branches", async () => {
  const { status, stdout } = await selgen(folder, "explain", "a.sel");
  expect(status).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "Analysis a

    Params
      ptMin  30

    Objects, in order
      1. object muon, from Muon
           id  Tight
      2. object jet, from Jet, muon
           clean  all(deltaR(this, m) > 0.4 for m in muon)
           hard   pt > ptMin

    Region r
      all        All events
      trigger    fired("HLT_IsoMu2?")
      jet.clean  all(deltaR(this, m) > 0.4 for m in muon)
      jet.hard   pt > ptMin

    Plots
      r/lead   jet[0].pt: 10 bins from 0 to 100   without jet.hard
      r/muons  count(muon): a bin for each value

    Variations
      jes_up replaces Jet.pt
          recomputes jet, r/lead

    Branches read
      Jet_eta
      Jet_phi
      Jet_pt
      Muon_eta
      Muon_phi
      Muon_tightId
      those matching HLT_IsoMu2?
    "
  `);
});

test("fails on a faulty analysis", async () => {
  expect(await selgen(folder, "explain", "bad.sel")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("bad.sel:1:16: error"),
  });
});
