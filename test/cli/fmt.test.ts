import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const fmt = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "src/cli/main.ts", "fmt", ...args], { encoding: "utf8" });
const read = (...path) => readFileSync(join(...path), "utf8");

test("--check lists what would change, and changes nothing", () => {
  const folder = withFiles(scratch(), { "good.sel": "param a = 1\r\n", "parts/bad.sel": "param a=1" });
  expect(fmt("--check", folder)).toMatchObject({
    status: 1,
    stdout: `${join(folder, "parts/bad.sel")} is not formatted\n`,
  });
  expect(read(folder, "parts/bad.sel")).toBe("param a=1");
  expect(fmt("--check", join(folder, "good.sel"))).toMatchObject({ status: 0, stdout: "" });
});

test("a file keeps its line ends, its permissions and its links; a broken one is left alone", () => {
  const folder = withFiles(scratch(), {
    "a.sel": Buffer.from("\ufeffparam μ=1\r\n", "utf16le"),
    "broken.sel": "param  a=",
  });
  chmodSync(join(folder, "a.sel"), 0o640);
  symlinkSync("a.sel", join(folder, "link.sel"));
  const { status, stderr } = fmt(join(folder, "broken.sel"), join(folder, "link.sel"));
  expect([status, stderr]).toEqual([1, expect.stringContaining("broken.sel:1:10: error[unexpected-token]")]);
  expect([read(folder, "a.sel"), read(folder, "broken.sel")]).toEqual(["param μ = 1\r\n", "param  a="]);
  expect(statSync(join(folder, "a.sel")).mode & 0o777).toBe(0o640);
  expect(lstatSync(join(folder, "link.sel")).isSymbolicLink()).toBe(true);
});
