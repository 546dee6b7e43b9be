import { createHash } from "node:crypto";
import { dirname, isAbsolute, join, normalize, resolve } from "node:path";
import { UserError } from "../io/errors.js";
import { TextFileError } from "../io/text.js";
import type { CorrectionSet } from "../runtime/corrections/correction-set.js";
import { diagnose } from "./diagnostics/catalogue.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import type { CompilerHost, CorrectionFile } from "./host.js";
import type { ImportedModule, Program } from "./program.js";
import type { Declaration, DeclarationOf, SyntaxTree, Word } from "./syntax/ast.js";
import { parse } from "./syntax/parse.js";

export const LIBRARY_PREFIX = "selgen:";

interface Location {
  /** As diagnostics show it. */
  readonly shown: string;
  readonly absolute: string;
}

/** Throws a `UserError` if the analysis itself cannot be read; every other fault is a diagnostic. */
export async function loadProgram(path: string, host: CompilerHost): Promise<Program> {
  const loader = new Loader(host);
  try {
    await loader.loadSource({ shown: path, absolute: host.absolute(path) });
  } catch (error) {
    throw error instanceof TextFileError ? new TextFileError(path, error.reason) : error;
  }
  return loader.program();
}

function locate({ text }: Word, from: Location): Location {
  const written = text.replaceAll("\\", "/");
  const absolute = resolve(dirname(from.absolute), written);
  if (from.shown.startsWith(LIBRARY_PREFIX)) return { shown: absolute, absolute };
  return { shown: isAbsolute(written) ? normalize(written) : join(dirname(from.shown), written), absolute };
}

class Loader {
  private readonly trees: SyntaxTree[] = [];
  private readonly imports = new Map<Declaration, ImportedModule>();
  private readonly corrections = new Map<Declaration, CorrectionSet>();
  private readonly dependencies = new Set<string>();
  private readonly diagnostics: Diagnostic[] = [];
  private readonly included = new Set<string>();
  /** `undefined` for a file that has been reported as unusable. */
  private readonly correctionFiles = new Map<string, CorrectionFile | undefined>();
  private readonly hash = createHash("sha256");

  constructor(private readonly host: CompilerHost) {}

  program(): Program {
    const { trees, imports, corrections, diagnostics } = this;
    const hash = this.hash.digest("hex");
    return { trees, imports, corrections, dependencies: [...this.dependencies], hash, diagnostics };
  }

  async loadSource(location: Location): Promise<void> {
    this.dependencies.add(location.absolute);
    const identity = await this.host.identify(location.absolute);
    if (this.included.has(identity)) return;
    this.included.add(identity);
    const text = await this.host.readSource(location.absolute);
    this.addToHash(text);
    const { tree, diagnostics } = parse({ path: location.shown, text });
    this.trees.push(tree);
    this.diagnostics.push(...diagnostics);
    for (const declaration of tree.declarations) {
      if (declaration.kind === "include") await this.loadInclude(declaration.path, location);
      if (declaration.kind === "import") await this.loadImport(declaration, location);
      if (declaration.kind === "correction") await this.loadCorrection(declaration, location);
    }
  }

  private async loadInclude(path: Word, from: Location): Promise<void> {
    const location = path.text.startsWith(LIBRARY_PREFIX) ? await this.locateLibrary(path) : locate(path, from);
    if (location) await this.attempt(path, location, () => this.loadSource(location));
  }

  private async locateLibrary({ text, span }: Word): Promise<Location | undefined> {
    const libraries = await this.host.libraries();
    const absolute = libraries.get(text.slice(LIBRARY_PREFIX.length));
    if (absolute) return { shown: text, absolute };
    const known = [...libraries.keys()].map((name) => LIBRARY_PREFIX + name);
    this.diagnostics.push(diagnose("unknown-library", span, { name: text, known }));
    return undefined;
  }

  private async loadImport(declaration: DeclarationOf<"import">, from: Location): Promise<void> {
    const location = locate(declaration.path, from);
    const module = await this.attempt(declaration.path, location, () => this.host.readModule(location.absolute));
    if (!module) return;
    for (const [path, text] of module.sources) {
      this.dependencies.add(path);
      this.addToHash(text);
    }
    if (module.fault) this.diagnostics.push(diagnose("invalid-file", declaration.path.span, { reason: module.fault }));
    else this.imports.set(declaration, { path: location.absolute, exports: module.exports });
  }

  private async loadCorrection(declaration: DeclarationOf<"correction">, from: Location): Promise<void> {
    const location = locate(declaration.path, from);
    if (!this.correctionFiles.has(location.absolute)) {
      const read = await this.attempt(declaration.path, location, () => this.host.readCorrections(location.absolute));
      this.correctionFiles.set(location.absolute, read);
      if (read) this.addToHash(read.hash);
    }
    const file = this.correctionFiles.get(location.absolute);
    if (file) this.corrections.set(declaration, file.set);
  }

  /** Reports a fault of the file at the place that names it. */
  private async attempt<T>({ span }: Word, location: Location, read: () => Promise<T>): Promise<T | undefined> {
    this.dependencies.add(location.absolute);
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.diagnostics.push(
        error instanceof TextFileError
          ? diagnose("unreadable-file", span, { path: location.shown, reason: error.reason })
          : diagnose("invalid-file", span, { reason: error.message }),
      );
      return undefined;
    }
  }

  private addToHash(text: string): void {
    this.hash.update(`${text.length}:`).update(text);
  }
}
