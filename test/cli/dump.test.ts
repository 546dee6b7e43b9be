import { join } from "node:path";
import { expect, test } from "vitest";
import { duckdb } from "../support/duckdb.js";
import { writeEvents } from "../support/events.js";
import { projectFolders, selgen, startSelgen } from "../support/project.js";

const folder = projectFolders()();
await writeEvents(join(folder, "a.parquet"), {
  "event:uint64": [2n ** 64n - 1n, 7n],
  "Jet_pt:float32[nJet]": [[0.5, Number.NaN, Number.NEGATIVE_INFINITY], []],
  "Jet_ok:bool[nJet]": [[true, false, true], []],
  "__proto__:string?": ['"a"\n', null],
});
await duckdb(`COPY (SELECT i, [[i]] AS hits FROM range(300000) t(i)) TO '${join(folder, "long.parquet")}'`);

test("prints each event as JSON, with 64-bit integers exact", async () => {
  expect(await selgen(folder, "dump", "a.parquet")).toMatchObject({
    status: 0,
    stderr: "",
    stdout:
      '{"event":18446744073709551615,"Jet_pt":[0.5,"NaN","-Infinity"],"Jet_ok":[true,false,true],"__proto__":"\\"a\\"\\n"}\n' +
      '{"event":7,"Jet_pt":[],"Jet_ok":[],"__proto__":null}\n',
  });
});

test("takes names, collections and patterns, each branch once and in the order asked", async () => {
  const { stdout } = await selgen(
    folder,
    "dump",
    "a.parquet",
    "--branches",
    "Jet_ok, Jet",
    "--branches",
    "ev*",
    "--max-events",
    "1",
  );
  expect(Object.keys(JSON.parse(stdout))).toEqual(["Jet_ok", "Jet_pt", "event"]);
});

test.each([
  ["a.parquet", "jet_pt", "no branch is called jet_pt; did you mean Jet_pt?"],
  ["long.parquet", "i,hits", "branch hits cannot be read: it is a list of lists"],
])("refuses a branch that %s cannot give", async (file, branches, message) => {
  const outcome = await selgen(folder, "dump", file, "--branches", branches);
  expect(outcome).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(`${file}: ${message}`) });
});

test("says which branches it leaves out, and ends quietly when its reader leaves", async () => {
  const { child, ended } = startSelgen(folder, ["dump", "long.parquet"]);
  child.stdout.once("data", () => child.stdout.destroy());
  const { status, stdout, stderr } = await ended;
  expect([status, stdout.slice(0, 8)]).toEqual([0, '{"i":0}\n']);
  expect(stderr).toMatch(/^warning: \S+ hits is left out: it is a list of lists\n$/);
});
