import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { loadProgram } from "../../src/compiler/load-program.js";
import { textOf } from "../../src/compiler/syntax/ast.js";
import { nodeHost } from "../../src/project/node-host.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const project = (files) => withFiles(scratch(), files);
const load = (folder, overrides?) => loadProgram(join(folder, "main.sel"), nodeHost(overrides));
const faults = ({ diagnostics }) => diagnostics.map((found) => `${found.code} ${textOf(found)}`);

const CORRECTIONS = JSON.stringify({
  schema_version: 2,
  corrections: [{ name: "one", version: 1, inputs: [], output: { name: "w", type: "real" }, data: 1 }],
});

describe("includes", () => {
  test("each file is read once, through cycles and links, under a path that the user knows", async () => {
    const folder = project({
      "main.sel": 'include "parts/a.sel"\ninclude "b.sel"\ninclude "link.sel"',
      "parts/a.sel": 'include "../b.sel"\ninclude "../main.sel"',
      "b.sel": 'include "parts\\a.sel"',
    });
    symlinkSync("b.sel", join(folder, "link.sel"));
    const shown = relative(process.cwd(), folder);
    const program = await load(shown);
    expect(faults(program)).toEqual([]);
    expect(program.trees.map(({ file }) => file.path)).toEqual(
      ["main.sel", "parts/a.sel", "b.sel"].map((name) => join(shown, name)),
    );
  });

  test("the standard library is found by name", async () => {
    const program = await load(project({ "main.sel": 'include "selgen:cms"\ninclude "selgen:../package"' }));
    expect(program.trees[1].file.path).toBe("selgen:cms");
    expect(program.diagnostics).toMatchObject([
      { code: "unknown-library", hint: expect.stringContaining("selgen:cms") },
    ]);
  });

  test("an absent file is reported where it is named, and stays a dependency", async () => {
    const folder = project({ "main.sel": 'include "a.sel"\nimport { f } from "./b.ts"\ncorrection c from "c.json"' });
    const program = await load(folder);
    expect(faults(program)).toEqual(['"a.sel"', '"./b.ts"', '"c.json"'].map((path) => `unreadable-file ${path}`));
    expect(program.dependencies).toEqual(["main.sel", "a.sel", "b.ts", "c.json"].map((name) => join(folder, name)));
  });

  test("an absent analysis throws", () => expect(load(scratch())).rejects.toThrow("main.sel: there is no such file"));

  test("unsaved text wins over the disk", async () => {
    const folder = project({ "main.sel": "param a = 1" });
    const program = await load(folder, new Map([[join(folder, "main.sel"), "param b = 2\r\n"]]));
    expect(program.trees[0].file.text).toBe("param b = 2\n");
  });
});

describe("corrections", () => {
  test("a file is plain or gzipped, and parsed once", async () => {
    const main = 'correction a from "c.json"\ncorrection b from "./c.json"\ncorrection c from "c.gz"';
    const program = await load(project({ "main.sel": main, "c.json": CORRECTIONS, "c.gz": gzipSync(CORRECTIONS) }));
    const [a, b, c] = program.corrections.values();
    expect(a).toBe(b);
    expect(c.names).toEqual(["one"]);
  });

  test("a malformed file is reported once", async () => {
    const main = 'correction a from "c.json"\ncorrection b from "c.json"\ncorrection c from "c.gz"';
    const program = await load(
      project({ "main.sel": main, "c.json": "{", "c.gz": gzipSync(CORRECTIONS).subarray(0, 30) }),
    );
    expect(faults(program)).toEqual(['invalid-file "c.json"', 'unreadable-file "c.gz"']);
  });
});

test("the hash follows every file's contents, but not the folder or the line ends", async () => {
  const files = {
    "main.sel": 'include "a.sel"\nimport { f } from "./f.ts"\ncorrection one from "c.json"\n',
    "a.sel": "param a = 1\n",
    "f.ts": 'export { f } from "./g.js";\n',
    "g.ts": "export const f = (x: number) => x + 1;\n",
    "c.json": CORRECTIONS,
  };
  const folder = project(files);
  const { hash } = await load(folder);
  const onWindows = Object.entries(files).map(([name, text]) => [name, `\ufeff${text.replaceAll("\n", "\r\n")}`]);
  expect((await load(project(Object.fromEntries(onWindows)))).hash).toBe(hash);
  const hashes = new Set([hash]);
  for (const name of ["a.sel", "g.ts", "c.json"]) {
    hashes.add((await load(withFiles(folder, { [name]: files[name].replace("1", "2") }))).hash);
  }
  expect(hashes.size).toBe(4);
});

