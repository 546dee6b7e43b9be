import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { type StoredHistogram, writeHistogramFile } from "../../../../src/io/root/write/histogram-file.js";
import { readObject } from "../../../support/jsroot.js";
import { scratchFolders } from "../../../support/scratch.js";

const scratch = scratchFolders();

const mass: StoredHistogram = {
  path: ["dy", "nominal", "signal", "mass"],
  title: "Mass",
  axes: [{ title: "m [GeV]", count: 2, low: 0, high: 4 }],
  entries: 9,
  sumw: [1, 2, 3, 4],
  sumw2: [5, 6, 7, 8],
};

async function written(...histograms: StoredHistogram[]) {
  const path = join(scratch(), "histograms.root");
  await writeHistogramFile(path, histograms);
  return (name = histograms[0].path.join("/")) => readObject(path, name);
}

describe("the histogram file, read by jsroot", () => {
  it("holds a TH1D with errors, flow bins, entries, titles and moments", async () => {
    const read = await (await written(mass))();
    expect(read).toMatchObject({ _typename: "TH1D", fName: "mass", fTitle: "Mass", fEntries: 9, fNcells: 4 });
    expect(read).toMatchObject({ fTsumw: 5, fTsumw2: 13, fTsumwx: 2 + 9, fTsumwx2: 2 + 27 });
    expect(read.fXaxis).toMatchObject({ fTitle: "m [GeV]", fNbins: 2, fXmin: 0, fXmax: 4 });
    expect([[...read.fArray], [...read.fSumw2]]).toEqual([mass.sumw, mass.sumw2]);
  });

  it("holds a TH2D of variable bins against categories", async () => {
    const axes = [
      { title: "x", edges: [0, 1, 5] },
      { title: "run", labels: ["a", "b"] },
    ];
    const sumw = [1, 2, 3, 4, 5, 6, 7, 8];
    const read = await (await written({ ...mass, axes, sumw, sumw2: sumw }))();
    expect(read).toMatchObject({ _typename: "TH2D", fTsumw: 18, fTsumwx: 7 * 0.5 + 11 * 3, fTsumwy: 0 });
    expect([read.fXaxis.fBits2, read.fYaxis.fBits2]).toEqual([0, 3]);
    expect([...read.fXaxis.fXbins]).toEqual([0, 1, 5]);
    expect(read.fYaxis.fLabels.arr).toMatchObject([
      { fUniqueID: 1, fString: "a" },
      { fUniqueID: 2, fString: "b" },
    ]);
    expect([0, 1, 2, 3].flatMap((x) => [1, 2].map((y) => read.getBinContent(x, y)))).toEqual(sumw);
  });

  it("holds a TProfile with means and their errors", async () => {
    // The first bin has the values 1 and 5.
    const profile = { sumwy: [0, 6, 0, 0], sumwy2: [0, 26, 0, 0] };
    const read = await (await written({ ...mass, sumw: [0, 2, 0, 0], sumw2: [0, 2, 0, 0], profile }))();
    expect(read).toMatchObject({ _typename: "TProfile", fTsumwy: 6, fTsumwy2: 26 });
    expect(read.getBinContent(1)).toBe(3);
    expect(read.getBinError(1)).toBeCloseTo(2 / Math.SQRT2, 12);
  });

  it("gives one empty bin to an axis that has seen no category", async () => {
    const read = await (await written({ ...mass, axes: [{ title: "", labels: [] }], sumw: [], sumw2: [] }))();
    expect([read.fXaxis.fNbins, [...read.fArray]]).toEqual([1, [0, 0, 0]]);
  });

  it("keeps apart names that ROOT's paths would confuse", async () => {
    const paths = [["signal", "mass"], ["signal"], ["a/b;1"], ["__proto__", "x"]];
    const read = await written(...paths.map((path, entries) => ({ ...mass, path, entries })));
    const names = ["signal/mass", "signal;1", "a%2Fb%3B1", "__proto__/x"];
    for (const [entries, name] of names.entries()) expect((await read(name)).fEntries).toBe(entries);
  });
});
