import { truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { readBytes } from "../../../src/io/sources/byte-source.js";
import { openSource } from "../../../src/io/sources/open-source.js";
import { scratchFolders } from "../../support/scratch.js";

const newFolder = scratchFolders();

async function openDigits(locate = (path: string) => path) {
  const path = join(newFolder(), "some digits");
  writeFileSync(path, "0123456789");
  const source = await openSource(locate(path));
  onTestFinished(() => source.close());
  return { path, source };
}

describe("a local source", () => {
  it("reads and counts ranges, by path or by file URL", async () => {
    const { source } = await openDigits((path) => pathToFileURL(path).href);
    expect(Buffer.from(await readBytes(source, 3, 4)).toString()).toBe("3456");
    expect(source.statistics).toMatchObject({ requests: 1, bytesRead: 4 });
  });

  it("refuses a range outside the file before allocating it", async () => {
    const { source } = await openDigits();
    await expect(readBytes(source, 8, 2 ** 50)).rejects.toThrow(/offset 8: truncated or corrupt.*ends at 10/);
    await expect(readBytes(source, -1, 2)).rejects.toThrow("corrupt");
  });

  it.each([
    ["shrinks", (path: string) => truncateSync(path, 2)],
    ["is rewritten", (path: string) => utimesSync(path, 1000, 1000)],
  ])("notices a file that %s", async (_name, change) => {
    const { path, source } = await openDigits();
    change(path);
    await expect(readBytes(source, 3, 4)).rejects.toThrow("changed while it was being read");
  });

  it("names what is not a file", async () => {
    const folder = newFolder();
    await expect(openSource(folder)).rejects.toThrow(`${folder}: this is a folder, not a file`);
    await expect(openSource(join(folder, "absent.root"))).rejects.toThrow("absent.root: no such file");
  });
});

describe("other protocols", () => {
  it("offers HTTPS in place of XRootD", async () => {
    await expect(openSource("root://site.invalid//eos/opendata/cms/a.root")).rejects.toThrow(
      "https://opendata.cern.ch/eos/opendata/cms/a.root",
    );
    await expect(openSource("root://site.invalid:1094//store/a.root")).rejects.toThrow(
      "https://site.invalid:1094/store/a.root",
    );
  });

  it("refuses the rest by name", async () => {
    await expect(openSource("s3://bucket/a.root")).rejects.toThrow("s3:// is not supported");
  });
});
