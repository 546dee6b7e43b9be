import { checkAgreement } from "../agreement.js";
import { atLeast, QUERIES, queryFile, type Settings, type Verdict, withoutTarget } from "../comparison.js";
import { WARM_UP_EVENTS } from "../contenders/outcome.js";
import { geometricMean, printTable } from "../figures.js";
import { contender, fastest, selgen } from "../processes.js";
import { duckDbSample, sample } from "../samples.js";

/** Each side might favour the file that it wrote itself, so both are measured. */
export async function againstDuckDb({ events, repeats }: Settings): Promise<Verdict[]> {
  const warmUpFile = await sample("parquet", WARM_UP_EVENTS);
  const files = { selgen: await sample("parquet", events), DuckDB: await duckDbSample(events) };
  return Object.entries(files).flatMap(([writer, file]) => {
    const rows = QUERIES.map((query) => {
      const duckDb = contender("duckdb", [String(query), file, warmUpFile]);
      const [ours, theirs] = fastest([selgen(queryFile(query), file), duckDb], repeats);
      checkAgreement(`Query ${query}: selgen and DuckDB`, ours.histograms.nominal, theirs.histograms.nominal);
      return {
        query: String(query),
        selgen: ours.seconds,
        DuckDB: theirs.seconds,
        ratio: theirs.seconds / ours.seconds,
      };
    });
    printTable(`Seconds on Parquet written by ${writer}, one thread`, rows);
    const ratios = rows.map(({ ratio }) => ratio);
    return [
      withoutTarget(`Faster than DuckDB on ${writer}'s Parquet, geometric mean`, geometricMean(ratios)),
      atLeast(`Faster than DuckDB on ${writer}'s Parquet, worst query`, Math.min(...ratios), 1),
    ];
  });
}
