import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { jsonChunks } from "../stored-json.js";
import type { FitModel, Sample } from "./model.js";

const WORKSPACE = "workspace.json";
const SIGNAL_STRENGTH = "mu";

type Modifier = { name: string } & (
  | { type: "normfactor"; data: null }
  | { type: "histosys"; data: { hi_data: number[]; lo_data: number[] } }
  | { type: "staterror"; data: number[] }
);

/** Writes a workspace in pyhf's schema 1.0.0, and gives its name. */
export async function writePyhf({ name, channels, mcStats }: FitModel, folder: string): Promise<string[]> {
  const workspace = {
    version: "1.0.0",
    channels: channels.map((channel) => ({
      name: channel.name,
      samples: channel.samples.map((sample) => ({
        name: sample.name,
        data: sample.values,
        modifiers: [...modifiersOf(sample), ...(mcStats ? [statError(sample, channel.name)] : [])],
      })),
    })),
    observations: channels.map((channel) => ({ name: channel.name, data: channel.observed })),
    measurements: [{ name, config: { poi: SIGNAL_STRENGTH, parameters: [] } }],
  };
  await writeFile(join(folder, WORKSPACE), jsonChunks(workspace));
  return [WORKSPACE];
}

function modifiersOf({ isSignal, shifts }: Sample): Modifier[] {
  const shapes = [...shifts].map(
    ([name, { up, down }]): Modifier => ({ name, type: "histosys", data: { hi_data: up, lo_data: down } }),
  );
  return isSignal ? [{ name: SIGNAL_STRENGTH, type: "normfactor", data: null }, ...shapes] : shapes;
}

/** Samples that give one name share a parameter per bin. */
function statError({ variances }: Sample, channel: string): Modifier {
  return { name: `staterror_${channel}`, type: "staterror", data: variances.map(Math.sqrt) };
}
