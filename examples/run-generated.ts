// Runs generated modules from a program, and scans a param: npx tsx examples/run-generated.ts FILE.root...
import { run } from "selgen";
import { analysis } from "../generated/zmumu/index.js";

const files = process.argv.slice(2);
if (files.length === 0) {
  console.error("usage: npx tsx examples/run-generated.ts FILE.root...");
  process.exit(2);
}

for (const minPt of [20, 30, 40]) {
  const results = await run(analysis, { files, params: { minPt } });
  // The names are types: a misspelt region, histogram or param does not compile.
  const rows = results.datasets.input.variations.nominal.cutflows.dimuon;
  console.log(`muon pT > ${minPt} GeV: ${rows[rows.length - 1].events} of ${rows[0].events} events have a Z`);
}
