import { totalmem } from "node:os";
import { printFindings } from "../cli/diagnostics.js";
import { readTextFile } from "../io/text.js";
import { type CompileOptions, compileProject } from "../project/compile.js";
import { ColumnCache } from "./column-cache.js";
import { afterEachEdit } from "./edit-loop.js";
import { compileAndFollow } from "./follow.js";
import { LiveRun, type LiveRunOptions } from "./live-run.js";
import { LiveServer } from "./live-server.js";
import { printFault } from "./print-fault.js";
import { WatchedFiles } from "./watched-files.js";

const CACHE_BYTES = Math.min(2 * 1024 ** 3, Math.min(totalmem(), process.constrainedMemory() || totalmem()) / 4);

/** Compiles after every edit, until `options.signal` aborts. */
export async function watchCompile(path: string, options: CompileOptions): Promise<void> {
  const files = await startWatching(path);
  const compile = async (signal: AbortSignal): Promise<void> => {
    try {
      const { folder, ...found } = await compileAndFollow(path, files, () =>
        compileProject(path, { ...options, signal }),
      );
      signal.throwIfAborted();
      printFindings(found);
      if (folder !== undefined) console.log(`Compiled to ${folder}.`);
    } catch (error) {
      signal.throwIfAborted();
      printFault(error);
    }
    console.log("Waiting for an edit.");
  };
  await afterEachEdit(files, compile, options.signal);
}

/** Runs after every edit and serves the report, until `options.run.signal` aborts. */
export async function watchRun(path: string, options: LiveRunOptions & { readonly port?: number }): Promise<void> {
  const files = await startWatching(path);
  const cache = new ColumnCache(CACHE_BYTES);
  const server = options.run.report === false ? undefined : new LiveServer();
  try {
    if (server) console.log(`Live report: ${await server.listen(options.port ?? 0)}`);
    const run = new LiveRun(path, options, { files, cache, server });
    await afterEachEdit(files, (signal) => run.update(signal), options.run.signal);
  } finally {
    server?.close();
    await cache.close();
  }
}

/** A mistyped path is an error, rather than a file to wait for. */
async function startWatching(path: string): Promise<WatchedFiles> {
  await readTextFile(path);
  const files = new WatchedFiles();
  files.follow([path]);
  return files;
}
