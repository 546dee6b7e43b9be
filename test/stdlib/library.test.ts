import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { packageFile } from "../../src/io/package-files.js";
import { checkProject } from "../../src/project/check-project.js";
import { nominalOf, total, toyFile, valuesOf } from "../examples/support.js";
import { writeEvents } from "../support/events.js";
import { projectFolders } from "../support/project.js";
import { eventFile, hasShared } from "../support/shared.js";

const folder = projectFolders();
const topPair = await toyFile(folder(), "topPair", 1500);
const saved = (text: string) => join(folder({ "a.sel": text }), "a.sel");
const libraryText = ["cms", "top"].map((name) => readFileSync(packageFile("stdlib", `${name}.sel`), "utf8")).join("\n");
const declared = (kinds: string) =>
  [...libraryText.matchAll(new RegExp(`^(?:${kinds}) (\\w+)`, "gm"))].map((m) => m[1]);

/** The number of events in which each condition holds. */
async function counts(file: string, conditions: Record<string, string>, preamble = "") {
  const regions = Object.entries(conditions).map(([name, condition]) => `region ${name} { cut holds: ${condition} }`);
  const { cutflows } = await nominalOf(saved(['include "selgen:top"', preamble, ...regions].join("\n")), file);
  return Object.fromEntries(Object.keys(conditions).map((name) => [name, cutflows[name][1].events]));
}

it("compiles every object and hypothesis against the built-in schema", async () => {
  const regions = declared("object|hypothesis").map((name) => `region ${name} { require ${name} }`);
  const { diagnostics } = await checkProject(saved(['include "selgen:top"', ...regions].join("\n")), {});
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
});

it("has every param, object, hypothesis and define in the manual", () => {
  const manual = readFileSync(packageFile("docs", "library.md"), "utf8");
  expect(declared("param|object|hypothesis|define").filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

describe("selgen:cms", () => {
  it("lets a user's declaration replace its own, with all that depends on it", async () => {
    const conditions = { muons: "count(muon) > 0", pairs: "count(muTauPair) > 0", jets: "count(jet) >= 4" };
    const usual = await counts(topPair, conditions);
    const replaced = await counts(topPair, conditions, "object muon from Muon { cut pt > 5000 }");
    expect([usual.muons > 100, usual.pairs > 0]).toEqual([true, true]);
    expect(replaced).toMatchObject({ muons: 0, pairs: 0 });
    // Muons are no longer removed from the jets.
    expect(replaced.jets).toBeGreaterThan(usual.jets);
  });

  it("pairs taus with opposite charges, and selects leptons inside the generator's phase space", async () => {
    const found = await counts(await toyFile(folder(), "drellYan", 6000), {
      elecTau: "count(elecTauPair) > 0",
      diTau: "count(diTauPair) > 0",
      sameSign: "any(p.leg1.charge == p.leg2.charge for p in diTauPair)",
      leptons: "count(lepton) > 0",
      inside: "count(lepton) > 0 and inPhaseSpace",
      triggered: 'fired("HLT_Ele32_WPTight_Gsf") and count(electron) == 2',
      matched: "count(electron) == 2 and any(matchesTrigger(e, electronTrigger, 32) for e in electron)",
    });
    expect([found.elecTau > 5, found.diTau > 10, found.sameSign]).toEqual([true, true, 0]);
    expect(found.inside / found.leptons).toBeGreaterThan(0.98);
    expect(found.matched / found.triggered).toBeCloseTo(1, 1);
  });
});

describe("selgen:top", () => {
  const chain = {
    whole: "count(genTop) == 2 and count(genW) == 2 and count(genB) == 2 and count(genWProduct) == 4",
    oneChannel: "isHadronic + isSemileptonic + isDileptonic == 1",
    semileptonic: "isSemileptonic",
    flavoured: "genLeptonFlavour in [11, 13, 15]",
    leptonicTop: "any(abs((b + genTopLepton[0] + genTopNeutrino[0]).mass - 172.5) < 25 for b in genBLep)",
    hadronicTop: "any(abs((b + sum(genLightQuark)).mass - 172.5) < 25 for b in genBHad)",
  };

  it("finds the whole decay chain of toy top pairs", async () => {
    const { semileptonic, ...found } = await counts(topPair, chain);
    expect(semileptonic / 1500).toBeCloseTo(4 / 9, 1);
    const each = { flavoured: semileptonic, leptonicTop: semileptonic, hadronicTop: semileptonic };
    expect(found).toEqual({ whole: 1500, oneChannel: 1500, ...each });
  });

  it.skipIf(!hasShared)("does so in CMS simulation", async () => {
    const found = await counts(eventFile("nano_tt_v15.root"), chain);
    expect(found).toMatchObject({ whole: 200, oneChannel: 200, flavoured: found.semileptonic });
    expect(Math.min(found.leptonicTop, found.hadronicTop)).toBeGreaterThanOrEqual(0.9 * found.semileptonic);
  });

  // Despite its name, this file holds W + jets.
  it.skipIf(!hasShared)("ignores W bosons that come from no top", async () => {
    const conditions = {
      anyW: "any(abs(p.pdgId) == 24 for p in GenPart)",
      taken: "count(genW) + count(genWProduct) > 0",
    };
    const found = await counts(eventFile("nanoAOD_2015_CMS_Open_Data_ttbar.root"), conditions);
    expect([found.anyW > 190, found.taken]).toEqual([true, 0]);
  });

  it("survives a mother index that goes in a circle", async () => {
    const field = (name: string, values: number[], type = "int32") => [`GenPart_${name}:${type}[nGenPart]`, [values]];
    const table = Object.fromEntries([
      field("genPartIdxMother", [1, 0, 1]),
      field("pdgId", [24, 24, 13]),
      field("statusFlags", [8192, 8192, 8192]),
    ]);
    const file = await writeEvents(join(folder(), "circle.root"), table);
    expect(await counts(file, { none: "count(genW) == 0" })).toEqual({ none: 1 });
  });

  it("fits the true assignment with a flat probability, and holds the constraints", async () => {
    const text = `include "selgen:top"
      object topJet from jet { cut any(isNear(this, q) for q in union(genB, genLightQuark)) }
      region fitted {
        require topMatchDeltaR
        require topFit
        cut correct: isCorrect(topFit)
        plot probability: topFit.kin.probability bins 2 from 0.02 to 1
        plot wMass: (topFit.kin.q1 + topFit.kin.q2).mass bins 1 from 80.39 to 80.41
        plot topMass: (topFit.kin.l + topFit.kin.nu + topFit.kin.bLep).mass bins 1 from 172.49 to 172.51
      }`;
    const { histograms } = await nominalOf(saved(text), await toyFile(folder(), "topPair", 5000));
    const [, low, high] = valuesOf(histograms["fitted/probability"]);
    expect(Math.abs(high / (low + high) - 0.5)).toBeLessThan(0.15);
    for (const key of ["fitted/wMass", "fitted/topMass"]) {
      expect(valuesOf(histograms[key])).toEqual([0, total(histograms["fitted/probability"]), 0]);
    }
  });
});
