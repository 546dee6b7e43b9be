// Bundles src/ into dist/. With --clean, as for packing, nothing of earlier builds stays.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { ENTRY_POINTS, packageFile } from "../src/io/package-files.js";
import { bundlePageScript } from "../src/report/page-script.js";

/** These load many times faster as part of the bundle. The other packages are heavy or native, and load on demand. */
const BUNDLED = new Set(["chevrotain", "commander", "d3-color", "fastest-levenshtein", "hyparquet", "tinyglobby"]);

/** A command that is still running loads its chunks on demand, so those of earlier builds stay for a while. */
const KEEP_OLD_FILES_MS = 60 * 60 * 1000;

async function bundle(folder: string): Promise<void> {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  await build({
    absWorkingDir: packageFile(),
    entryPoints: ENTRY_POINTS,
    outdir: folder,
    bundle: true,
    // Shared chunks give all entries one copy of the runtime.
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !BUNDLED.has(name)),
    // Bundled CommonJS packages require Node's own modules.
    banner: {
      js: 'import { createRequire as $require } from "node:module"; const require = $require(import.meta.url);',
    },
    logLevel: "warning",
  });
  chmodSync(join(folder, "selgen.js"), 0o755);
}

function declareTypes(folder: string): void {
  const tsc = packageFile("node_modules", "typescript", "bin", "tsc");
  const args = [tsc, "--project", packageFile("tsconfig.build.json"), "--outDir", join(folder, "types")];
  execFileSync(process.execPath, args, { stdio: "inherit" });
}

function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

/** Moves the entries last, so that none of them ever imports a chunk that is not there yet. */
function moveInto(target: string, built: string, keepOldFilesMs: number): void {
  const isEntry = (name: string): boolean => Object.hasOwn(ENTRY_POINTS, name.replace(/\.js$/, ""));
  const names = new Set(filesIn(built).sort((a, b) => Number(isEntry(a)) - Number(isEntry(b))));
  for (const name of names) {
    mkdirSync(dirname(join(target, name)), { recursive: true });
    renameSync(join(built, name), join(target, name));
  }
  for (const path of filesIn(target).flatMap((name) => (names.has(name) ? [] : join(target, name)))) {
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age >= keepOldFilesMs) rmSync(path, { force: true });
  }
}

const aside = mkdtempSync(packageFile("dist."));
try {
  await bundle(aside);
  writeFileSync(join(aside, "report-page.js"), await bundlePageScript());
  declareTypes(aside);
  moveInto(packageFile("dist"), aside, process.argv.includes("--clean") ? 0 : KEEP_OLD_FILES_MS);
} finally {
  rmSync(aside, { recursive: true, force: true });
}
