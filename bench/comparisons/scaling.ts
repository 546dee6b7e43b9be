import { atMost, queryFile, type Settings, TYPICAL_QUERY, type Verdict } from "../comparison.js";
import { printTable } from "../figures.js";
import { fastest, selgen } from "../processes.js";
import { sample } from "../samples.js";

export async function scaling({ events, repeats }: Settings): Promise<Verdict[]> {
  const sizes = [Math.ceil(events / 10), events];
  const files = [await sample("zlib", sizes[0]), await sample("zlib", sizes[1])];
  return [1, 2].flatMap((threads) => {
    const trials = files.map((file) => selgen(queryFile(TYPICAL_QUERY), file, { threads }));
    const [small, large] = fastest(trials, repeats).map(({ seconds, peakBytes = Number.NaN }, i) => ({
      events: sizes[i],
      seconds,
      MB: peakBytes / 1e6,
    }));
    const setting = threads === 1 ? "one thread" : "two threads";
    printTable(`Query ${TYPICAL_QUERY} on zlib, ${setting}`, [small, large]);
    return [
      atMost(`Ten times the events, ${setting}: time`, large.seconds / small.seconds, 11),
      atMost(`Ten times the events, ${setting}: peak memory`, large.MB / small.MB, 1.2),
      atMost(`Peak memory, ${setting}`, large.MB, 500, "MB"),
    ];
  });
}
