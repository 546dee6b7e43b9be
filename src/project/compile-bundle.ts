import { join } from "node:path";
import { hasErrors } from "../compiler/diagnostics/diagnostic.js";
import { loadProgram } from "../compiler/load-program.js";
import { MAX_TEXT_BYTES, readFileBytes } from "../io/text.js";
import type { Build, BuildOptions } from "./build.js";
import { bundleModules } from "./bundle.js";
import { type Digests, digestOf, digestOfFile } from "./cache.js";
import { checkProject } from "./check-project.js";
import type { DeclaredInput, SchemaChoice } from "./choose-schema.js";
import { nodeHost } from "./node-host.js";

interface CompiledBundle extends Omit<Build, "built"> {
  readonly declared: DeclaredInput;
  /** Absent after errors. */
  readonly bundled?: {
    readonly code: string;
    readonly choice: SchemaChoice;
    readonly digests: Digests;
    /** False when a file was saved during the compilation, so that `digests` may not describe `code`. */
    readonly isConsistent: boolean;
  };
}

/** The slow path of `buildAnalysis`: checks, emits and bundles. */
export async function compileBundle(path: string, options: BuildOptions): Promise<CompiledBundle> {
  const { program, diagnostics, notices, declared, plan, choice } = await checkProject(path, options);
  const found = { diagnostics, notices, declared, dependencies: program.dependencies };
  if (!plan || !choice || hasErrors(diagnostics)) return found;

  const digests = new Map(program.dependencies.map((file) => [file, digestOfFile(file)]));
  const again = await loadProgram(path, nodeHost()).catch(() => undefined);
  let isConsistent = again?.hash === program.hash;
  const read = async (file: string): Promise<Uint8Array> => {
    const bytes = await readFileBytes(file, MAX_TEXT_BYTES);
    const digest = digestOf(bytes);
    isConsistent &&= !digests.has(file) || digests.get(file) === digest;
    digests.set(file, digest);
    return bytes;
  };

  const { emitModules } = await import("../compiler/emit/emit.js");
  const outputFolder = join(declared.folder, "generated");
  const modules = emitModules(plan, { outputFolder });
  const code = await bundleModules({ modules, outputFolder, analysisFolder: declared.folder, read });
  return { ...found, bundled: { code, choice, digests: [...digests], isConsistent } };
}
