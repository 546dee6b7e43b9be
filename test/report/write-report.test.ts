import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeFolderAside } from "../../src/io/write-aside.js";
import { writeReport } from "../../src/report/write-report.js";
import { writeResultFiles } from "../../src/results/write.js";
import { filesBeneath, projectFolders, selgen } from "../support/project.js";
import { counts, plot, ROWS, region, regular, toyResults, variations } from "./toy-results.js";

const newFolder = projectFolders();
const axis = regular(2, 0, 10);
const hasPoppler = spawnSync("pdftotext", ["-v"]).status === 0;
const results = toyResults(
  {
    regions: [region("r")],
    variations: variations("jes", ["up"]),
    histograms: [
      plot("r/mass", [axis], { title: "m_{#mu#mu} <&> [GeV]" }),
      plot("r/pt/muon.pt", [axis], { placement: "each", row: ROWS[2] }),
    ],
  },
  { cells: (_name, _plot, variation) => counts([0, 5, variation === "nominal" ? 7 : 8, 0]) },
);

test("every plot is written in three formats", async () => {
  const folder = newFolder();
  await writeReport(results, folder);
  const plots = ["_cutflows/r", "_variations/r/mass", "r/mass", "r/pt/muon.pt"];
  expect(filesBeneath(folder)).toEqual([
    "index.html",
    ...plots.flatMap((key) => ["pdf", "png", "svg"].map((type) => `plots/${key}.${type}`)),
  ]);
  const read = (type: string) => readFileSync(join(folder, `plots/r/mass.${type}`));
  expect(read("svg").toString()).toMatch(/>μμ<\/text>.*> &#60;&#38;&#62; \[GeV\]</);
  expect([read("png").toString("latin1", 1, 4), read("png").readUInt32BE(16)]).toEqual(["PNG", 930]);
  expect(read("pdf").toString("latin1")).toMatch(/^%PDF-.*\/FontFile2.*%%EOF\n$/s);
});

test.skipIf(!hasPoppler)("poppler reads a PDF's one page and its Greek letters", async () => {
  const folder = newFolder();
  await writeReport(results, folder, { formats: ["pdf"] });
  const { stdout, stderr } = spawnSync("pdftotext", [join(folder, "plots/r/mass.pdf"), "-"], { encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^[^\f]*μμ[^\f]*\f$/);
});

test("no name leaves the folder or takes another's file", async () => {
  const names = ["..", "../../up", "a/b", "Pt", "pt", "con", "__proto__", "x"];
  const regions = ["..", "_cutflows", "x.svg"].map((name) => region(name));
  const histograms = [
    ...names.map((name) => plot(name, [axis], { plot: name, region: undefined })),
    ...regions.map(({ name }) => plot(`${name}/inside`, [axis])),
  ];
  const folder = newFolder();
  await writeReport(toyResults({ regions, histograms }), folder, { formats: ["svg"] });
  const files = filesBeneath(join(folder, "plots")).map((file) => file.toLowerCase());
  expect(new Set(files).size).toBe(histograms.length + regions.length);
});

test("an aborted report stops", async () => {
  const folder = newFolder();
  await expect(writeReport(results, folder, { signal: AbortSignal.abort(new Error("outdated")) })).rejects.toThrow(
    "outdated",
  );
  expect(existsSync(join(folder, "plots"))).toBe(false);
});

describe("selgen plot", () => {
  test("draws from results alone, and leaves the other files as they are", async () => {
    const folder = newFolder({ "plots/mine.svg": "mine" });
    await writeFolderAside(folder, async (staging) => {
      await writeResultFiles(results, staging);
      writeFileSync(join(staging, "index.html"), "old");
    });
    const before = filesBeneath(folder);
    expect(await selgen(folder, "plot", ".", "--format", "svg")).toMatchObject({
      status: 0,
      stdout: "Report: index.html\n",
    });
    const added = filesBeneath(folder).filter((file) => !before.includes(file));
    expect(added).toEqual(
      ["_cutflows/r", "_variations/r/mass", "r/mass", "r/pt/muon.pt"].map((key) => `plots/${key}.svg`),
    );
    expect(filesBeneath(folder)).toEqual(expect.arrayContaining(before));
    expect(readFileSync(join(folder, "index.html"), "utf8")).toContain("<title>Toy events</title>");
  });

  test("refuses a folder without results", async () => {
    expect(await selgen(newFolder(), "plot", ".")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("results.json"),
    });
  });
});
