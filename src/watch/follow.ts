import { loadProgram } from "../compiler/load-program.js";
import { nodeHost } from "../project/node-host.js";
import type { WatchedFiles } from "./watched-files.js";

/**
 * Compiles, and watches whatever that read. A file that was not yet watched may have been saved meanwhile, so then it
 * compiles again.
 */
export async function compileAndFollow<T extends { readonly dependencies: readonly string[] }>(
  path: string,
  files: WatchedFiles,
  compile: () => Promise<T>,
): Promise<T> {
  for (;;) {
    try {
      const outcome = await compile();
      if (!files.follow([path, ...outcome.dependencies])) return outcome;
    } catch (error) {
      const program = await loadProgram(path, nodeHost()).catch(() => undefined);
      if (!files.follow([...files.paths, ...(program?.dependencies ?? [])])) throw error;
    }
  }
}
