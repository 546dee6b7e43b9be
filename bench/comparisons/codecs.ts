import { checkAgreement } from "../agreement.js";
import { queryFile, type Settings, TYPICAL_QUERY, type Verdict, withoutTarget } from "../comparison.js";
import { printTable } from "../figures.js";
import { fastest, selgen } from "../processes.js";
import { sample } from "../samples.js";

export async function codecs({ events, repeats }: Settings): Promise<Verdict[]> {
  const rows = [];
  for (const codec of ["zlib", "lzma", "zstd"] as const) {
    const file = await sample(codec, events);
    const trials = ["system", "bundled"].map((codecs) => selgen(queryFile(TYPICAL_QUERY), file, { codecs }));
    const [system, bundled] = fastest(trials, repeats);
    checkAgreement(`The system's and the bundled ${codec}`, system.histograms.nominal, bundled.histograms.nominal);
    rows.push({ codec, system: system.seconds, bundled: bundled.seconds, ratio: bundled.seconds / system.seconds });
  }
  printTable(`Seconds for query ${TYPICAL_QUERY} by decoder, one thread`, rows);
  return rows.map(({ codec, ratio }) => withoutTarget(`Faster with the system's decoder, ${codec}`, ratio));
}
