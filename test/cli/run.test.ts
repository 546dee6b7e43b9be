import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { progressLine } from "../../src/cli/progress-bar.js";
import { range, writeSample } from "../runtime/run/samples.js";
import { filesBeneath, projectFolders, selgen, startSelgen } from "../support/project.js";

const project = projectFolders();

async function projectWith(text: string, files: Record<string, string> = {}) {
  const folder = project({ "a.sel": text, ...files });
  await writeSample(folder, "a.root", range(0, 50), { extra: { "Jet_pt:float32[nJet]": range(0, 50).map(() => [1]) } });
  return folder;
}

const resultsIn = (folder: string) => JSON.parse(readFileSync(join(folder, "results/a/results.json"), "utf8"));

describe("selgen run", () => {
  test("prints the cutflow, the profile and a summary that ends with the report", async () => {
    const folder = await projectWith('input "a.root"\nparam least = 0\nregion r { cut big: x >= least }');
    const { status, stdout, stderr } = await selgen(
      folder,
      "run",
      "a.sel",
      "--set",
      "least=45",
      "--profile",
      "--study",
    );
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/decompression +\d\.\d{3}/);
    expect(stdout).toMatch(/decoding +\d\.\d{3}/);
    expect(stdout).toMatch(/row r\/big +\d\.\d{3}/);
    expect(stdout).toMatch(/50 events of 1 file .*\n.*\d+ requests?, .*B read, .*B over-read/);
    expect(stdout).toMatch(/results.a.index\.html\n$/);
    expect(existsSync(join(folder, "results/a/index.html"))).toBe(true);
    expect(resultsIn(folder).params).toEqual({ least: 45 });
    expect(resultsIn(folder).datasets.input.variations.nominal.cutflows.r[1]).toMatchObject({
      events: 5,
      nMinusOne: 50,
    });
  });

  test("a second time repeats the warnings without loading the compiler", async () => {
    const hooks = `export async function load(url, context, next) {
      const loaded = await next(url, context);
      if (/ts-morph|esbuild/.test(url) || String(loaded.source).includes("node_modules/chevrotain/")) throw new Error("loaded " + url);
      return loaded;
    }`;
    const folder = await projectWith("region r { cut Jet[1].pt < 30 }", {
      "hooks.mjs": hooks,
      "forbid.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    });
    const args = ["run", "a.sel", "a.root", "--no-report", "--quiet"];
    const withoutCompiler = () => startSelgen(folder, args, ["--import", "./forbid.mjs"]).ended;
    expect((await withoutCompiler()).stderr).toContain("loaded file:");
    const first = await selgen(folder, ...args);
    expect(first).toMatchObject({ status: 0, stdout: "", stderr: expect.stringMatching(/^a\.sel:1:\d+: warning/) });
    expect(await withoutCompiler()).toEqual(first);
  });

  test("stops on Ctrl-C and keeps the earlier results", async () => {
    const slow = `export function slow(x: number): number {
      if (x === 0) console.error("started");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
      return x;
    }`;
    const folder = await projectWith("region r { cut x > 0 }", { "slow.ts": slow });
    await selgen(folder, "run", "a.sel", "a.root", "--no-report");
    const before = [filesBeneath(join(folder, "results")), resultsIn(folder)];
    writeFileSync(
      join(folder, "a.sel"),
      'import { slow } from "./slow.ts"\nregion r { cut slow(x) > 0; save s { x } }',
    );
    const { child, output, ended } = startSelgen(folder, ["run", "a.sel", "a.root", "--batch-size", "1"]);
    await vi.waitUntil(() => output.stderr.includes("started"), { timeout: 120_000 });
    child.kill("SIGINT");
    expect((await ended).signal).toBe("SIGINT");
    expect([filesBeneath(join(folder, "results")), resultsIn(folder)]).toEqual(before);
  });
});

describe("exit codes", () => {
  test.each([
    [2, "frobnicate", "unknown command"],
    [2, "run a.sel --threads 0", "whole number"],
    [2, "run a.sel --set least", "NAME=VALUE"],
    [2, "run a.sel a.root --dataset mc", "--dataset"],
    [1, "run none.sel", "none.sel"],
    [1, "run a.sel none.root", "none.root"],
    [1, "check a.sel", "a.sel:1:16: error["],
    [1, "compile a.sel --input a.root --check", "is stale"],
  ])("%i for selgen %s", async (status, line, message) => {
    const outcome = await selgen(await projectWith("region r { cut x > 0 }"), ...line.split(" "));
    expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(outcome.stderr).not.toMatch(/^\s+at /m);
  });
});

test("selgen check --json prints the diagnostics and nothing else", async () => {
  const folder = await projectWith("region r { cut y > 0 }");
  const { status, stdout, stderr } = await selgen(folder, "check", "a.sel", "--input", "a.root", "--json");
  expect([status, stderr]).toEqual([1, ""]);
  expect(JSON.parse(stdout)).toMatchObject([{ file: "a.sel", line: 1, column: 16, severity: "error" }]);
});

test("the progress line gives the rate and the time left, within the terminal's width", () => {
  const progress = { done: 2_500_000, total: 100_000_000 };
  expect(progressLine(progress, 2, 40)).toBe("░░░░░░░   2%  1.25 MHz  1 min 18 s left");
  expect(progressLine({ done: 1, total: 2 }, 1, 200)).toMatch(/^█{15}░{15} {2}50%/);
  expect(progressLine(progress, 2, 10)).toHaveLength(9);
});
