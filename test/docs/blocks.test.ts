import { expect, test } from "vitest";
import { emitModules } from "../../src/compiler/emit/emit.js";
import { readSchema } from "../../src/io/schema-file.js";
import { analyseText } from "../support/analysis.js";
import { projectFolders } from "../support/project.js";
import { eventFile, hasShared } from "../support/shared.js";
import { analysesOf, pages } from "./pages.js";

const folderWith = projectFolders();

for (const page of pages) {
  for (const { line, text, schema, files } of analysesOf(page)) {
    test.skipIf(schema && !hasShared)(`${page}:${line} compiles`, async () => {
      const folder = folderWith(files);
      const options = { folder, schema: schema ? await readSchema(eventFile(schema)) : undefined };
      const { plan, diagnostics } = await analyseText(text, options);
      // An excerpt may declare what it does not use.
      expect(diagnostics.filter(({ code }) => code !== "unused").map(({ message }) => message)).toEqual([]);
      expect(plan && emitModules(plan, { outputFolder: folder }).has("index.ts")).toBe(true);
    });
  }
}
