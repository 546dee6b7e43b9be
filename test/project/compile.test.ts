import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileProject } from "../../src/project/compile.js";
import { filesBeneath, projectFolders } from "../support/project.js";

const project = projectFolders();
const MUON = "object muon from Muon { cut pt > 20 }\nregion r { require muon }\n";

test("compiling updates the modules, and removes only its own stale files", async () => {
  const folder = project({ "a.sel": `${MUON}object jet from Jet\nregion s { require jet }`, "out/mine.ts": "// mine" });
  const path = join(folder, "a.sel");
  const output = join(folder, "out");
  const jetFiles = () => filesBeneath(output).filter((name) => name.includes("jet"));
  expect((await compileProject(path, { output, check: true })).changed).toContain("index.ts");
  expect(filesBeneath(output)).toEqual(["mine.ts"]);

  await compileProject(path, { output });
  const written = statSync(join(output, "index.ts")).mtimeMs;
  expect((await compileProject(path, { output })).changed).toEqual([]);
  expect(statSync(join(output, "index.ts")).mtimeMs).toBe(written);
  appendFileSync(join(output, "input.ts"), "// edited");
  expect((await compileProject(path, { output, check: true })).changed).toEqual(["input.ts"]);

  writeFileSync(path, `${MUON}region broken { cut nothing }`);
  expect((await compileProject(path, { output })).folder).toBeUndefined();
  const [stale] = jetFiles();
  writeFileSync(path, MUON);
  expect((await compileProject(path, { output })).changed).toContain(stale);
  expect(jetFiles()).toEqual([]);
  expect(filesBeneath(output)).toContain("mine.ts");
});
