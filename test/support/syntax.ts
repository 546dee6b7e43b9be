import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { parse } from "../../src/compiler/syntax/parse.js";
import { hasShared, sharedPath } from "./shared.js";

export const parseText = (text: string) => parse({ path: "test.sel", text });

/** A tree as plain data, without its places. */
export const withoutSpans = (value: unknown) =>
  JSON.parse(
    JSON.stringify(value, (key, item) =>
      key === "span" || key === "operatorSpan" ? undefined : typeof item === "bigint" ? `${item}n` : item,
    ),
  );

/** The repository's analyses, and the conformance suite's where it is present. */
export function sampleAnalyses() {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const own = globSync(["{examples,stdlib,test}/**/*.sel"], { cwd: root, absolute: true });
  const shared = hasShared ? globSync("**/*.sel", { cwd: sharedPath("conformance"), absolute: true }) : [];
  return [...own.sort(), ...shared.sort()]
    .map((path) => ({ path, text: readFileSync(path, "utf8") }))
    .filter((file) => parse(file).diagnostics.length === 0);
}
