import { readFileSync, writeFileSync } from "node:fs";
import { packageFile } from "../../src/io/package-files.js";
import { checkAgreement } from "../agreement.js";
import { atLeast, type Settings, type Verdict } from "../comparison.js";
import { printTable, sum } from "../figures.js";
import { scratchFile } from "../folders.js";
import { fastest, selgen } from "../processes.js";
import { sample, topPairEvents } from "../samples.js";

const NOMINAL = packageFile("bench", "analyses", "top-pairs.sel");

/** For each define of the analysis that is varied, its other values. The first five move objects; the rest are weights. */
const SHIFTS: Record<string, readonly string[]> = {
  barrelJetScale: ["1.02", "0.98"],
  endcapJetScale: ["1.04", "0.96"],
  muonScale: ["1.005", "0.995"],
  electronScale: ["1.01", "0.99"],
  missingScale: ["1.05", "0.95"],
  pileupWeight: ["up", "down"].map((choice) => `pileup(Pileup.nTrueInt, "${choice}")`),
  leptonWeight: ["up", "down"].map((choice) => `muonId(abs(lepton[0].eta), "${choice}")`),
  scaleWeight: [0, 1, 3, 5, 7, 8].map((member) => `LHEScaleWeight[${member}]`),
  pdfWeight: Array.from({ length: 10 }, (_, member) => `LHEPdfWeight[${member + 1}]`),
};

/** Each separate run is an analysis of its own, so that it reads and computes only what its variation needs. */
export async function variations({ events, repeats }: Settings): Promise<Verdict[]> {
  const file = await sample("topPair", topPairEvents(events));
  const text = readFileSync(NOMINAL, "utf8");
  const cases = Object.entries(SHIFTS).flatMap(([define, values]) =>
    values.map((value, i) => ({
      name: `${define}_case${i}`,
      text: text.replace(new RegExp(`^define ${define} = .*`, "m"), `define ${define} = ${value}`),
    })),
  );
  const separate = [{ name: "nominal", text }, ...cases];
  const varied = { name: "varied", text: [text, ...Object.entries(SHIFTS).map(varyStatement)].join("\n") };
  const analyses = [varied, ...separate].map(writeAnalysis);
  const [together, ...apart] = fastest(
    analyses.map((analysis) => selgen(analysis, file)),
    repeats,
  );
  for (const [i, { name }] of separate.entries()) {
    checkAgreement(`${name} and its separate run`, together.histograms[name], apart[i].histograms.nominal);
  }
  const total = sum(apart.map(({ seconds }) => seconds));
  printTable(`Seconds for ${topPairEvents(events)} toy top pairs, one thread`, [
    {
      nominal: apart[0].seconds,
      [`${apart.length} separate runs`]: total,
      "one run with variations": together.seconds,
    },
  ]);
  return [atLeast(`${cases.length} variations in one run, faster than apart`, total / together.seconds, 5)];
}

function varyStatement([define, values]: [string, readonly string[]]): string {
  return `vary ${define} { ${values.map((value, i) => `case${i}: ${define} = ${value}`).join("; ")} }`;
}

function writeAnalysis({ name, text }: { name: string; text: string }): string {
  const path = scratchFile(`${name}.sel`);
  // The scratch folder lies one level deeper than the original.
  writeFileSync(path, text.replaceAll('"../', '"../../'));
  return path;
}
