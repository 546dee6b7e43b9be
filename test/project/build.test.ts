import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { run } from "../../src/index.js";
import { type BuildOptions, buildAnalysis } from "../../src/project/build.js";
import { loadBundle } from "../../src/project/bundle.js";
import { compileBundle } from "../../src/project/compile-bundle.js";
import type { Analysis } from "../../src/runtime/analysis.js";
import { writeEvents } from "../support/events.js";
import { projectFolders } from "../support/project.js";

vi.mock("../../src/project/compile-bundle.js", { spy: true });

const project = projectFolders();

const correction = (value: number) =>
  JSON.stringify({
    schema_version: 2,
    corrections: [
      {
        name: "c",
        version: 1,
        inputs: [{ name: "x", type: "real" }],
        output: { name: "w", type: "real" },
        data: value,
      },
    ],
  });

async function weightOf(analysis?: Analysis) {
  return analysis && (await run(analysis)).datasets.mc.variations.nominal.cutflows.r[0].sumw;
}

async function tangledProject() {
  const folder = project({
    "a.sel": `include "common.sel"; import { f } from "./lib/f.ts"; correction c from "c.json" named "c"
      param p = 1; dataset mc { files "a.root" }; weight w: p * shared * f(x) * c(x); region r { cut x > 0 }`,
    "common.sel": "define shared = 1",
    "c.json": correction(1),
    "lib/f.ts": `import { readFileSync } from "node:fs";
      import { one } from "dependency";
      import { k } from "./k.js";
      const beside = Number(readFileSync(new URL("beside.txt", import.meta.url), "utf8"));
      export const f = (x: number): number => k * one * beside * x;`,
    "lib/k.ts": "export const k = 1;",
    "lib/beside.txt": "1",
    "node_modules/dependency/package.json": '{"name": "dependency", "type": "module", "exports": "./main.js"}',
    "node_modules/dependency/main.js": "export const one = 1;",
  });
  await writeEvents(join(folder, "a.root"), { "x:float32": [1] });
  return folder;
}

test("a second build comes from the cache, and no change leaves stale code", async () => {
  const folder = await tangledProject();
  const build = async (options?: BuildOptions) => {
    vi.mocked(compileBundle).mockClear();
    const { built } = await buildAnalysis(join(folder, "a.sel"), options);
    return { weight: await weightOf(built?.analysis), compiled: vi.mocked(compileBundle).mock.calls.length > 0, built };
  };
  expect(await build()).toMatchObject({ weight: 1, compiled: true });
  expect(await build()).toMatchObject({ weight: 1, compiled: false });
  expect(await build({ params: new Map([["p", "7"]]) })).toMatchObject({ weight: 7 });
  expect(await build()).toMatchObject({ weight: 1, compiled: false });

  writeFileSync(join(folder, "common.sel"), "define shared = 2");
  expect((await build()).weight).toBe(2);
  writeFileSync(join(folder, "lib/k.ts"), "export const k = 3;");
  expect((await build()).weight).toBe(6);
  writeFileSync(join(folder, "c.json"), correction(5));
  const { weight, built } = await build();
  expect(weight).toBe(30);

  const code = readFileSync(`${built?.bundle}`, "utf8");
  writeFileSync(`${built?.bundle}`, code.slice(0, 100));
  expect(await build()).toMatchObject({ weight: 30, compiled: true });
  await writeEvents(join(folder, "a.root"), { "y:float32": [1] });
  expect((await build()).built).toBeUndefined();
});

test("a bundle runs from any folder", async () => {
  const { built } = await buildAnalysis(join(await tangledProject(), "a.sel"));
  const copy = join(project(), "frozen.mjs");
  copyFileSync(`${built?.bundle}`, copy);
  expect(await weightOf(await loadBundle(copy))).toBe(1);
});

test.each([
  [
    'import { g } from "absent"; export const f = (x: number): number => g(x);',
    /f\.ts:1:19: Could not resolve "absent"/,
  ],
  ['export const f = (x: number): number => x; throw new Error("no model");', /failed while loading: no model/],
])("a fault in the user's module is theirs: %s", async (text, message) => {
  const folder = project({ "a.sel": 'import { f } from "./f.ts"\nregion r { cut f(MET.pt) > 0 }', "f.ts": text });
  await expect(buildAnalysis(join(folder, "a.sel"))).rejects.toMatchObject({
    name: "UserError",
    message: expect.stringMatching(message),
  });
});
