import { packageFile } from "../../src/io/package-files.js";
import { checkAgreement } from "../agreement.js";
import { atLeast, QUERIES, queryFile, type Settings, TYPICAL_QUERY, type Verdict } from "../comparison.js";
import { printTable, sum } from "../figures.js";
import { fastest, selgen } from "../processes.js";
import { sample, topExampleEvents } from "../samples.js";

interface Timing extends Record<string, string | number> {
  readonly work: string;
  readonly one: number;
  readonly two: number;
  readonly ratio: number;
}

/** The time with two threads includes starting the second. */
export async function threads({ events, repeats }: Settings): Promise<Verdict[]> {
  const time = (work: string, analysis: string, file: string): Timing => {
    const [one, two] = fastest([selgen(analysis, file), selgen(analysis, file, { threads: 2 })], repeats);
    checkAgreement(`${work}: one thread and two`, one.histograms.nominal, two.histograms.nominal);
    return { work, one: one.seconds, two: two.seconds, ratio: one.seconds / two.seconds };
  };
  const zlib = await sample("zlib", events);
  const queries = QUERIES.map((query) => time(`query ${query}, zlib`, queryFile(query), zlib));
  const longRuns = [
    time(`query ${TYPICAL_QUERY}, LZMA`, queryFile(TYPICAL_QUERY), await sample("lzma", events)),
    time(
      "top example",
      packageFile("examples", "top", "top.sel"),
      await sample("fewTopPairs", topExampleEvents(events)),
    ),
  ];
  printTable("Seconds by threads", [...queries, ...longRuns]);
  const overall = sum(queries.map(({ one }) => one)) / sum(queries.map(({ two }) => two));
  return [
    atLeast("Two threads over one, the eight queries on zlib", overall, 1.7),
    ...longRuns.map(({ work, ratio }) => atLeast(`Two threads over one, ${work}`, ratio, 1.7)),
  ];
}
