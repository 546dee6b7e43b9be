import { chmod, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";
import type { Diagnostic } from "../compiler/diagnostics/diagnostic.js";
import { format } from "../compiler/format/format.js";
import { MAX_SOURCE_BYTES } from "../compiler/syntax/limits.js";
import { parse } from "../compiler/syntax/parse.js";
import { UserError } from "../io/errors.js";
import { decodeText, readFileBytes } from "../io/text.js";
import { writeFileAside } from "../io/write-aside.js";

export interface FormatOutcome {
  readonly changed: boolean;
  /** A file with syntax errors is left alone. */
  readonly diagnostics: readonly Diagnostic[];
}

export async function analysesUnder(folder: string): Promise<string[]> {
  const found = await glob("**/*.sel", { cwd: folder, ignore: ["**/node_modules"], followSymbolicLinks: false });
  return found.sort().map((file) => join(folder, file));
}

/** Files stand for themselves, and folders for the `.sel` files under them. */
export async function findAnalyses(paths: readonly string[]): Promise<string[]> {
  const lists = paths.map(async (path) => {
    if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [path];
    const found = await analysesUnder(path);
    if (found.length === 0) throw new UserError(`${path}: there is no .sel file in this folder`);
    return found;
  });
  return (await Promise.all(lists)).flat();
}

/** A file that changes is written as UTF-8. It keeps its permissions and Windows line ends, and a link to it stays a link. */
export async function formatFile(path: string, { write }: { readonly write: boolean }): Promise<FormatOutcome> {
  const bytes = await readFileBytes(path, MAX_SOURCE_BYTES);
  const text = decodeText(bytes, path);
  const { tree, diagnostics } = parse({ path, text });
  if (diagnostics.length > 0) return { changed: false, diagnostics };
  const formatted = format(tree);
  const changed = formatted !== text;
  if (changed && write) {
    const hasWindowsLineEnds = Buffer.from(bytes.filter((byte) => byte !== 0)).includes("\r\n");
    const [target, { mode }] = [await realpath(path), await stat(path)];
    await writeFileAside(target, hasWindowsLineEnds ? formatted.replaceAll("\n", "\r\n") : formatted);
    await chmod(target, mode);
  }
  return { changed, diagnostics };
}
