import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../../src/compiler/analyse.js";
import { hasErrors } from "../../src/compiler/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../src/compiler/diagnostics/render.js";
import { emitModules } from "../../src/compiler/emit/emit.js";
import { loadProgram } from "../../src/compiler/load-program.js";
import { nanoAodSchema } from "../../src/io/nanoaod-schema.js";
import { nodeHost } from "../../src/project/node-host.js";
import { mutatedFiles } from "../support/mutated-text.js";
import { sampleAnalyses } from "../support/syntax.js";

const options = { schema: nanoAodSchema(), schemaOrigin: "built-in" };

async function compile({ path, text }) {
  const { diagnostics, plan } = analyse(await loadProgram(path, nodeHost(new Map([[path, text]]))), options);
  for (const diagnostic of diagnostics) {
    const { file, start, end } = diagnostic.span;
    expect(0 <= start && start <= end && end <= file.text.length, diagnostic.message).toBe(true);
    expect(renderDiagnostic(diagnostic, { color: false })).not.toMatch(/\bundefined\b|\[object Object\]/);
  }
  expect(plan === undefined).toBe(hasErrors(diagnostics));
  if (!plan) return "refused";
  for (const module of emitModules(plan, { outputFolder: "generated" }).values())
    transformSync(module, { loader: "ts" });
  return "compiled";
}

test("mutated source text is refused with diagnostics, or gives valid modules", async () => {
  const outcomes = new Set();
  const property = fc.asyncProperty(mutatedFiles(sampleAnalyses()), async (file) => {
    outcomes.add(await compile(file));
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
  expect([...outcomes].sort()).toEqual(["compiled", "refused"]);
});

const many = (count, part, separator = "") => Array(count).fill(part).join(separator);

test.each([
  ["a sum", `${many(240, "MET.pt + nJet", " + ")} > 0`],
  ["a conjunction", Array.from({ length: 245 }, (_, run) => `run != ${run}`).join(" and ")],
  ["cases", `${Array.from({ length: 490 }, (_, run) => `if run == ${run} then nJet > ${run} else`).join(" ")} false`],
  ["nested calls", `${many(98, "sqrt(1 + ")}nJet${many(98, ")")} > 0`],
  ["negations", `${many(490, "not ")} nJet > 0`],
  ["a list", `run in [${Array.from({ length: 20_000 }, (_, run) => run)}]`],
])("%s at the parser's limits compiles", async (_, condition) => {
  expect(await compile({ path: "/limits.sel", text: `region r { cut ${condition} }` })).toBe("compiled");
});
