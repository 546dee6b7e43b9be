import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectFolders, selgen } from "../support/project.js";
import { eventFile, hasShared } from "../support/shared.js";
import { analysesOf, blocksOf } from "./pages.js";

const PAGE = "docs/tutorial.md";
const EVENTS = "Run2012B_SingleMu_1000.root";
const folderWith = projectFolders();

test.skipIf(!hasShared)("the tutorial's commands succeed in turn, and print what it shows", async () => {
  const folder = folderWith();
  symlinkSync(eventFile(EVENTS), join(folder, EVENTS));
  const analyses = analysesOf(PAGE);
  let printed = "";
  for (const { language, text, line } of blocksOf(PAGE)) {
    const analysis = analyses.find((each) => each.line === line);
    if (analysis) writeFileSync(join(folder, "z.sel"), analysis.text);
    if (language === "text") expect(printed).toContain(text);
    for (const [, command] of text.matchAll(/^selgen (.*)$/gm)) {
      const { status, stdout, stderr } = await selgen(folder, ...command.split(" "));
      expect(status, stderr).toBe(0);
      printed = stdout;
    }
  }
  expect(printed).toContain("region withJet: passes");
});
