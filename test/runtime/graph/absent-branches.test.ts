import { join } from "node:path";
import { expect, test } from "vitest";
import { writeEvents } from "../../support/events.js";
import { projectFolders, selgen } from "../../support/project.js";

const project = projectFolders();

test("a file that lacks hundreds of branches gets a short error that names the first", async () => {
  const folder = project({ "a.sel": "region r { save kept { run, HLT } }" });
  const paths = Array.from({ length: 300 }, (_, index) => [`HLT_Path${index}:bool`, [true]]);
  await writeEvents(join(folder, "new.root"), { "run:uint32": [1], ...Object.fromEntries(paths) });
  await writeEvents(join(folder, "old.root"), { "run:uint32": [1] });
  const { status, stderr } = await selgen(folder, "run", "a.sel", "new.root", "old.root", "--no-report");
  expect(status).toBe(1);
  expect(stderr).toMatch(/old\.root: there is no branch HLT_Path0 or HLT_Path1 .*, nor 290 others/);
});
