import { type Command, InvalidArgumentError } from "commander";

/** Wide enough for the rounding of sums that were added in another order. */
const DEFAULT_TOLERANCE = 1e-12;

export function register(program: Command): void {
  program
    .command("diff")
    .description("show which rows and histograms differ between two runs; exit 1 if any do")
    .argument("<first>", "a results folder")
    .argument("<second>", "another")
    .option("--tolerance <share>", "the relative difference allowed in sums of weights", share, DEFAULT_TOLERANCE)
    .action(diff);
}

async function diff(first: string, second: string, { tolerance }: { tolerance: number }): Promise<void> {
  const { readResults } = await import("../../results/read.js");
  const { diffOrigins, diffResults } = await import("../../results/diff.js");
  const { oneLine } = await import("../../results/text-table.js");
  const [a, b] = [await readResults(first), await readResults(second)];
  for (const note of diffOrigins(a, b)) console.log(oneLine(`note: ${note}`));
  const differences = diffResults(a, b, tolerance);
  for (const { place, change } of differences) console.log(oneLine(`${place}: ${change}`));
  const count = differences.length;
  console.log(count === 0 ? "All rows and histograms agree." : `${count} difference${count === 1 ? "" : "s"}.`);
  if (count > 0) process.exitCode = 1;
}

function share(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || !(value >= 0 && value < 1))
    throw new InvalidArgumentError("Expected a number from 0 to below 1.");
  return value;
}
