import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { initProject } from "../../src/init/init-project.js";
import { buildAnalysis } from "../../src/project/build.js";
import { runAnalysis } from "../../src/project/run-analysis.js";
import { flatBins } from "../../src/results/bins.js";
import { writeEvents } from "../support/events.js";
import { filesBeneath, projectFolders, selgen } from "../support/project.js";
import { eventFile, hasShared } from "../support/shared.js";

const newFolder = projectFolders();

/** Starts a project, and runs it. It must give no warning. */
async function started(input: string, tree?: string) {
  const folder = join(newFolder(), "my project");
  await initProject(folder, { input, tree });
  const path = join(folder, "analysis.sel");
  const { built, diagnostics } = await buildAnalysis(path);
  if (!built || diagnostics.length > 0) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  const { results } = await runAnalysis(built.analysis, { threads: 1 });
  const { isData, variations } = results.datasets.sample;
  const inRange = (key: string) =>
    flatBins(variations.nominal.histograms[key].storage.values)
      .slice(1, -1)
      .some((value) => value > 0);
  return { text: readFileSync(path, "utf8"), outline: results.outline, isData, inRange };
}

test("without input, it runs at once on toy events", async () => {
  const folder = newFolder();
  expect(await selgen(folder, "init", "first")).toMatchObject({ status: 0, stderr: "" });
  const ran = await selgen(join(folder, "first"), "run", "analysis.sel");
  expect(ran).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("Toy data") });
  expect(readFileSync(join(folder, "first/results/first/plots/twoOrMore/mass.svg"), "utf8")).toContain("Toy events");
});

test("a relative input is found from the project, and odd names in a flat ntuple are quoted", async () => {
  const folder = newFolder();
  await writeEvents(
    join(folder, "my data.root"),
    { "jet-pt:float32": [1.5, 20, 30, 44], "if:int32": [1, 2, 2, 3], "ok:bool": [true, false, true, true] },
    { tree: "t" },
  );
  await selgen(folder, "init", "in", "--input", "my data.root", "--tree", "t");
  expect(await selgen(folder, "run", "in/analysis.sel", "--no-report", "-o", "out")).toMatchObject({
    status: 0,
    stderr: "",
  });
  const { outline } = JSON.parse(readFileSync(join(folder, "out/results.json"), "utf8"));
  expect(outline.histograms).toHaveLength(3);
});

test("it never replaces a file", async () => {
  const input = await writeEvents(join(newFolder(), "a.root"), { "x:float32": [1, 2] });
  const folder = newFolder({ "README.md": "mine" });
  expect(await initProject(folder, { input })).toEqual(["analysis.sel", ".gitignore"]);
  await expect(initProject(folder, {})).rejects.toThrow("analysis.sel exists already");
  expect(filesBeneath(folder)).toEqual([".gitignore", "README.md", "analysis.sel"]);
  expect(readFileSync(join(folder, "README.md"), "utf8")).toBe("mine");
});

test("an unreadable input leaves nothing behind", async () => {
  const folder = newFolder({ "bad.root": "not events" });
  await expect(initProject(join(folder, "new"), { input: join(folder, "bad.root") })).rejects.toThrow("bad.root");
  expect(existsSync(join(folder, "new"))).toBe(false);
});

describe.skipIf(!hasShared)("on public files", () => {
  test.each([
    ["Run2012B_SingleMu_1000.root", "object muon from Muon", true],
    ["nano_dy.parquet", "weight generator: genWeight", false],
    ["data_D.4lep.root", "define pt = pt / 1000", true],
    ["uproot-issue513.root", "object jet from Jet", false],
    ["uproot-HZZ-zlib.root", "a.Charge != b.Charge", false],
    ["TNtuple.root", "plot y: y bins", false],
  ])("%s gives an analysis whose plots are filled", async (file, line, expectsData) => {
    const { text, outline, isData, inRange } = await started(eventFile(file));
    expect(text).toContain(line);
    expect(isData).toBe(expectsData);
    expect(outline.histograms.filter(({ key }) => !inRange(key))).toEqual([]);
  });
});
