import { dirname, resolve } from "node:path";
import type { Location, ReferenceParams, TextDocumentPositionParams } from "vscode-languageserver";
import { LIBRARY_PREFIX, loadProgram } from "../compiler/load-program.js";
import type { Span } from "../compiler/syntax/ast.js";
import { UserError } from "../io/errors.js";
import { analysesUnder } from "../project/format-files.js";
import { nodeHost, pathOfSource } from "../project/node-host.js";
import { type Checked, type Cursor, covers, referenceAt, type Workspace } from "./workspace.js";

export async function definition(workspace: Workspace, params: TextDocumentPositionParams): Promise<Location | null> {
  const cursor = await workspace.cursorAt(params);
  const span = referenceAt(cursor)?.definition;
  if (span) return workspace.locationOf(span);
  const path = fileNamedAt(cursor);
  const top = { line: 0, character: 0 };
  return path ? { uri: workspace.uriOf(path), range: { start: top, end: top } } : null;
}

/** The file of the `include`, `import` or `correction` under the cursor. */
function fileNamedAt(cursor: Cursor): string | undefined {
  const declaration = cursor.tree.declarations.find(({ span }) => covers(span, cursor));
  if (!declaration || !("path" in declaration) || declaration.kind === "input") return undefined;
  const { text } = declaration.path;
  if (text.startsWith(LIBRARY_PREFIX)) return pathOfSource({ path: text, text: "" });
  return resolve(dirname(pathOfSource(cursor.tree.file)), text);
}

export async function references(workspace: Workspace, params: ReferenceParams): Promise<Location[]> {
  const cursor = await workspace.cursorAt(params);
  const declared = referenceAt(cursor)?.definition;
  if (!declared) return [];
  const analyses = await analysesUsing(declared, cursor.checked, workspace);
  return distinct(analyses.flatMap((checked) => usesOf(declared, checked)))
    .filter((span) => params.context.includeDeclaration || keyOf(span) !== keyOf(declared))
    .map((span) => workspace.locationOf(span));
}

/** The same in every analysis that reads the file. */
function keyOf({ file, start }: Span): string {
  return `${start}:${pathOfSource(file)}`;
}

export function distinct(spans: readonly Span[]): Span[] {
  return [...new Map(spans.map((span) => [keyOf(span), span])).values()].sort((a, b) => a.start - b.start);
}

export function usesOf(declared: Span, { references }: Checked): Span[] {
  const key = keyOf(declared);
  const uses = references.filter(({ definition }) => definition?.start === declared.start && keyOf(definition) === key);
  return distinct([declared, ...uses.map(({ span }) => span)]);
}

/** `first`, and every other analysis of the project that includes the declaration. */
export async function analysesUsing(declared: Span, first: Checked, workspace: Workspace): Promise<Checked[]> {
  const texts = workspace.texts();
  const onDisk = (await Promise.all(workspace.folders.map(analysesUnder))).flat();
  const found = [first];
  for (const path of new Set([...texts.keys(), ...onDisk])) {
    if (path === first.path) continue;
    try {
      const { dependencies } = await loadProgram(path, nodeHost(texts));
      if (dependencies.includes(pathOfSource(declared.file))) found.push(await workspace.checkEdited(path, new Map()));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return found;
}
