import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { FIXTURE_SETS, unpackFixtureSet } from "../../scripts/fixture-set.js";
import { run } from "../../src/index.js";
import { readResults } from "../../src/results/read.js";
import { projectFolders, selgen } from "../support/project.js";

// A set is never rewritten. When a format gets a new version, `npx tsx scripts/write-fixtures.ts` adds another.

const folderWith = projectFolders();

describe.each(readdirSync(FIXTURE_SETS).filter((name) => name.startsWith("set-")))("%s", (set) => {
  const folder = folderWith();
  beforeAll(() => unpackFixtureSet(join(FIXTURE_SETS, set), folder));

  async function succeed(...args: string[]) {
    const { status, stdout, stderr } = await selgen(folder, ...args);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  test("its results open, hold events in every row, and can be drawn", async () => {
    const { datasets } = await readResults(join(folder, "results"));
    const rows = Object.values(datasets.top.variations.nominal.cutflows).flat();
    expect(Math.min(...rows.map(({ events }) => events))).toBeGreaterThan(0);
    await succeed("plot", "results", "--format", "svg");
    expect(readFileSync(join(folder, "results/plots/jets/probability.svg"), "utf8")).toContain("Toy events");
  });

  test("its generated modules give its results", async () => {
    const { analysis } = await import(join(folder, "generated", "index.ts"));
    await run(analysis, { study: true, threads: 1, output: join(folder, "modules"), report: false });
    await succeed("diff", "results", "modules");
  });

  test("its analysis, compiled today, gives its results", async () => {
    await succeed("run", "everything.sel", "-o", "today", "--study", "--no-report");
    await succeed("diff", "results", "today");
  });

  test("its half-done job series finishes with its results", async () => {
    const { jobs } = JSON.parse(await succeed("jobs", "status", "series", "--json"));
    expect(jobs).toMatchObject([{ state: "ok" }, { state: "setup" }]);
    await succeed("jobs", "auto", "series", "--no-report", "--retries", "0", "--poll-seconds", "1");
    await succeed("diff", "results", "series");
  });

  test("its schema serves as input, and tells a wrong name", async () => {
    await succeed("check", "everything.sel", "--input", "schema.json");
    writeFileSync(join(folder, "wrong.sel"), "region r { cut count(FatJet) > 0 }");
    expect((await selgen(folder, "check", "wrong.sel", "--input", "schema.json")).stderr).toContain("unknown-name");
  });

  test("its skim holds the selected events, and normalises as its input did", async () => {
    const text = `luminosity 100
      dataset top { files "results/skims/leptons/top"; xsec 800 }
      region r { cut count(muon) > 0 }`;
    writeFileSync(join(folder, "skim.sel"), text);
    await succeed("run", "skim.sel", "-o", "skimmed", "--no-report");
    const [original, skimmed] = await Promise.all(
      ["results", "skimmed"].map((name) => readResults(join(folder, name))),
    );
    const selected = original.datasets.top.variations.nominal.cutflows.lepton.at(-1);
    expect(skimmed.datasets.top.variations.nominal.cutflows.r[1].events).toBe(selected?.events);
    expect(skimmed.datasets.top.scale).toBe((800 * 100) / original.datasets.top.eventsRead);
  });
});
