import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, hasErrors } from "../compiler/diagnostics/diagnostic.js";
import { fileNameFor } from "../io/file-names.js";
import { ownFiles, writeFolderAside } from "../io/write-aside.js";
import { checkProject, type ProjectOptions } from "./check-project.js";

export interface CompileOptions extends ProjectOptions {
  /** The default is `generated/<name>`. */
  readonly output?: string;
  /** Only find out which files would change. */
  readonly check?: boolean;
  readonly signal?: AbortSignal;
}

export interface Compiled {
  readonly diagnostics: readonly Diagnostic[];
  readonly notices: readonly string[];
  /** The files that the outcome depends on. */
  readonly dependencies: readonly string[];
  /** Absent after errors, when nothing is written. */
  readonly folder?: string;
  /** The files in `folder` that were missing, different or left over. */
  readonly changed: readonly string[];
}

/** Writes an analysis's modules to a folder, all of them or none. A folder that is up to date is not touched. */
export async function compileProject(path: string, options: CompileOptions = {}): Promise<Compiled> {
  const { diagnostics, plan, program, ...checked } = await checkProject(path, options);
  const notices = [...checked.notices];
  const outcome = { diagnostics, notices, dependencies: program.dependencies };
  if (!plan || hasErrors(diagnostics)) return { ...outcome, changed: [] };
  const folder = options.output ?? join("generated", fileNameFor(plan.outline.name));
  const { emitModules } = await import("../compiler/emit/emit.js");
  const modules = emitModules(plan, { outputFolder: resolve(folder) });
  const changed = await changesIn(folder, modules);
  if (changed.length > 0 && !options.check) {
    const fill = async (staging: string): Promise<void> => {
      for (const [name, text] of modules) {
        await mkdir(dirname(join(staging, name)), { recursive: true });
        await writeFile(join(staging, name), text);
      }
      options.signal?.throwIfAborted();
    };
    await writeFolderAside(folder, fill, { warn: (message) => notices.push(message) });
  }
  return { ...outcome, folder, changed };
}

async function changesIn(folder: string, modules: ReadonlyMap<string, string>): Promise<string[]> {
  const changed: string[] = [];
  for (const name of new Set([...modules.keys(), ...ownFiles(folder)])) {
    const present = await readFile(join(folder, name), "utf8").catch(() => undefined);
    // Git may have checked the file out with Windows line ends.
    if (present?.replaceAll("\r\n", "\n") !== modules.get(name)) changed.push(name);
  }
  return changed.sort();
}
