import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { packageFile } from "../../src/io/package-files.js";

const FENCED = /^ *```(.*)\n([\s\S]*?)^ *```$/gm;

export const pages = globSync(["*.md", "docs/**/*.md", "examples/**/*.md"], { cwd: packageFile() }).sort();

export const readPage = (page: string) => readFileSync(packageFile(page), "utf8");

export const withoutBlocks = (text: string) => text.replace(FENCED, "");

export function blocksOf(page: string) {
  const markdown = readPage(page);
  return [...markdown.matchAll(FENCED)].map(({ 1: info, 2: text, index }) => {
    const [language, ...words] = info.trim().split(/\s+/);
    const settings = new Map(words.map((word) => word.split("=") as [string, string]));
    return { language, settings, text, line: markdown.slice(0, index).split("\n").length };
  });
}

/**
 * The analyses of a page. `sel continued` extends the block before it, and `sel schema=FILE` names a public test file to
 * check against. An earlier block that says `file=NAME`, or starts with `// NAME.ts`, is a neighbouring file.
 */
export function analysesOf(page: string) {
  const files: Record<string, string> = {};
  const analyses: { line: number; text: string; schema?: string; files: typeof files }[] = [];
  for (const { language, settings, text, line } of blocksOf(page)) {
    const name = settings.get("file") ?? /^\/\/ (\S+\.ts)\n/.exec(text)?.[1];
    if (name) files[name] = text;
    if (language !== "sel") continue;
    const start = settings.has("continued") ? analyses.at(-1) : undefined;
    const schema = settings.get("schema") ?? start?.schema;
    analyses.push({ line, text: (start?.text ?? "") + text, schema, files: { ...files } });
  }
  return analyses;
}
