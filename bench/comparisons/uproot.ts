import { existsSync } from "node:fs";
import { packageFile } from "../../src/io/package-files.js";
import { checkAgreement } from "../agreement.js";
import { atLeast, QUERIES, queryFile, type Settings, type Verdict } from "../comparison.js";
import { geometricMean, printTable } from "../figures.js";
import { execute, fastest, selgen, type Trial } from "../processes.js";
import { sample } from "../samples.js";

const SCRIPT = packageFile("..", "shared", "peers", "adl_awkward.py");
const WHAT = "Faster than uproot + awkward";

/** awkward computes in the file's float32, so an event within its rounding of a cut may fall on the other side. */
const FLOAT32_TOLERANCE = 1e-5;

export async function againstUproot({ events, repeats }: Settings): Promise<Verdict[]> {
  const python = process.env.PEER_PYTHON;
  if (!python) return [{ what: WHAT, measured: "SKIPPED: PEER_PYTHON is not set" }];
  if (!existsSync(SCRIPT)) return [{ what: WHAT, measured: `SKIPPED: there is no ${SCRIPT}` }];
  const file = await sample("zlib", events);
  const rows = QUERIES.map((query) => {
    const [ours, theirs] = fastest([selgen(queryFile(query), file), uproot(python, file, query)], repeats);
    const [first] = Object.values(ours.histograms.nominal);
    checkAgreement(`Query ${query}: selgen and uproot`, { first }, theirs.histograms.nominal, FLOAT32_TOLERANCE);
    return { query: String(query), selgen: ours.seconds, uproot: theirs.seconds, ratio: theirs.seconds / ours.seconds };
  });
  printTable("Seconds on zlib, one thread", rows);
  const ratios = rows.map(({ ratio }) => ratio);
  return [
    atLeast(`${WHAT}, geometric mean`, geometricMean(ratios), 2.5),
    atLeast(`${WHAT}, worst query`, Math.min(...ratios), 1),
  ];
}

/** The script gives the fills of a query's first plot, and no bins. */
function uproot(python: string, file: string, query: number): Trial {
  return () => {
    const { seconds, fills }: { seconds: number; fills: number } = JSON.parse(
      execute(python, [SCRIPT, file, String(query)]),
    );
    return { seconds, histograms: { nominal: { first: { fills } } } };
  };
}
