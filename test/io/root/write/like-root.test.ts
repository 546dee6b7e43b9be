import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openFile } from "jsroot/io";
import { describe, expect, it } from "vitest";
import { writeHistogramFile } from "../../../../src/io/root/write/histogram-file.js";
import { writeEvents } from "../../../support/events.js";
import { readObject } from "../../../support/jsroot.js";
import { scratchFolders } from "../../../support/scratch.js";
import { eventFile, hasShared } from "../../../support/shared.js";
import { jetEvents } from "../../writing/sample-table.js";

const scratch = scratchFolders();

/** jsroot's object as plain data, without the members that tell of the process that wrote it. */
function plain(object, ignored: string[] = []) {
  const dropped = new Set(["fBits", ...ignored]);
  const replace = (key, value) => {
    if (dropped.has(key) || key.startsWith("$")) return undefined;
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  return JSON.parse(JSON.stringify(object, replace));
}

async function streamerInfos(...paths: string[]) {
  const files = await Promise.all(paths.map((path) => openFile(path)));
  const infos = files.flatMap((file) => file.fStreamerInfos.arr.filter((info) => info.fElements));
  return new Map(infos.map((info) => [info.fName, info]));
}

it("chains its records from the header to the end of the file, as ROOT's recovery expects", async () => {
  const path = await writeEvents(join(scratch(), "a.root"), jetEvents(300), { clusterSize: 100, tree: "dir/tree" });
  const bytes = readFileSync(path);
  let position = bytes.readInt32BE(8);
  while (position < bytes.length) {
    const wide = bytes.readInt16BE(position + 4) > 1000;
    expect(bytes.readInt32BE(position + (wide ? 22 : 18))).toBe(position);
    position += bytes.readInt32BE(position);
  }
  const firstFreeByte = bytes.readInt32BE(bytes.length - 8);
  expect([position, bytes.readInt32BE(12), firstFreeByte]).toEqual([bytes.length, bytes.length, bytes.length]);
});

describe.skipIf(!hasShared)("beside files written by ROOT", () => {
  it("describes each class as ROOT does", async () => {
    const [tree, histograms] = [join(scratch(), "tree.root"), join(scratch(), "histograms.root")];
    await writeEvents(tree, jetEvents(1));
    await writeHistogramFile(histograms, []);
    const sources = ["NanoAODv5_sample.root", "treemaker.root", "histograms1d2d.root", "nano_tt_v15.root"];
    const theirs = await streamerInfos(...sources.map(eventFile));
    const ours = await streamerInfos(tree, histograms);
    expect([...ours.keys()].filter((name) => !theirs.has(name))).toEqual(["TProfile"]);
    ours.delete("TProfile");
    for (const [name, info] of ours) {
      // These rose by one version in ROOT 6.18, with the same members and checksum.
      const versions = ["TH1D", "TH2", "TH2D"].includes(name) ? ["fClassVersion", "fBaseVersion"] : [];
      const ignored = ["fTitle", ...versions, ...(name === "TObjArray" ? ["fTypeName"] : [])];
      expect(plain(info, ignored), name).toEqual(plain(theirs.get(name), ignored));
    }
  });

  it.each(["myTH1D", "myTH2D", "myTH1D_nonuniform"])("reproduces the histogram %s", async (name) => {
    const theirs = await readObject(eventFile("histograms1d2d.root"), name);
    const rootAxes = theirs._typename === "TH2D" ? [theirs.fXaxis, theirs.fYaxis] : [theirs.fXaxis];
    const axes = rootAxes.map(({ fTitle: title, fXbins, fNbins, fXmin, fXmax }) =>
      fXbins.length ? { title, edges: [...fXbins] } : { title, count: fNbins, low: fXmin, high: fXmax },
    );
    const width = theirs.fXaxis.fNbins + 2;
    const height = theirs.fNcells / width;
    const transposed = (cells) => [...cells].map((_, n) => cells[Math.floor(n / height) + (n % height) * width]);
    const sums = { sumw: transposed(theirs.fArray), sumw2: transposed(theirs.fSumw2) };
    const path = join(scratch(), "copy.root");
    await writeHistogramFile(path, [{ path: [name], title: theirs.fTitle, axes, entries: theirs.fEntries, ...sums }]);
    const unbinned = ["fTsumwx", "fTsumwx2", "fTsumwy", "fTsumwy2", "fTsumwxy"];
    expect(plain(await readObject(path, name), unbinned)).toEqual(plain(theirs, unbinned));
  });

  it("reproduces an empty tree", async () => {
    const table = { "x:int32": [], "y:float64": [], "z:string": [] };
    const ours = await writeEvents(join(scratch(), "a.root"), table, { tree: "tree", basketSize: 32000 });
    const theirs = await readObject(eventFile("uproot-empty.root"), "tree");
    // ROOT leaves a null slot for the basket that it never made.
    const expected = { ...plain(theirs, ["fBaskets"]), fTitle: "tree" };
    expect(plain(await readObject(ours, "tree"), ["fBaskets"])).toEqual(expected);
  });
});
