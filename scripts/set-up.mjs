// Makes a fresh clone ready: installs the packages if any is missing, and builds.
// It is plain JavaScript because nothing that runs TypeScript may be installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const isInstalled = (name) => existsSync(new URL(`node_modules/${name}/package.json`, root));

// `npm ci` builds too, through `prepare`.
const command = Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)
  ? "npm run --silent build"
  : "npm ci --include=dev --no-audit --no-fund";
process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: "inherit" }).status ?? 1;
