import { readFile } from "node:fs/promises";
import { packageFile, runsFromSource } from "../io/package-files.js";

let script: Promise<string> | undefined;

/** The code that runs in the report page. The build stores it; from source it is bundled on first use. */
export function pageScript(): Promise<string> {
  script ??= runsFromSource ? bundlePageScript() : readFile(packageFile("dist", "report-page.js"), "utf8");
  return script;
}

export async function bundlePageScript(): Promise<string> {
  const { build } = await import("esbuild");
  const entryPoints = [packageFile("src", "report", "page", "main.ts")];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, target: "es2022", write: false });
  return outputFiles[0].text;
}
