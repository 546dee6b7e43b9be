// Writes the toy samples that the examples run on into toy/, unless they are there: npx tsx examples/toy.ts
import { existsSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { type ToyProcess, writeToySample } from "../src/toy/toy-sample.js";

/** 1000 events of toy data stand for 1/pb, which start/start.sel relies on. */
const samples: [process: ToyProcess, events: number][] = [
  ["data", 80_000],
  ["drellYan", 60_000],
  ["topPair", 25_000],
  ["wJets", 10_000],
  ["qcd", 10_000],
  ["signal", 3000],
  ["gluinoPair", 2000],
  ["exclusive", 3000],
];

for (const [name, events] of samples) {
  const path = fileURLToPath(new URL(`../toy/${name}.root`, import.meta.url));
  if (existsSync(path)) continue;
  console.error(`Writing ${events} toy events to ${relative(".", path)}`);
  await writeToySample(path, { process: name, events });
}
