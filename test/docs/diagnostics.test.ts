import { expect, test } from "vitest";
import { diagnosticsPage } from "../../scripts/diagnostics-page.js";
import { catalogue } from "../../src/compiler/diagnostics/catalogue.js";
import { readPage } from "./pages.js";

test("docs/diagnostics.md is what `npx tsx scripts/document-diagnostics.ts` writes", () => {
  expect(readPage("docs/diagnostics.md")).toBe(diagnosticsPage());
});

test("it lists each code of the catalogue once", () => {
  const listed = [...diagnosticsPage().matchAll(/^\| `([a-z-]+)`/gm)].map(([, code]) => code);
  expect(listed.sort()).toEqual(Object.keys(catalogue).sort());
});
