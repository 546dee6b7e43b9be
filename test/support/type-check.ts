import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageFile } from "../../src/io/package-files.js";

/** Writes modules under `folder/generated`, and gives the errors that `tsc --strict` finds in them. */
export function typeErrors(folder: string, modules: Iterable<readonly [string, string]>) {
  for (const [name, text] of modules) {
    mkdirSync(dirname(join(folder, "generated", name)), { recursive: true });
    writeFileSync(join(folder, "generated", name), text);
  }
  const paths = { selgen: [packageFile("src/index.ts")], "selgen/runtime/v1": [packageFile("src/runtime/v1.ts")] };
  const compilerOptions = { paths, rootDir: "/", typeRoots: [packageFile("node_modules/@types")] };
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({ extends: packageFile("tsconfig.json"), compilerOptions, include: ["generated"] }),
  );
  const { stdout, error } = spawnSync(packageFile("node_modules/.bin/tsc"), ["-p", "."], {
    cwd: folder,
    encoding: "utf8",
  });
  if (error) throw error;
  return stdout.split("\n").filter((line) => line.includes("error") && !line.startsWith("../"));
}
