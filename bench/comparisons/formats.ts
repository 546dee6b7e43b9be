import { statSync } from "node:fs";
import { checkAgreement } from "../agreement.js";
import { QUERIES, queryFile, type Settings, type Verdict, withoutTarget } from "../comparison.js";
import { geometricMean, printTable } from "../figures.js";
import { fastest, selgen } from "../processes.js";
import { sample } from "../samples.js";

const FORMATS = ["zlib", "lzma", "zstd", "parquet"] as const;

export async function formats({ events, repeats }: Settings): Promise<Verdict[]> {
  const files: string[] = [];
  for (const format of FORMATS) files.push(await sample(format, events));
  const byFormat = (values: readonly number[]): Record<string, number> =>
    Object.fromEntries(FORMATS.map((format, i) => [format, values[i]]));
  const rates = QUERIES.map((query) => {
    const outcomes = fastest(
      files.map((file) => selgen(queryFile(query), file)),
      repeats,
    );
    for (const [i, { histograms }] of outcomes.entries()) {
      checkAgreement(`Query ${query}: zlib and ${FORMATS[i]}`, outcomes[0].histograms.nominal, histograms.nominal);
    }
    return outcomes.map(({ seconds }) => events / seconds / 1e6);
  });
  const rows = rates.map((ofQuery, i) => ({ query: String(QUERIES[i]), ...byFormat(ofQuery) }));
  printTable("Million events a second, one thread", rows);
  printTable("File sizes in MB", [byFormat(files.map((file) => statSync(file).size / 1e6))]);
  return FORMATS.map((format, i) =>
    withoutTarget(`Rate on ${format}, geometric mean`, geometricMean(rates.map((ofQuery) => ofQuery[i])), "MHz"),
  );
}
