import { delimiter, join } from "node:path";
import { packageFile } from "../../src/io/package-files.js";
import { checkAgreement } from "../agreement.js";
import { QUERIES, queryFile, type Settings, type Verdict, withoutTarget } from "../comparison.js";
import { WARM_UP_EVENTS } from "../contenders/outcome.js";
import { geometricMean, printTable } from "../figures.js";
import { scratchFile } from "../folders.js";
import { execute, fastest, selgen, type Trial } from "../processes.js";
import { sample } from "../samples.js";

const WHAT = "Faster than RDataFrame";

export async function againstRDataFrame({ events, repeats }: Settings): Promise<Verdict[]> {
  const root = process.env.ROOTSYS;
  if (!root) return [{ what: WHAT, measured: "SKIPPED: ROOTSYS is not set" }];
  const env = { PATH: `${join(root, "bin")}${delimiter}${process.env.PATH}` };
  const program = compileQueries(env);
  const files = { zlib: await sample("zlib", events), LZMA: await sample("lzma", events) };
  return Object.entries(files).flatMap(([codec, file]) => {
    const rows = QUERIES.map((query) => {
      const rDataFrame: Trial = () => JSON.parse(execute(program, [String(query), file, String(WARM_UP_EVENTS)], env));
      const [ours, theirs] = fastest([selgen(queryFile(query), file), rDataFrame], repeats);
      checkAgreement(`Query ${query}: selgen and RDataFrame`, ours.histograms.nominal, theirs.histograms.nominal);
      const ratio = theirs.seconds / ours.seconds;
      return { query: String(query), selgen: ours.seconds, RDataFrame: theirs.seconds, ratio };
    });
    printTable(`Seconds on ${codec}, one thread`, rows);
    const ratios = rows.map(({ ratio }) => ratio);
    return [
      withoutTarget(`${WHAT} on ${codec}, geometric mean`, geometricMean(ratios)),
      withoutTarget(`${WHAT} on ${codec}, worst query`, Math.min(...ratios)),
    ];
  });
}

/** Builds with the compiler and flags that this ROOT names, and gives the program's path. */
function compileQueries(env: NodeJS.ProcessEnv): string {
  const configured = (...options: string[]): string[] => execute("root-config", options, env).trim().split(/\s+/);
  const program = scratchFile("rdataframe");
  const source = packageFile("bench", "contenders", "rdataframe.cxx");
  const flags = [...configured("--cflags", "--libs"), "-lGenVector", `-Wl,-rpath,${configured("--libdir")}`];
  execute(configured("--cxx")[0], ["-O3", "-DNDEBUG", source, "-o", program, ...flags], env);
  return program;
}
