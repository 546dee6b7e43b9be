// npx tsx test/fuzz/fuzz.ts [--trials N] [--seed FIRST] [FILE...]
// Damages the given files, or else our samples. A copy that fails, crashes or hangs stays in the folder printed first.
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { SAMPLES, tryMutation, writeSample } from "./trial.js";

const { values, positionals } = parseArgs({
  options: { trials: { type: "string", default: "10000" }, seed: { type: "string", default: "0" } },
  allowPositionals: true,
});
const folder = mkdtempSync(join(tmpdir(), "selgen-fuzz-"));
console.log(`Working in ${folder}`);
const paths =
  positionals.length > 0 ? positionals : await Promise.all(SAMPLES.map((name) => writeSample(folder, name)));
const damaged = join(folder, "damaged");

for (const path of paths) {
  const sound = readFileSync(path);
  const counts = { read: 0, refused: 0, failed: 0 };
  for (let trial = 0; trial < Number(values.trials); trial++) {
    const seed = Number(values.seed) + trial;
    try {
      counts[await tryMutation(sound, seed, damaged)]++;
    } catch (error) {
      counts.failed++;
      process.exitCode = 1;
      copyFileSync(damaged, join(folder, `${seed}-${basename(path)}`));
      console.error(error);
    }
  }
  console.log(`${basename(path)}: ${counts.read} read, ${counts.refused} refused, ${counts.failed} failed`);
}
if (!process.exitCode) rmSync(folder, { recursive: true });
