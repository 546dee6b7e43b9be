import { basename } from "node:path";
import {
  LSPErrorCodes,
  type Range,
  type RenameParams,
  ResponseError,
  type TextDocumentPositionParams,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { Diagnostic } from "../compiler/diagnostics/diagnostic.js";
import { LIBRARY_PREFIX } from "../compiler/load-program.js";
import { type Span, textOf } from "../compiler/syntax/ast.js";
import { spelling } from "../compiler/syntax/tokenize.js";
import { syntaxNodes } from "../compiler/syntax/walk.js";
import { pathOfSource } from "../project/node-host.js";
import { analysesUsing, distinct, usesOf } from "./navigation.js";
import { type Checked, type Cursor, rangeOf, referenceAt, type Workspace } from "./workspace.js";

interface Renaming {
  readonly declared: Span;
  /** In ascending order. */
  readonly spans: readonly Span[];
  readonly newText: string;
}

export async function prepareRename(workspace: Workspace, params: TextDocumentPositionParams): Promise<Range> {
  return rangeOf(renameable(await workspace.cursorAt(params)).span);
}

export async function rename(workspace: Workspace, params: RenameParams): Promise<WorkspaceEdit> {
  const cursor = await workspace.cursorAt(params);
  const { declared } = renameable(cursor);
  const name = params.newName.trim().replace(/^`(.*)`$/, "$1");
  if (!/^[^`\r\n]+$/.test(name)) refuse("A name cannot be empty, or hold a backtick or a line end.");
  const analyses = await analysesUsing(declared, cursor.checked, workspace);
  const spans = distinct(analyses.flatMap((checked) => usesOf(declared, checked)));
  if (spans.some(({ file }) => file.path.startsWith(LIBRARY_PREFIX))) refuse("The standard library uses this name.");
  const renaming = { declared, spans, newText: spelling(name) };
  for (const checked of analyses) {
    demandAllUsesKnown(checked, textOf({ span: declared }));
    await demandSameMeaning(checked, renaming, workspace);
  }
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range } of spans.map((span) => workspace.locationOf(span))) {
    changes[uri] = [...(changes[uri] ?? []), { range, newText: renaming.newText }];
  }
  return { changes };
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renameable(cursor: Cursor): { readonly span: Span; readonly declared: Span } {
  const reference = referenceAt(cursor);
  if (!reference?.definition) refuse("Only a name that the analysis declares can be renamed.");
  return { span: reference.span, declared: reference.definition };
}

function firstError({ diagnostics }: Checked): Diagnostic | undefined {
  return diagnostics.find(({ severity }) => severity === "error");
}

/** The checker does not look at what is never evaluated, such as a function that is not called. */
function demandAllUsesKnown(checked: Checked, written: string): void {
  if (firstError(checked))
    refuse(`Mend the errors in ${basename(checked.path)} first: they may hide uses of the name.`);
  const trees = checked.program.trees.filter(({ file }) => !file.path.startsWith(LIBRARY_PREFIX));
  for (const node of syntaxNodes(trees.flatMap(({ declarations }) => declarations))) {
    const { span } = node.kind === "field" ? node.field : node;
    if ((node.kind !== "name" && node.kind !== "field") || textOf({ span }) !== written) continue;
    if (checked.references.some((known) => known.span.file === span.file && known.span.start === span.start)) continue;
    const place = `${basename(span.file.path)}:${rangeOf(span).start.line + 1}`;
    refuse(`The ${written} at ${place} is never evaluated, so it is not known what it means.`);
  }
}

/** A new name that clashes with another, or hides one, could change the results without a word. */
async function demandSameMeaning(
  before: Checked,
  { declared, spans, newText }: Renaming,
  workspace: Workspace,
): Promise<void> {
  const edited = new Map<string, string>();
  let shift = 0;
  for (const { file, start, end } of spans.toReversed()) {
    const path = pathOfSource(file);
    const text = edited.get(path) ?? file.text;
    edited.set(path, text.slice(0, start) + newText + text.slice(end));
    if (path === pathOfSource(declared.file) && start < declared.start) shift += newText.length - (end - start);
  }
  const after = await workspace.checkEdited(before.path, edited);
  const error = firstError(after);
  if (error) refuse(`With that name: ${error.message}`);
  const moved = { ...declared, start: declared.start + shift };
  if (usesOf(moved, after).length !== usesOf(declared, before).length) {
    refuse(`${newText} already has a meaning where ${textOf({ span: declared })} is visible.`);
  }
}
