import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Program } from "../program.js";
import type { SourceFile, Spanned } from "../syntax/ast.js";

export function folderOf(program: Program): string {
  return dirname(resolve(program.trees[0].file.path));
}

/** A source file's path from the analysis. */
export function sourcePath(program: Program, { path }: SourceFile): string {
  return path.startsWith("selgen:") ? path : relative(folderOf(program), resolve(path)).replaceAll(sep, "/");
}

/** A path as a declaration has it, made relative to the analysis: an include may lie in another folder. */
export function writtenPath(program: Program, declaration: Spanned, written: string): string {
  const folder = dirname(sourcePath(program, declaration.span.file));
  const standsAlone = folder === "." || isAbsolute(written) || /^[a-z][a-z\d+.-]+:\/\//i.test(written);
  return standsAlone ? written : join(folder, written).replaceAll(sep, "/");
}
