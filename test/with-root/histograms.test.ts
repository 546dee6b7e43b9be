import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Random, repeat } from "../../src/toy/random.js";
import { writeEvents } from "../support/events.js";
import { projectFolders, selgen } from "../support/project.js";
import { hasRoot, macro, rootProgram } from "./root.js";

const project = projectFolders();

const ANALYSIS = String.raw`
weight generator: genWeight
region r {
  plot regular "Δφ(μ, \tau_h) ≥ 2": MET_pt bins 4 from 10 to 90
  plot variable: Jet_pt bins [10, 20, 50, 80]
  plot map: MET_pt bins 4 from 10 to 90, Jet_pt bins [10, 20, 50, 80]
  profile mean: MET_pt over count(Jet) bins 3 from 1 to 4
  plot modes: mode bins each
  plot modesAcross: mode bins each, MET_pt bins 4 from 10 to 90
  plot modesUp: MET_pt bins 4 from 10 to 90, mode bins each
  profile meanByMode: MET_pt over mode bins each
  efficiency turnOn: count(Jet) > 1 over MET_pt bins 4 from 10 to 90
  efficiency shareByMode: count(Jet) > 1 over mode bins each
}`;

function toyEvents(count: number, modes: number[]) {
  const random = new Random(count, "events");
  return {
    "genWeight:float32": repeat(count, () => random.uniform(-0.5, 2)),
    "MET_pt:float32": repeat(count, () => random.uniform(0, 100)),
    "mode:int32": repeat(count, () => modes[Math.floor(random.uniform(0, modes.length))]),
    "Jet_pt:float32[nJet]": repeat(count, () => repeat(Math.floor(random.uniform(0, 5)), () => random.uniform(0, 100))),
  };
}

describe.skipIf(!hasRoot)("histograms.root, in ROOT", () => {
  let folder: string;

  async function run(output: string, ...inputs: string[]) {
    const { status, stderr } = await selgen(folder, "run", "a.sel", ...inputs, "-o", output, "--no-report");
    expect(status, stderr).toBe(0);
  }

  /** Rounded, as the order of the additions differs. */
  function bins(path: string, directory = "input/nominal/r") {
    const lines = [...macro(folder, "listBins", path, directory).matchAll(/^bin (\S+) (\S+) (\S+)$/gm)];
    expect(lines.length).toBeGreaterThan(50);
    return Object.fromEntries(lines.map(([, key, ...sums]) => [key, sums.map((sum) => Number(sum).toPrecision(8))]));
  }

  beforeAll(async () => {
    folder = project({ "a.sel": ANALYSIS });
    // As many categories in each file, so that only their labels tell the axes apart.
    const samples = { one: toyEvents(500, [0, 2, 10]), two: toyEvents(700, [1, 2, 11]), none: toyEvents(0, []) };
    for (const [name, events] of Object.entries(samples)) {
      await writeEvents(join(folder, `${name}.root`), events);
      await run(name, `${name}.root`);
    }
    await run("both", "one.root", "two.root");
  });

  test("has the contents, errors and entries of histograms that ROOT fills itself", () => {
    macro(folder, "fillByHand", "one.root", "by-hand.root");
    expect(bins("one/histograms.root")).toEqual(bins("by-hand.root", ""));
  });

  test.each(["one two", "none two one", "two none one"])("hadd of the runs %s equals one run", (runs) => {
    rootProgram(folder, "hadd", "-f", "sum.root", ...runs.split(" ").map((name) => `${name}/histograms.root`));
    expect(bins("sum.root")).toEqual(bins("both/histograms.root"));
  });

  test("has titles that ROOT can draw", () => {
    macro(folder, "drawSvg", "one/histograms.root", "input/nominal/r/regular", "plot.svg");
    const svg = readFileSync(join(folder, "plot.svg"), "utf8");
    const text = [...svg.matchAll(/<text[^>]*>([^<]*)</g)]
      .map(([, content]) => content.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))))
      .join("");
    for (const sign of [/Δ/, /[φϕ]/, /μ/, /τ/, /≥/]) expect(text).toMatch(sign);
    expect(text).not.toMatch(/[#\\_]/);
  });
});
