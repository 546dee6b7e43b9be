import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { afterEachEdit } from "../../src/watch/edit-loop.js";
import { compileAndFollow } from "../../src/watch/follow.js";
import { WatchedFiles } from "../../src/watch/watched-files.js";
import { projectFolders } from "../support/project.js";

const newFolder = projectFolders();

function watching(name: string, texts: Record<string, string> = { [name]: "first" }) {
  const folder = newFolder(texts);
  const files = new WatchedFiles();
  files.follow([join(folder, name)]);
  return { files, folder, path: join(folder, name) };
}

test("every way of saving is seen once", () => {
  const { files, folder, path } = watching("a.sel");
  const other = join(folder, "other");
  const saves = [
    () => writeFileSync(path, "again"),
    () => [writeFileSync(other, "third"), renameSync(other, path)],
    () => rmSync(path),
    () => [writeFileSync(other, "link"), symlinkSync(other, path)],
    () => writeFileSync(other, "knil"),
  ];
  for (const save of saves) {
    save();
    expect([files.poll(), files.poll()]).toEqual([true, false]);
  }
});

test("a file is awaited in a folder that does not exist yet", () => {
  const { files, folder, path } = watching("later/b.sel", {});
  mkdirSync(join(folder, "later"));
  expect(files.poll()).toBe(false);
  writeFileSync(path, "");
  expect(files.poll()).toBe(true);
});

test("a save during the work cancels it, and is worked on next", async () => {
  const { files, path } = watching("a.sel");
  const stop = new AbortController();
  const log: string[] = [];
  const work = async (signal: AbortSignal) => {
    const text = readFileSync(path, "utf8");
    log.push(`start ${text}`);
    if (text === "first") writeFileSync(path, "second");
    else stop.abort();
    await once(signal, "abort");
    log.push(`cancel ${text}`);
    signal.throwIfAborted();
  };
  await afterEachEdit(files, work, stop.signal);
  expect(log).toEqual(["start first", "cancel first", "start second", "cancel second"]);
});

test("a failure of the work ends the loop", async () => {
  await expect(afterEachEdit(watching("a.sel").files, () => Promise.reject(new Error("broken")))).rejects.toThrow(
    "broken",
  );
});

test("a save between reading a new include and watching it is not lost", async () => {
  const { files, folder, path } = watching("a.sel", { "a.sel": "", "b.sel": "old" });
  const include = join(folder, "b.sel");
  const outcome = await compileAndFollow(path, files, async () => {
    const text = readFileSync(include, "utf8");
    if (text === "old") writeFileSync(include, "new");
    return { text, dependencies: [include] };
  });
  expect(outcome.text).toBe("new");
});
