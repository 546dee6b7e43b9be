import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSchema } from "../../src/io/schema-file.js";
import { writeEvents } from "../support/events.js";
import { projectFolders, selgen } from "../support/project.js";

const folder = projectFolders()();
const table = { "lep_pt:float32[lep_n]": [[1], []], "MET_pt:float64": [1, 2], "weights:float32[n]": [[], []] };
const root = await writeEvents(join(folder, "a.root"), table, { runs: { "run:uint32": [1] } });
await writeEvents(join(folder, "b.parquet"), { "MET_phi:float32?": [null] });

test("lists trees, entries, collections, records and other branches", async () => {
  const { status, stdout } = await selgen(folder, "inspect", "a.root");
  expect(status).toBe(0);
  expect(stdout).toContain("a.root: TTree Events, 2 entries (other trees: Runs)\n");
  expect(stdout).toMatch(/\nbranches\n {2}lep_n +int32.*\n {2}n +int32.*\n {2}weights +float32\[\]/);
  expect(stdout).toMatch(/\ncollection lep\n {2}pt +float32.*\n\nrecord MET\n {2}pt +float64/);
});

test("shows the union of several files", async () => {
  const { stdout } = await selgen(folder, "inspect", "*.{root,parquet}");
  expect(stdout).toContain("b.parquet: Parquet, 1 entry\n2 files, 3 entries\n");
  expect(stdout).toMatch(/\nrecord MET\n {2}pt +float64.*\n {2}phi +float32\?/);
});

test("with --json prints a schema that reads back as the file's", async () => {
  const { stdout } = await selgen(folder, "inspect", "a.root", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ format: 1, entries: 2, collections: { lep: ["pt"] } });
  writeFileSync(join(folder, "schema.json"), stdout);
  expect(await readSchema(join(folder, "schema.json"))).toEqual(await readSchema(root));
});
