import { dirname, join, posix, relative, sep } from "node:path";
import { type ImportDeclarationStructure, StructureKind } from "ts-morph";
import type { Node } from "../terms/nodes.js";
import type { ModuleScope } from "./function-body.js";
import { isFromRuntime, type Layout } from "./layout.js";
import type { Names } from "./spelling.js";

const RUNTIME = "selgen/runtime/v1";

function asSpecifier(path: string): string {
  return path.startsWith("../") ? path : `./${path}`;
}

/** One generated module, while it is written: it notes what has to be imported. */
export class Module implements ModuleScope {
  readonly names: Names;
  private readonly imported = new Map<string, Set<string>>([[RUNTIME, new Set()]]);

  constructor(
    /** Without an extension. */
    readonly path: string,
    private readonly layout: Layout,
    private readonly outputFolder: string,
  ) {
    this.names = layout.names;
  }

  readonly runtime = (name: string): string => this.importName(RUNTIME, name);

  readonly nodeName = (node: Node): string => {
    if (isFromRuntime(node)) return this.runtime(node.name);
    const home = this.layout.pathOf(node.home);
    const name = this.layout.nameOf(node);
    return home === this.path ? name : this.importName(this.specifierOf(home), name);
  };

  runtimeType(name: string): string {
    this.importName(RUNTIME, `type ${name}`);
    return name;
  }

  specifierOf(path: string): string {
    return asSpecifier(`${posix.relative(posix.dirname(this.path), path)}.js`);
  }

  /** Imports from a user's TypeScript file, and gives the name that it has here. */
  external(file: string, exported: string): string {
    const path = relative(dirname(join(this.outputFolder, this.path)), file).replaceAll(sep, "/");
    const local = this.names.claim(`imported_${exported}`);
    this.importName(asSpecifier(path.replace(/\.([cm]?)ts$/, ".$1js")), `${exported} as ${local}`);
    return local;
  }

  importName(specifier: string, name: string): string {
    this.imported.set(specifier, (this.imported.get(specifier) ?? new Set<string>()).add(name));
    return name;
  }

  imports(): ImportDeclarationStructure[] {
    return [...this.imported]
      .filter(([, names]) => names.size > 0)
      .map(([specifier, names]) => importOf(specifier, [...names].sort()));
  }
}

function importOf(specifier: string, names: readonly string[]): ImportDeclarationStructure {
  const isTypeOnly = names.every((name) => name.startsWith("type "));
  return {
    kind: StructureKind.ImportDeclaration,
    // ts-morph escapes quotes, but not backslashes or control characters.
    moduleSpecifier: JSON.stringify(specifier).slice(1, -1).replaceAll('\\"', "\\x22"),
    isTypeOnly,
    namedImports: names.map((name) => (isTypeOnly ? name.replace("type ", "") : name)),
  };
}
