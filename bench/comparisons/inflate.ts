import { readSchema } from "../../src/io/schema-file.js";
import { checkProject } from "../../src/project/check-project.js";
import { atMost, QUERIES, queryFile, type Settings, type Verdict } from "../comparison.js";
import { geometricMean, printTable } from "../figures.js";
import { contender, fastest, selgen } from "../processes.js";
import { sample } from "../samples.js";

export async function againstInflating({ events, repeats }: Settings): Promise<Verdict[]> {
  const file = await sample("zlib", events);
  const rows = [];
  for (const query of QUERIES) {
    const floor = contender("inflate", [file, ...(await branchesRead(queryFile(query), file))], {
      SELGEN_CODECS: "system",
    });
    const [ours, bare] = fastest([selgen(queryFile(query), file), floor], repeats);
    rows.push({
      query: String(query),
      selgen: ours.seconds,
      inflate: bare.seconds,
      ratio: ours.seconds / bare.seconds,
    });
  }
  printTable("Seconds on zlib, against only reading and inflating", rows);
  const ratios = rows.map(({ ratio }) => ratio);
  return [
    atMost("Time over reading and inflating, geometric mean", geometricMean(ratios), 1.5),
    atMost("Time over reading and inflating, worst query", Math.max(...ratios), 1.5),
  ];
}

/** The branches that the analysis names, and the counters of the lists among them. */
async function branchesRead(analysis: string, file: string): Promise<Set<string>> {
  const { plan } = await checkProject(analysis, { input: file });
  if (!plan) throw new Error(`${analysis} does not compile`);
  const { branches } = await readSchema(file, {});
  const isList = (branch: string): boolean => branches.some(({ name, list }) => name === branch && list);
  const counters = plan.branches.filter(isList).map((branch) => `n${branch.split("_")[0]}`);
  return new Set([...plan.branches, ...counters]);
}
