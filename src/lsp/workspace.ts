import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range, TextDocumentPositionParams } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { diagnose } from "../compiler/diagnostics/catalogue.js";
import type { Diagnostic } from "../compiler/diagnostics/diagnostic.js";
import { positionOf } from "../compiler/diagnostics/render.js";
import { loadProgram } from "../compiler/load-program.js";
import type { Program, Reference } from "../compiler/program.js";
import type { Span, SyntaxTree } from "../compiler/syntax/ast.js";
import { UserError } from "../io/errors.js";
import type { Schema } from "../io/schema.js";
import { checkProject } from "../project/check-project.js";
import { nodeHost, pathOfSource } from "../project/node-host.js";

export interface Checked {
  /** The analysis that was checked. */
  readonly path: string;
  readonly program: Program;
  readonly diagnostics: readonly Diagnostic[];
  readonly references: readonly Reference[];
  readonly schema?: Schema;
}

/** A place in one of the files of a checked analysis. */
export interface Cursor {
  readonly checked: Checked;
  readonly tree: SyntaxTree;
  readonly offset: number;
}

type Texts = ReadonlyMap<string, string>;

/** The open documents, and what the compiler makes of them. Paths are absolute. */
export class Workspace {
  readonly folders: string[] = [];
  private readonly checks = new Map<string, Promise<Checked>>();

  constructor(private readonly openDocuments: () => readonly TextDocument[]) {}

  addFolders(uris: readonly string[]): void {
    this.folders.push(...uris.filter((uri) => uri.startsWith("file:")).map((uri) => fileURLToPath(uri)));
  }

  /** Any edit may change any analysis, through its includes. */
  forget(): void {
    this.checks.clear();
  }

  /** A document that was never saved is treated as a file in the project's folder. */
  pathOf(uri: string): string {
    return uri.startsWith("file:") ? fileURLToPath(uri) : resolve(this.folders[0] ?? "", encodeURIComponent(uri));
  }

  /** As the editor spells it, where it has the file open. */
  uriOf(path: string): string {
    return this.openDocuments().find(({ uri }) => this.pathOf(uri) === path)?.uri ?? pathToFileURL(path).href;
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(pathOfSource(span.file)), range: rangeOf(span) };
  }

  texts(): Texts {
    return new Map(this.openDocuments().map((document) => [this.pathOf(document.uri), document.getText()]));
  }

  check(path: string): Promise<Checked> {
    const check = this.checks.get(path) ?? this.checkEdited(path, new Map());
    this.checks.set(path, check);
    return check;
  }

  /** Checks an analysis as it would be with other texts for some of its files. */
  async checkEdited(path: string, edited: Texts): Promise<Checked> {
    const overrides = new Map([...this.texts(), ...edited]);
    try {
      const { program, diagnostics, references, choice } = await checkProject(path, { overrides });
      return { path, program, diagnostics, references, schema: choice?.schema };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const program = await loadProgram(path, nodeHost(overrides));
      const start = { file: program.trees[0].file, start: 0, end: 0 };
      const diagnostics = [...program.diagnostics, diagnose("invalid-file", start, { reason: error.message })];
      return { path, program, diagnostics, references: [] };
    }
  }

  /** A file that an open analysis includes is judged as a part of that analysis, whose names it may use. */
  async checkContaining(path: string): Promise<Checked> {
    let widest = await this.check(path);
    for (const [other, text] of this.texts()) {
      if (other === path || !text.includes("include")) continue;
      const checked = await this.check(other);
      if (treeAt(checked, path) && checked.program.trees.length > widest.program.trees.length) widest = checked;
    }
    return widest;
  }

  async cursorAt({ textDocument, position }: TextDocumentPositionParams): Promise<Cursor> {
    const path = this.pathOf(textDocument.uri);
    const checked = await this.checkContaining(path);
    const tree = treeAt(checked, path) ?? checked.program.trees[0];
    return { checked, tree, offset: offsetOf(tree.file.text, position) };
  }
}

export function treeAt({ program }: Checked, path: string): SyntaxTree | undefined {
  return program.trees.find(({ file }) => pathOfSource(file) === path);
}

export function rangeOf({ file, start, end }: Span): Range {
  const [first, last] = [start, end].map((offset) => positionOf(file, offset));
  return {
    start: { line: first.line - 1, character: first.column - 1 },
    end: { line: last.line - 1, character: last.column - 1 },
  };
}

export function offsetOf(text: string, position: Position): number {
  return TextDocument.create("", "", 0, text).offsetAt(position);
}

/** A cursor just after the last character is still on it. */
export function covers(span: Span, { tree, offset }: Pick<Cursor, "tree" | "offset">): boolean {
  return span.file === tree.file && span.start <= offset && offset <= span.end;
}

/** The shortest name under the cursor. Where a variable is bound, it is known only through its uses. */
export function referenceAt(cursor: Cursor): Reference | undefined {
  const { references } = cursor.checked;
  const length = ({ span }: Reference): number => span.end - span.start;
  const [written] = references.filter(({ span }) => covers(span, cursor)).sort((a, b) => length(a) - length(b));
  const use = references.find(({ definition }) => definition && covers(definition, cursor));
  return written ?? (use?.definition && { ...use, span: use.definition });
}
