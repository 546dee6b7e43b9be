import { mkdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { Argument, Command } from "commander";
import { positiveInteger } from "../src/cli/options.js";
import type { Comparison, Settings, Verdict } from "./comparison.js";
import { codecs } from "./comparisons/codecs.js";
import { againstDuckDb } from "./comparisons/duckdb.js";
import { examples } from "./comparisons/examples.js";
import { formats } from "./comparisons/formats.js";
import { againstInflating } from "./comparisons/inflate.js";
import { againstRDataFrame } from "./comparisons/rdataframe.js";
import { scaling } from "./comparisons/scaling.js";
import { startUp } from "./comparisons/start-up.js";
import { threads } from "./comparisons/threads.js";
import { againstUproot } from "./comparisons/uproot.js";
import { variations } from "./comparisons/variations.js";
import { watch } from "./comparisons/watch.js";
import { printTable } from "./figures.js";
import { scratchFile } from "./folders.js";

const COMPARISONS: Record<string, Comparison> = {
  uproot: againstUproot,
  rdataframe: againstRDataFrame,
  inflate: againstInflating,
  duckdb: againstDuckDb,
  threads,
  variations,
  scaling,
  "start-up": startUp,
  watch,
  formats,
  codecs,
  examples,
};

async function bench(chosen: readonly string[], settings: Settings): Promise<void> {
  rmSync(scratchFile(), { recursive: true, force: true });
  mkdirSync(scratchFile(), { recursive: true });
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version} on ${process.platform}`);
  console.log(`${settings.events} toy events, best of ${settings.repeats}`);
  const verdicts: Verdict[] = [];
  for (const name of chosen.length > 0 ? chosen : Object.keys(COMPARISONS)) {
    verdicts.push(...(await COMPARISONS[name](settings)));
  }
  printTable(
    "Summary",
    verdicts.map(({ what, measured, target }) => ({
      comparison: what,
      measured,
      target: target?.text ?? "",
      "": !target ? "" : target.met ? "met" : "MISSED",
    })),
  );
}

await new Command("npm run bench --")
  .description("Measures the built package on toy events. It fails if contenders disagree, not if a target is missed.")
  .addArgument(new Argument("[comparisons...]", "those to run (default: all)").choices(Object.keys(COMPARISONS)))
  .option("--events <n>", "events in the sample", positiveInteger, 4_000_000)
  .option("--repeats <n>", "times to run each contender", positiveInteger, 3)
  .action(bench)
  .parseAsync();
