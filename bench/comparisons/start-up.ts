import { mkdtempSync } from "node:fs";
import { atMost, queryFile, type Settings, TYPICAL_QUERY, type Verdict } from "../comparison.js";
import { printTable } from "../figures.js";
import { scratchFile } from "../folders.js";
import { execute, fastest, SELGEN_COMMAND, type Trial } from "../processes.js";
import { sample } from "../samples.js";

const EVENTS = 1000;
/** These runs are short and noisy, so they get more repeats than the others. */
const REPEAT_FACTOR = 4;

export async function startUp({ repeats }: Settings): Promise<Verdict[]> {
  const file = await sample("zlib", EVENTS);
  const run = [SELGEN_COMMAND, "run", queryFile(TYPICAL_QUERY), file, "--no-report", "-o", scratchFile("results")];
  const emptyCache = (): string => mkdtempSync(scratchFile("cache-"));
  const filledCache = emptyCache();
  execute(process.execPath, run, { SELGEN_CACHE: filledCache });
  const trials = [
    wholeProcess(["-e", "0"], () => ""),
    wholeProcess(run, () => filledCache),
    wholeProcess(run, emptyCache),
  ];
  const [node, compiled, fresh] = fastest(trials, REPEAT_FACTOR * repeats).map(({ seconds }) => seconds);
  printTable(`Seconds for a whole process, ${EVENTS} events`, [
    { "node -e 0": node, "compiled before": compiled, "not compiled before": fresh },
  ]);
  return [
    atMost("Start-up over node -e 0, compiled before", compiled / node, 10),
    atMost("Start-up over node -e 0, not compiled before", fresh / node, 50),
  ];
}

function wholeProcess(args: readonly string[], cacheFolder: () => string): Trial {
  return () => {
    // Loading extra certificates can double the time of a bare Node, which would flatter the ratios.
    const env = { SELGEN_CACHE: cacheFolder(), NODE_EXTRA_CA_CERTS: undefined };
    const began = performance.now();
    execute(process.execPath, args, env);
    return { seconds: (performance.now() - began) / 1000, histograms: {} };
  };
}
