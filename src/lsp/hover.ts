import { type Hover, MarkupKind, type TextDocumentPositionParams } from "vscode-languageserver";
import type { Reference } from "../compiler/program.js";
import { textOf } from "../compiler/syntax/ast.js";
import type { Schema } from "../io/schema.js";
import { lastRunAt } from "./last-run.js";
import { codeBlock, plainText } from "./markdown.js";
import { rangeOf, referenceAt, type Workspace } from "./workspace.js";

export async function hover(workspace: Workspace, params: TextDocumentPositionParams): Promise<Hover | null> {
  const cursor = await workspace.cursorAt(params);
  const reference = referenceAt(cursor);
  const paragraphs = [
    ...(reference ? describe(reference, cursor.checked.schema) : []),
    ...(await lastRunAt(cursor, workspace.folders)),
  ];
  if (paragraphs.length === 0) return null;
  return {
    contents: { kind: MarkupKind.Markdown, value: paragraphs.join("\n\n") },
    range: reference && rangeOf(reference.span),
  };
}

function describe(reference: Reference, schema: Schema | undefined): string[] {
  const paragraphs = [codeBlock(`${textOf(reference)}: ${reference.type}`)];
  const branch = schema?.branches.find(({ name }) => name === reference.branch);
  if (branch?.description) paragraphs.push(plainText(branch.description));
  if (branch) paragraphs.push(plainText(`Branch ${branch.name}, ${branch.list ? "a list of " : ""}${branch.type}`));
  const { definition, span } = reference;
  if (definition && (definition.file !== span.file || definition.start !== span.start)) {
    const { line } = rangeOf(definition).start;
    paragraphs.push(codeBlock(definition.file.text.split("\n", line + 1)[line].trim()));
  }
  return paragraphs;
}
