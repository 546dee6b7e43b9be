import { run } from "selgen";
import { describe, expect, it } from "vitest";
import { analysis } from "../../generated/top/index.js";
import { projectFolders } from "../support/project.js";
import { between, efficiencyOf, lastRow, meanOf, total, toyFile, valuesOf } from "./support.js";

const folder = projectFolders();
const files = [await toyFile(folder(), "topPair", 5000)];
const results = (await run(analysis, { files, threads: 1 })).datasets.input.variations.nominal;
const { histograms } = results;

describe("the top example on toy events", () => {
  it("sees the branching fractions of the W", () => {
    const shares = valuesOf(histograms.channel).map((value) => value / total(histograms.channel));
    for (const [leptons, expected] of [4 / 9, 4 / 9, 1 / 9].entries()) expect(shares[leptons]).toBeCloseTo(expected, 1);
  });

  it.each([
    ["geometric", 0.12],
    ["maxPt", 0.3],
    ["chi2", 0.45],
    ["fit", 0.45],
    ["discriminator", 0.7],
  ] as const)("has %s find the true assignment more often than chance, which is at most 1 in 12", (name, least) => {
    expect(lastRow(results, "matched").events).toBeGreaterThan(150);
    expect(efficiencyOf(histograms[`matched/${name}`])).toBeGreaterThan(least);
  });

  it("peaks at the top mass", () => {
    const mass = histograms["selected/chi2Mass"];
    expect(between(mass, 150, 200) / total(mass)).toBeGreaterThan(0.55);
  });

  it("matches jets to quarks within the detector's resolution", () => {
    expect(meanOf(histograms["matched/matchDeltaR"])).toBeLessThan(0.14);
    expect(meanOf(histograms["matched/matchDeltaPt"])).toBeLessThan(45);
  });

  it("fits top pairs above their threshold", () => {
    const mass = histograms["fitted/pairMass"];
    expect(lastRow(results, "fitted").events).toBeGreaterThan(150);
    expect(valuesOf(mass)[0] + between(mass, 300, 340)).toBe(0);
  });
});
