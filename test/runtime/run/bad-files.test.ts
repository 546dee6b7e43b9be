import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { runAnalysis } from "../../../src/project/run-analysis.js";
import type { Analysis } from "../../../src/runtime/analysis.js";
import { builtAnalysis, filesBeneath, projectFolders } from "../../support/project.js";
import { failingAt, lastRow, range, writeSample } from "./samples.js";

const project = projectFolders();

describe.each([
  ["simulation", "xsec 2", undefined],
  ["simulation with a limit on events", "xsec 2", 70],
  ["data with duplicates", "data", undefined],
])("a file of %s that fails half-way", (_, setting, maxEvents) => {
  const folder = project();
  const bad = join(folder, "b.root");
  let analysis: Analysis;

  beforeAll(async () => {
    await writeSample(folder, "a.root", range(0, 20));
    await writeSample(folder, "c.root", range(40, 40));
    await writeSample(folder, "b.root", range(20, 40));
    const text = `luminosity 5; deduplicate; dataset d { ${setting}; files "*.root" }; weight generator: genWeight
      region r { cut x % 2 == 0; save kept { event } }`;
    analysis = await builtAnalysis(folder, text);
  });

  test("ends the run, or is dropped as if it had been bad from the start", async () => {
    const open = failingAt(bad, 25);
    await expect(runAnalysis(analysis, { open, maxEvents })).rejects.toThrow(`${bad}, branch x: corrupt basket`);

    const outputs = [project(), project()];
    const options = { skipBadFiles: true, maxEvents, report: false };
    const { results } = await runAnalysis(analysis, { ...options, open, output: outputs[0] });
    expect(results.datasets.d).toMatchObject({ eventsRead: 60, duplicates: 0 });
    expect(results.datasets.d.skippedFiles).toEqual([{ path: bad, reason: "branch x: corrupt basket" }]);
    expect(lastRow(results, "d")?.events).toBe(30);
    expect(results.warnings).toContain(`skipped ${bad}: branch x: corrupt basket`);

    writeFileSync(bad, "<html>Not found</html>");
    const unopened = await run(analysis, { ...options, output: outputs[1] });
    expect({ ...results.datasets.d, skippedFiles: [] }).toEqual({ ...unopened.datasets.d, skippedFiles: [] });
    const skims = outputs.map((output) => filesBeneath(join(output, "skims")));
    expect(skims[0]).toEqual(["kept/d/00001-a.root", "kept/d/00003-c.root"]);
    expect(skims[1]).toEqual(skims[0]);
  });
});

test("a failed run leaves earlier results whole, and skipping every file is an error", async () => {
  const folder = project({ "bad.root": "" });
  const files = [await writeSample(folder, "a.root", range(0, 40))];
  const analysis = await builtAnalysis(folder, "region r { cut x > 3; save kept { x } }", { data: files });
  const output = project();
  await run(analysis, { files, output, report: false });
  const contents = () => filesBeneath(output).map((name) => [name, readFileSync(join(output, name))]);
  const before = contents();
  await expect(runAnalysis(analysis, { files, output, open: failingAt(files[0], 25) })).rejects.toThrow("corrupt");
  await expect(run(analysis, { files: [join(folder, "bad.root")], output, skipBadFiles: true })).rejects.toThrow(
    /no file can be read.*bad\.root/,
  );
  expect(contents()).toEqual(before);
});
