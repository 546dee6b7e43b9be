import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeEvents } from "../support/events.js";
import { projectFolders, selgen } from "../support/project.js";

const folder = projectFolders()({
  "z.sel": `param ptMin = 20
    object muon from Muon { cut hard "Hard enough": pt > ptMin }
    hypothesis z from (a, b) in muon { maximize a.pt + b.pt }
    weight generator: genWeight
    region one { require muon }
    region two from one { cut pair: count(muon) >= 2 }`,
  "shielded.sel": `object muon from Muon { cut odd: (event + 1) % 2 == 1 or pt > 0 }
    region small { cut first: run == 9; require muon }`,
  "wrong.sel": "region r { cut Muon.ptt > 1 }",
});
const HUGE = 2n ** 63n + 1n;
const events = (run: number, numbers: bigint[]) => ({
  "run:uint32": [run, run],
  "luminosityBlock:uint32": [2, 1],
  "event:uint64": numbers,
  "genWeight:float32": [0.5, 1],
  "Muon_pt:float32[nMuon]": [[10, 40, 30], [15]],
  "Muon_eta:float32[nMuon]": [[1, 0, 0], [2]],
  "Muon_phi:float32[nMuon]": [[1, 0, Math.PI], [2]],
});
await writeEvents(join(folder, "a.root"), events(10, [HUGE, HUGE + 1n]));
await writeEvents(join(folder, "b.parquet"), events(9, [5n, 6n]));
const pick = (...args: string[]) => selgen(folder, "pick", "a.root", "b.parquet", ...args);

describe("finding", () => {
  test("is exact for 64-bit numbers, and names the events that are nowhere", async () => {
    expect(await pick("--event", `9:6,10:2:${HUGE}`, "--event", `10:2:${HUGE + 1n}`)).toMatchObject({
      status: 1,
      stdout: `10:2:${HUGE}  a.root, entry 0\n9:1:6  b.parquet, entry 1\n`,
      stderr: `error: no event 10:2:${HUGE + 1n} in 2 files\n`,
    });
  });

  test("lists what a pattern matches, in numerical order on request", async () => {
    const { status, stdout } = await pick("--event", "*:1:*", "--order", "numerical");
    expect([status, stdout]).toEqual([0, `9:1:6  b.parquet, entry 1\n10:1:${HUGE + 1n}  a.root, entry 1\n`]);
  });

  test("takes a malformed event as wrong usage", async () => {
    expect(await pick("--event", "1-2-3")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("RUN:LUMI:EVENT"),
    });
  });
});

describe("with an analysis", () => {
  test("shows each event's objects and where it fails", async () => {
    const { status, stdout } = await pick("--event", "9:*:*", "--analysis", "z.sel");
    const [first, second] = stdout.split("\n\n");
    expect(status).toBe(0);
    expect(first).toMatch(/object muon: 2 items\n +index +pt .*\n +1 +40 .*\n +2 +30 /);
    expect(first).toMatch(/hypothesis z:\n.*mass.*\n.* 69\.282/);
    expect(first).toContain("region two: passes with weight 0.5");
    expect(second).toContain("object muon: none\n  hypothesis z: none\n  region one: fails at muon.hard (Hard enough)");
  });

  test("follows --set", async () => {
    const { stdout } = await pick("--event", "9:1:6", "--analysis", "z.sel", "--set", "ptMin=12");
    expect(stdout).toContain("region one: passes\n  region two: fails at pair");
  });

  test("still tells the row when an object cannot be computed for the event", async () => {
    const { status, stdout } = await pick("--event", `10:2:${HUGE}`, "--analysis", "shielded.sel");
    expect(status).toBe(0);
    expect(stdout).toMatch(/objects not listed: .*\n {2}region small: fails at first/);
  });

  test("stops at its errors", async () => {
    const outcome = await pick("--event", "9:1:6", "--analysis", "wrong.sel");
    expect(outcome).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("wrong.sel:1:") });
  });
});
