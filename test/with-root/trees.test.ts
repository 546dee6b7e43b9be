import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { everyType, jetEvents } from "../io/writing/sample-table.js";
import { writeEvents } from "../support/events.js";
import { projectFolders, selgen } from "../support/project.js";
import { readEvents } from "../support/read-events.js";
import { hasRoot, macro, rootProgram } from "./root.js";

const project = projectFolders();

const CODECS = ["zlib", "lzma", "lz4", "zstd"] as const;

describe.skipIf(!hasRoot)("trees, through ROOT", () => {
  test("every type comes back from RDataFrame's TTrees and RNTuples, in every codec", async () => {
    const folder = project();
    // Repeated, as ROOT does not compress what is short.
    const table = Object.entries(everyType).map(([key, values]) => [key, Array(300).fill(values).flat()]);
    const ours = await readEvents(await writeEvents(join(folder, "ours.root"), Object.fromEntries(table)));
    macro(folder, "snapshots", "ours.root");
    for (const name of CODECS.flatMap((codec) => [`ttree-${codec}.root`, `rntuple-${codec}.root`])) {
      expect(await readEvents(join(folder, name)), name).toEqual(ours);
    }
  });

  test.each([
    ["copying baskets", "-ff"],
    ["rewriting every entry", "-O"],
  ])("hadd joins trees of every codec, and empty ones, by %s", async (_, flag) => {
    const folder = project();
    const parts = [0, 3, 2000, 0, 1500, 700, 900];
    const files = await Promise.all(
      parts.map((count, index) =>
        writeEvents(join(folder, `${index}.root`), jetEvents(count), {
          compression: flag === "-O" ? CODECS[index % CODECS.length] : "zlib",
          clusterSize: 600,
          basketSize: 2000,
        }),
      ),
    );
    rootProgram(folder, "hadd", flag, "joined.root", ...files);
    const tables = await Promise.all(files.map((file) => readEvents(file)));
    const expected = Object.keys(tables[0]).map((name) => [name, tables.flatMap((table) => table[name])]);
    expect(await readEvents(join(folder, "joined.root"))).toEqual(Object.fromEntries(expected));
  });

  test("skims joined by hadd are not normalised by the weight sum of one of them", async () => {
    const folder = project({
      "skim.sel": "weight generator: genWeight\nregion r { cut x > 1; save kept { x, genWeight } }",
      "a.sel":
        'luminosity 1\ndataset d { files "joined.root"; xsec 1 }\nweight generator: genWeight\nregion r { cut x > 2 }',
    });
    const events = { "x:int32": [1, 2, 3], "genWeight:float32": [1, 1, 1] };
    await writeEvents(join(folder, "a.root"), events);
    await writeEvents(join(folder, "b.root"), { ...events, "x:int32": [0, 0, 5] });
    await selgen(folder, "run", "skim.sel", "a.root", "b.root", "-o", ".", "--no-report");
    rootProgram(folder, "hadd", "joined.root", "skims/kept/input/00001-a.root", "skims/kept/input/00002-b.root");
    const { status, stderr } = await selgen(folder, "run", "a.sel", "--no-report");
    expect([status, stderr]).toEqual([1, expect.stringContaining("sumw N")]);
  });
});
