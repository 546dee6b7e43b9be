import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Whether this is the TypeScript in `src/` (under tsx or vitest) and not the bundle, which lies flat in `dist/`. */
export const runsFromSource: boolean = import.meta.url.endsWith(".ts");

const packageFolder = fileURLToPath(new URL(runsFromSource ? "../../" : "../", import.meta.url));

/** The absolute path of a file that ships with selgen, such as `packageFile("templates", "report")`. */
export function packageFile(...parts: string[]): string {
  return join(packageFolder, ...parts);
}

/** The modules that are loaded by path: each one's name in `dist/`, and its source. */
export const ENTRY_POINTS = {
  selgen: "src/cli/main.ts",
  index: "src/index.ts",
  "runtime-v1": "src/runtime/v1.ts",
  worker: "src/runtime/run/worker.ts",
} as const;

export function entryFile(entry: keyof typeof ENTRY_POINTS): string {
  return runsFromSource ? packageFile(ENTRY_POINTS[entry]) : packageFile("dist", `${entry}.js`);
}

export const selgenVersion: string = JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
