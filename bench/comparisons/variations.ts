import { writeFileSync } from "node:fs";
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
  pileupChoice: ['"up"', '"down"'],
  leptonChoice: ['"up"', '"down"'],
  scaleWeight: [0, 1, 3, 5, 7, 8].map((member) => `LHEScaleWeight[${member}]`),
  pdfWeight: Array.from({ length: 10 }, (_, member) => `LHEPdfWeight[${member + 1}]`),
};

/** Each separate run is an analysis of its own, so that it reads and computes only what its variation needs. */
export async function variations({ events, repeats }: Settings): Promise<Verdict[]> {
  const file = await sample("topPair", topPairEvents(events));
  const cases = Object.entries(SHIFTS).flatMap(([define, values]) =>
    values.map((value, i) => ({ name: `${define}_case${i}`, override: `define ${define} = ${value}` })),
  );
  const separate = [{ name: "nominal", override: "" }, ...cases];
  const analyses = [
    extendedAnalysis("varied", Object.entries(SHIFTS).map(varyStatement).join("\n")),
    ...separate.map(({ name, override }) => extendedAnalysis(name, override)),
  ];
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

function extendedAnalysis(name: string, statements: string): string {
  const path = scratchFile(`${name}.sel`);
  writeFileSync(path, `include "${NOMINAL}"\n${statements}\n`);
  return path;
}
