// Compiles the examples whose modules are committed in generated/. With --check, only fails if they are stale.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { printDiagnostics } from "../src/cli/diagnostics.js";
import { compileProject } from "../src/project/compile.js";

const queries = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => [`adl${number}`, `adl/query${number}.sel`]);
const examples = [...queries, ["zmumu", "zmumu.sel"], ["top", "top/top.sel"]];

const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

for (const [name, source] of examples) {
  const { diagnostics, folder, changed } = await compileProject(beside(source), {
    output: beside(`../generated/${name}`),
    check,
  });
  printDiagnostics(diagnostics);
  const verdict = check ? "is stale; run npx tsx examples/generate.ts" : "was written";
  if (changed.length > 0) console.error(`generated/${name} ${verdict}`);
  if (folder === undefined || (check && changed.length > 0)) process.exitCode = 1;
}
