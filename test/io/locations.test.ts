import { linkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { expandLocations } from "../../src/io/locations.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const DATA = [
  "d/b.root",
  "d/a.root",
  "d/sub/c.PARQUET",
  "d/log.out",
  "d/.hidden.root",
  "x[1].root",
  "x1.root",
  "v (2)/é.root",
];
const project = (files = {}) =>
  withFiles(scratch(), { ...Object.fromEntries(DATA.map((name) => [name, ""])), ...files });

async function expand(folder: string, ...entries: string[]) {
  const { locations, warnings } = await expandLocations(entries, folder);
  return [...locations, ...warnings].map((text) => text.replaceAll(`${folder}/`, ""));
}

test.each([
  [
    ["d/b.root", "d/a.root"],
    ["d/b.root", "d/a.root"],
  ],
  [["d/*.root"], ["d/a.root", "d/b.root"]],
  [["d/{b,a}.root"], ["d/a.root", "d/b.root"]],
  [["d"], ["d/a.root", "d/b.root", "d/sub/c.PARQUET"]],
  [["x[1].root"], ["x[1].root"]],
  [["v (2)/*.root"], ["v (2)/é.root"]],
  [
    ["absent.root", "file:x1.root"],
    ["absent.root", "x1.root"],
  ],
  [["https://example.org/a.root?x=*"], ["https://example.org/a.root?x=*"]],
])("%j names %j", async (entries, files) => {
  expect(await expand(project(), ...entries)).toEqual(files);
});

test("patterns may be absolute or lead upwards, and paths may be file URLs", async () => {
  const folder = project();
  const entries = [join(folder, "d/a*"), "../b.*", pathToFileURL(join(folder, "v (2)/é.root")).href];
  const { locations } = await expandLocations(entries, join(folder, "d/sub"));
  expect(locations).toEqual(["d/a.root", "d/b.root", "v (2)/é.root"].map((name) => join(folder, name)));
});

const LIST = '# 2018\r\n\r\n  ../d/b.root  # redone\r\n"../v (2)/é.root"\r\n../run#1.root\r\nmore.txt';

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${LIST}`)],
  ["UTF-16", Buffer.from(`\ufeff${LIST}`, "utf16le")],
  ["Latin-1", Buffer.from(LIST, "latin1")],
])("a list in %s names files relative to itself", async (_, list) => {
  const folder = project({ "lists/all.txt": list, "lists/more.txt": "../d/a.*\n" });
  expect(await expand(folder, "lists/all.txt")).toEqual(["d/b.root", "v (2)/é.root", "run#1.root", "d/a.root"]);
});

test("a file named twice is read once, under its first name", async () => {
  const folder = project();
  symlinkSync("d", join(folder, "linked"));
  linkSync(join(folder, "d/b.root"), join(folder, "hard.root"));
  expect(await expand(folder, "d/b.root", "d/*.root", "linked/a.root", "hard.root")).toEqual([
    "d/b.root",
    "d/a.root",
    "d/b.root is named more than once; it is read once",
    "linked/a.root is the same file as d/a.root; it is read once",
    "hard.root is the same file as d/b.root; it is read once",
  ]);
});

test("a broken link is kept for its opening to report, and a loop of links ends", async () => {
  const folder = project();
  symlinkSync("gone", join(folder, "d/sub/broken.root"));
  symlinkSync(".", join(folder, "d/sub/loop"));
  const { locations } = await expandLocations(["d/sub"], folder);
  expect(locations.slice(0, 2)).toEqual([join(folder, "d/sub/broken.root"), join(folder, "d/sub/c.PARQUET")]);
  expect(await expand(folder, "d/sub/*.root")).toEqual(["d/sub/broken.root"]);
});

test.each([
  ["d/*.h5", /^no file matches .*d\/\*\.h5$/],
  ["logs", /the folder .*logs holds no \.root or \.parquet file/],
  ["logs/empty.txt", /the list .*empty\.txt names no files/],
  ["logs/self.txt", /self\.txt:2: the list .*self\.txt includes itself/],
  ["logs/bad.txt", /bad\.txt:3: no file matches/],
  ["absent.txt", /absent\.txt/],
  ["", /a file name is empty/],
])("%j is an error", async (entry, message) => {
  const folder = project({
    "logs/empty.txt": "# none\n",
    "logs/self.txt": "a.root\nself.txt",
    "logs/bad.txt": "\n\n*.root",
  });
  await expect(expand(folder, entry)).rejects.toThrow(message);
});
