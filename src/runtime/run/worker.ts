import type { Analysis } from "../analysis.js";
import { OpenFiles } from "./open-files.js";
import type { Unit } from "./run-plan.js";
import { Stream } from "./stream.js";
import { replyFor, type WorkerData, type WorkerReply } from "./worker-messages.js";

let stream: Stream;

export async function start({ module, outline, settings }: WorkerData): Promise<void> {
  const { analysis }: { analysis: Analysis } = await import(module);
  if (JSON.stringify(analysis.outline) !== outline) throw new Error(`${module} is not the analysis that is running`);
  stream = new Stream(analysis, settings, new OpenFiles());
}

export default function runUnit(unit: Unit): Promise<WorkerReply> {
  return stream.run(unit).then((result) => ({ result }), replyFor);
}
