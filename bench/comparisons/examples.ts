import { packageFile } from "../../src/io/package-files.js";
import { type Settings, type Verdict, withoutTarget } from "../comparison.js";
import { fastest, selgen } from "../processes.js";
import { sample, topPairEvents } from "../samples.js";

const EXAMPLES = ["zmumu.sel", "jet-energy.sel", "top/top.sel"];

/** The rates of whole analyses on one thread, for sizing larger runs. */
export async function examples({ events, repeats }: Settings): Promise<Verdict[]> {
  const count = topPairEvents(events);
  const file = await sample("topPair", count);
  const trials = EXAMPLES.map((example) => selgen(packageFile("examples", example), file));
  return fastest(trials, repeats).map(({ seconds }, i) =>
    withoutTarget(`Rate of examples/${EXAMPLES[i]} on toy top pairs`, count / seconds / 1e3, "kHz"),
  );
}
