import { packageFile } from "../../src/io/package-files.js";
import { type Settings, type Verdict, withoutTarget } from "../comparison.js";
import { fastest, selgen } from "../processes.js";
import { sample, topExampleEvents, topPairEvents } from "../samples.js";

/** The rates of whole analyses on one thread, for sizing larger runs. */
export async function examples({ events, repeats }: Settings): Promise<Verdict[]> {
  const samples = [
    ["zmumu.sel", "topPair", topPairEvents(events)],
    ["jet-energy.sel", "topPair", topPairEvents(events)],
    ["top/top.sel", "fewTopPairs", topExampleEvents(events)],
  ] as const;
  const verdicts = [];
  for (const [example, kind, count] of samples) {
    const [{ seconds }] = fastest([selgen(packageFile("examples", example), await sample(kind, count))], repeats);
    verdicts.push(withoutTarget(`Rate of examples/${example} on toy top pairs`, count / seconds / 1e3, "kHz"));
  }
  return verdicts;
}
