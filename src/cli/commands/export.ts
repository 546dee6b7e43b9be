import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { TREATMENTS, type Treatment } from "../../results/export/nuisances.js";
import { printWarning as warn } from "../diagnostics.js";
import { repeated } from "../options.js";

interface Options {
  to: "combine" | "pyhf";
  output?: string;
  histogram?: string[];
  signal?: string[];
  treat?: Map<string, Treatment>;
  mcStats: boolean;
  asimov?: boolean;
  fold?: boolean;
}

export function register(program: Command): void {
  program
    .command("export")
    .description("write the input of a statistical fit")
    .argument("<results>", "a results folder")
    .addOption(new Option("--to <format>", "the fitting tool").choices(["combine", "pyhf"]).makeOptionMandatory())
    .option("-o, --output <dir>", "where to write (default: <results>/<format>)")
    .option("--histogram <key>", "fit this histogram as a channel; may be repeated", repeated)
    .option("--signal <process>", "take this dataset or group as the signal; may be repeated", repeated)
    .option("--treat <source=how>", `how a \`vary\` becomes nuisances: ${TREATMENTS.join(", ")}`, addTreatment)
    .option("--no-mc-stats", "leave out the statistical uncertainty of the simulation")
    .option("--asimov", "observe the background prediction in place of the data")
    .option("--fold", "add underflow and overflow to the outer bins")
    .action(exportResults);
}

async function exportResults(location: string, options: Options): Promise<void> {
  const { writeFolderAside } = await import("../../io/write-aside.js");
  const { readResults, resultsFolder } = await import("../../results/read.js");
  const { buildModel } = await import("../../results/export/model.js");
  const { writeCombine } = await import("../../results/export/combine.js");
  const { writePyhf } = await import("../../results/export/pyhf.js");
  const model = buildModel(await readResults(location), {
    histograms: options.histogram ?? [],
    signals: options.signal ?? [],
    treatments: options.treat ?? new Map(),
    mcStats: options.mcStats,
    asimov: options.asimov === true,
    fold: options.fold === true,
    warn,
  });
  const folder = options.output ?? join(resultsFolder(location), options.to);
  const write = options.to === "combine" ? writeCombine : writePyhf;
  const files = await writeFolderAside(folder, (staging) => write(model, staging), { keep: () => true, warn });
  for (const file of files) console.log(join(folder, file));
}

function addTreatment(text: string, earlier: ReadonlyMap<string, Treatment> = new Map()): Map<string, Treatment> {
  const treatment = TREATMENTS.find((name) => text.endsWith(`=${name}`));
  if (treatment === undefined) throw new InvalidArgumentError(`Expected SOURCE=${TREATMENTS.join("|")}.`);
  return new Map(earlier).set(text.slice(0, text.lastIndexOf("=")), treatment);
}
