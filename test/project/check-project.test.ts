import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkProject, type ProjectOptions } from "../../src/project/check-project.js";
import { writeEvents } from "../support/events.js";
import { projectFolders } from "../support/project.js";

const project = projectFolders();

async function check(text: string, options: (folder: string) => ProjectOptions = () => ({})) {
  const folder = project({ "a.sel": text, "bad.root": "" });
  for (const name of ["a", "b", "c", "d"]) await writeEvents(join(folder, `${name}.root`), { [`${name}:int32`]: [1] });
  const checked = await checkProject(join(folder, "a.sel"), options(folder));
  return { ...checked, branches: checked.choice?.schema.branches.map(({ name }) => name) };
}

describe("the schema", () => {
  const DATASETS = 'dataset one { files "a.root", "b.root" }\ndataset two { data; files "c.root" }';

  test("of the command line's files comes first, then --input, `input` and the datasets' first files", async () => {
    const text = `input "d.root"\n${DATASETS}`;
    const named = await check(text, (folder) => ({ data: [join(folder, "[bc].root")] }));
    expect([named.branches, named.choice?.schemaOrigin]).toEqual([["b", "c"], "all-files"]);
    expect((await check(text, (folder) => ({ input: join(folder, "b.root") }))).branches).toEqual(["b"]);
    expect((await check(text)).branches).toEqual(["d"]);
    expect((await check(DATASETS)).branches).toEqual(["a", "c"]);
  });

  test("is NanoAOD's when no data is at hand, unless events are to be read", async () => {
    const text = 'dataset far { files "far/*.root" }\nplot met: MET.pt bins 2 from 0 to 9';
    const { choice, notices, diagnostics } = await check(text);
    expect([choice?.schemaOrigin, diagnostics]).toEqual(["built-in", []]);
    expect(notices).toEqual([expect.stringMatching(/dataset far: no file matches/)]);
    await expect(check(text, () => ({ datasetsToRun: [] }))).rejects.toThrow("no file matches");
  });

  test("passes over bad files only when they are to be skipped", async () => {
    const text = 'dataset one { files "bad.root", "b.root" }';
    expect((await check(text, () => ({ datasetsToRun: [], skipBadFiles: true }))).branches).toEqual(["b"]);
    await expect(check(text, () => ({ datasetsToRun: [] }))).rejects.toThrow("bad.root");
  });

  test("of data alone need not know what only simulation holds", async () => {
    const weight = "weight generator: genWeight\n";
    expect((await check(`${weight}dataset one { data; files "a.root" }`)).plan?.outline.dataOnly).toBe(true);
    expect((await check(weight, (folder) => ({ data: [join(folder, "a.root")], isData: true }))).diagnostics).toEqual(
      [],
    );
    expect((await check(weight, (folder) => ({ data: [join(folder, "a.root")] }))).diagnostics).toHaveLength(1);
  });
});

test("an `input` that cannot be read is reported at its line, and syntax errors come before bad data", async () => {
  expect((await check('input "none.root"')).diagnostics.map(({ code }) => code)).toEqual(["unreadable-file"]);
  const { diagnostics } = await check("region r { cut (a }", (folder) => ({ data: [join(folder, "bad.root")] }));
  expect(diagnostics.map(({ code }) => code)).toEqual(["unclosed-bracket"]);
});
