import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { BadFileError } from "../../src/io/errors.js";
import { openEvents } from "../../src/io/open.js";
import { writeEvents } from "../support/events.js";
import { readEvents, withEvents } from "../support/read-events.js";
import { scratchFolders } from "../support/scratch.js";
import { eventFile, hasShared } from "../support/shared.js";
import { jetEvents } from "./writing/sample-table.js";

const newFolder = scratchFolders();
const write = (options = {}, name = "events.root") => writeEvents(join(newFolder(), name), jetEvents(500), options);
const runs = { "genEventSumw:float64": [2.5] };
const treeOf = (path: string, tree?: string) => withEvents(path, tree, (file) => file.tree);

describe("choosing the tree", () => {
  it("takes Events, or else the only tree", async () => {
    expect(await treeOf(await write({ runs }))).toBe("Events");
    expect(await treeOf(await write({ tree: "ntuples/mini" }))).toBe("ntuples/mini");
  });

  it("lists the trees when it cannot choose, or the named one is absent", async () => {
    const path = await write({ tree: "dir/mini", runs, notes: { label: "text" } });
    await expect(treeOf(path)).rejects.toThrow("no tree Events; its trees are dir/mini, Runs. Choose one with --tree");
    await expect(treeOf(path, "mini")).rejects.toThrow(`${path}: it has no tree mini; its trees are dir/mini, Runs`);
    await expect(treeOf(path, "label")).rejects.toThrow("label is a TObjString, not a tree");
    expect(await treeOf(path, "/dir/mini")).toBe("dir/mini");
  });

  it("gives other trees and notes, and stays open when a sibling is closed", async () => {
    await withEvents(await write({ runs, notes: { label: "naïve" } }), undefined, async (file) => {
      const sibling = await file.sibling("Runs");
      expect(sibling?.entries).toBe(1);
      await sibling?.close();
      expect(await file.note("label")).toBe("naïve");
      expect([await file.note("Runs"), await file.sibling("label")]).toEqual([undefined, undefined]);
    });
  });

  describe.skipIf(!hasShared)("in public files", () => {
    it("takes the highest cycle, unless one is named", async () => {
      const entriesOf = (tree: string) => withEvents(eventFile("tree_cycles_hist.root"), tree, (file) => file.entries);
      expect(await entriesOf("Events")).toBe(6);
      expect(await entriesOf("Events;1")).toBeLessThan(6);
    });

    it("says when there is none", async () => {
      await expect(treeOf(eventFile("gauss-h1.root"))).rejects.toThrow("it holds no TTree or RNTuple");
    });
  });
});

it("tells the format from the content", async () => {
  const disguised = join(newFolder(), "events.root");
  copyFileSync(await write({}, "events.parquet"), disguised);
  expect(await withEvents(disguised, undefined, (file) => file.format)).toBe("Parquet");
});

it("gives copies of a file one identity, and other files another", async () => {
  const identityOf = (path: string) => withEvents(path, undefined, (file) => file.identity);
  const path = await write();
  copyFileSync(path, `${path}.copy`);
  expect(await identityOf(`${path}.copy`)).toBe(await identityOf(path));
  expect(await identityOf(await write({ clusterSize: 100 }))).not.toBe(await identityOf(path));
});

describe("bad files", () => {
  it.each<[string, (sound: Buffer) => Uint8Array | string]>([
    ["the file is empty", () => ""],
    ["it is an HTML page", () => "\n<!DOCTYPE html><title>404 Not Found</title>"],
    ["it is a Git LFS pointer", () => "version https://git-lfs.github.com/spec/v1\n"],
    ["it is compressed with gzip", (sound) => gzipSync(sound)],
    ["not a ROOT or Parquet file", () => "root://site.invalid//store/a.root\n"],
    ["truncated: it has only 20 bytes", (sound) => sound.subarray(0, 20)],
    ["truncated: it has 3000 of its", (sound) => sound.subarray(0, 3000)],
  ])("%s", async (message, spoil) => {
    const path = await write();
    writeFileSync(path, spoil(readFileSync(path)));
    const error = await openEvents(path).catch((caught) => caught);
    expect(error).toBeInstanceOf(BadFileError);
    expect(error.file).toBe(path);
    expect(error.reason).toContain(message);
  });

  it("names the branch and offset of a damaged basket, and still reads its neighbours", async () => {
    const path = await write();
    const bytes = readFileSync(path);
    const className = bytes.indexOf("\x07TBasket\x06Jet_pt");
    bytes[className + 200] ^= 0xff;
    writeFileSync(path, bytes);
    const keyBytesBeforeClassName = 34;
    const offset = className - keyBytesBeforeClassName;
    await expect(readEvents(path)).rejects.toThrow(`${path}, branch Jet_pt, offset ${offset}: corrupt zlib data`);
    expect((await readEvents(path, { branches: ["event"] })).event).toHaveLength(500);
  });
});
