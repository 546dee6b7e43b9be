import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { fail, succeed, writeMeasurement } from "../jobs/support.js";
import { filesBeneath, projectFolders, selgen } from "../support/project.js";

const project = projectFolders();
const folder = project();

beforeAll(async () => {
  await writeMeasurement(folder);
  const runs = { first: ["mc-1.root"], second: ["mc-2.root"], both: ["mc-1.root", "mc-2.root"] };
  for (const [name, files] of Object.entries(runs))
    await succeed(folder, "run", "a.sel", ...files, "-o", name, "--no-report");
});

test("merged runs agree with one run over all files, and their skims hold the same events", async () => {
  await succeed(folder, "merge", "first", "second", "-o", "merged", "--no-report");
  expect(await succeed(folder, "diff", "merged", "both")).toBe("All rows and histograms agree.\n");
  expect(filesBeneath(join(folder, "merged", "skims"))).toEqual([
    "kept/input/00001-mc-1.root",
    "kept/input/00001-mc-2.root",
  ]);
});

test("overlapping runs are refused, and nothing is written", async () => {
  expect(await fail(folder, "merge", "first", "both", "-o", "twice")).toContain("their files overlap");
  expect(filesBeneath(folder).filter((file) => file.startsWith("twice"))).toEqual([]);
});

test("diff exits with 1 and names what moved", async () => {
  const { status, stdout } = await selgen(folder, "diff", "first", "both");
  expect(status).toBe(1);
  expect(stdout).toContain("input/nominal: row jets/all: events 300 -> 400");
  expect(stdout).toContain("input/scale_up: histogram jets/pt:");
});

test("export writes beside the results, and needs a known format", async () => {
  expect(await succeed(folder, "export", "both", "--to", "combine")).toBe(
    "both/combine/datacard.txt\nboth/combine/shapes.root\n",
  );
  expect(await succeed(folder, "export", "both", "--to", "pyhf", "-o", "fit")).toBe("fit/workspace.json\n");
  expect((await selgen(folder, "export", "both", "--to", "excel")).status).toBe(2);
});
