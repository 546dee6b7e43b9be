import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type FolderOptions, writeFileAside, writeFolderAside } from "../../src/io/write-aside.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const MANIFEST = ".selgen-files.json";

const write = (folder: string, files: Record<string, string>, options?: FolderOptions) =>
  writeFolderAside(folder, async (staging) => withFiles(staging, files), options);

function contents(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name !== MANIFEST);
  const read = (path: string) => (statSync(path).isFile() ? readFileSync(path, "utf8") : "folder");
  return Object.fromEntries(names.map((name) => [name, read(join(folder, name))]));
}

test("our stale files go, and the user's stay", async () => {
  const folder = scratch();
  await write(folder, { "a.json": "1", "plots/old/x.svg": "1", "plots/y.svg": "1" });
  withFiles(folder, { "notes.txt": "mine", "plots/mine.svg": "mine" });
  await write(folder, { "a.json": "2" });
  expect(contents(folder)).toEqual({ "a.json": "2", "notes.txt": "mine", plots: "folder", "plots/mine.svg": "mine" });
});

test("kept files are still ours afterwards", async () => {
  const folder = scratch();
  await write(folder, { a: "1", b: "1" });
  await write(folder, { c: "2" }, { keep: (file) => file === "a" });
  expect(contents(folder)).toEqual({ a: "1", c: "2" });
  await write(folder, { c: "3" });
  expect(contents(folder)).toEqual({ c: "3" });
});

test("what is in the way is renamed, with a warning", async () => {
  const folder = withFiles(scratch(), { "index.html": "mine", "index.html.orig": "older", plots: "a file", same: "1" });
  const warnings: string[] = [];
  await write(folder, { "index.html": "new", "plots/x": "new", same: "1" }, { warn: (text) => warnings.push(text) });
  expect(contents(folder)).toEqual({
    "index.html": "new",
    "index.html.orig": "older",
    "index.html.orig2": "mine",
    plots: "folder",
    "plots/x": "new",
    "plots.orig": "a file",
    same: "1",
  });
  expect(warnings).toHaveLength(2);
});

test("a failure changes nothing, and leaves no new folder", async () => {
  const folder = scratch();
  await write(folder, { a: "1" });
  const fail = async (staging: string) => {
    withFiles(staging, { a: "2" });
    throw new Error("stop");
  };
  await expect(writeFolderAside(folder, fail)).rejects.toThrow("stop");
  await expect(writeFolderAside(join(folder, "new", "deeper"), fail)).rejects.toThrow("stop");
  expect(contents(folder)).toEqual({ a: "1" });
});

test.each(["SIGINT", "SIGKILL"] as const)("%s leaves the previous files whole", async (signal) => {
  const folder = scratch();
  await write(folder, { a: "1" });
  const program = `
    import { writeFileSync } from "node:fs";
    import { writeFolderAside } from ${JSON.stringify(new URL("../../src/io/write-aside.ts", import.meta.url))};
    await writeFolderAside(process.argv[1], (staging) => new Promise((resolve) => {
      writeFileSync(staging + "/a", "2");
      console.log("writing");
      setTimeout(resolve, 60_000);
    }));`;
  const child = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", program, folder]);
  await once(child.stdout, "data");
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect(contents(folder).a).toBe("1");
  if (signal === "SIGKILL") await write(folder, { a: "1" });
  expect(contents(folder)).toEqual({ a: "1" });
});

test("a manifest cannot point outside its folder, and a newer one is refused", async () => {
  const listing = (format: number) => JSON.stringify({ format, files: ["../precious"] });
  const root = withFiles(scratch(), { precious: "1", [`a/${MANIFEST}`]: listing(1), [`b/${MANIFEST}`]: listing(2) });
  await write(join(root, "a"), { x: "1" });
  expect(existsSync(join(root, "precious"))).toBe(true);
  await expect(write(join(root, "b"), { x: "1" })).rejects.toThrow("newer selgen");
});

test("single files get their folders, and a file is no folder", async () => {
  const folder = scratch();
  await writeFileAside(join(folder, "a", "b"), "1");
  await expect(write(join(folder, "a", "b"), {})).rejects.toThrow("a file is where a folder must be");
  expect(contents(folder)).toEqual({ a: "folder", "a/b": "1" });
});