describe("imports", () => {
  const importing = (files) => load(project({ "main.sel": 'import { f } from "./lib.ts"', ...files }));
  const exportsOf = async (files) => Object.fromEntries([...(await importing(files)).imports.values()][0].exports);
  const parameter = (name, type, optional = false) => ({ name, type, optional });

  test("signatures are read, however the function is written", async () => {
    const symbols = await exportsOf({
      "lib.ts": `
        export function plain(x: number, on: boolean, tag?: "a" | "b", width = 2) { return x * width; }
        export const arrow = (a: readonly number[], b: ArrayLike<number>, c: number[]): boolean | undefined => true;
        export { inner as renamed } from "./inner.js";
        export * from "./script.mjs";`,
      "inner.ts": "export function inner(): string | null { return null; }",
      "script.mjs": "/** @param {number} x */ export function documented(x) { return x > 0; }",
    });
    const described = (parameters, returns, mayBeMissing) => ({ kind: "function", parameters, returns, mayBeMissing });
    expect(symbols).toEqual({
      plain: described(
        [
          parameter("x", "number"),
          parameter("on", "boolean"),
          parameter("tag", "string", true),
          parameter("width", "number", true),
        ],
        "number",
        false,
      ),
      arrow: described(
        [..."abc"].map((name) => parameter(name, "number[]")),
        "boolean",
        true,
      ),
      renamed: described([], "string", true),
      documented: described([parameter("x", "number")], "boolean", false),
    });
  });

  test("a producer's inputs and outputs are read in their declared order", async () => {
    const symbols = await exportsOf({
      "lib.ts": `
        import { defineProducer } from "selgen";
        export const tagger = defineProducer({
          inputs: { pt: "list", met: "number" },
          outputs: { score: "list", any: "boolean" },
          per: "event",
          produce: ({ pt }) => ({ score: pt, any: true }),
        });
        export const loose = { inputs: { pt: String("list") }, outputs: {} };`,
    });
    const ports = (types) => Object.entries(types).map(([name, type]) => ({ name, type }));
    const [inputs, outputs] = [ports({ pt: "list", met: "number" }), ports({ score: "list", any: "boolean" })];
    expect(symbols.tagger).toEqual({ kind: "producer", inputs, outputs });
    expect(symbols.loose.reason).toContain('`inputs.pt` must be "number" or "list"');
  });

  test("what cannot be called says why", async () => {
    const symbols = await exportsOf({
      "lib.ts": `
        export async function later(): Promise<number> { return 1; }
        export function untyped(x) { return 1; }
        export function parsed() { return JSON.parse("1"); }
        export function nothing(x: number) {}
        export function record(j: { pt: number }) { return j.pt; }
        export function words(x: string[]) { return 1; }
        export function typed(x: Float64Array) { return 1; }
        export function rest(...x: number[]) { return 1; }
        export function twice(x: number): number;
        export function twice(x: string): number;
        export function twice(x: unknown) { return 1; }
        export const table = [1, 2];
        export interface Shape {}`,
    });
    const reasons = {
      later: "async",
      untyped: "`x` has type `any`",
      parsed: "result has type `any`",
      nothing: "returns `void`",
      record: "`j` is a `{ pt: number; }`",
      words: "`string[]`",
      typed: "`readonly number[]`",
      rest: "rest parameter",
      twice: "overloads",
      table: "not a function",
      Shape: "a type",
    };
    for (const [name, reason] of Object.entries(reasons)) expect(symbols[name].reason).toContain(reason);
  });

  test.each([
    ["a syntax error", { "lib.ts": "export function f( {" }, /lib\.ts:1:\d+: /],
    ["an absent import", { "lib.ts": 'export { f } from "./gone.js";' }, /gone\.js, which is not there/],
  ])("a module with %s is reported", async (_, files, message) => {
    expect((await importing(files)).diagnostics).toMatchObject([
      { code: "invalid-file", message: expect.stringMatching(message) },
    ]);
  });
});
