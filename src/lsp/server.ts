import {
  CodeActionKind,
  createConnection,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { format } from "../compiler/format/format.js";
import { parse } from "../compiler/syntax/parse.js";
import { normaliseText } from "../io/text.js";
import { complete } from "./completion.js";
import { DiagnosticPublisher, quickFixes } from "./diagnostics.js";
import { hover } from "./hover.js";
import { definition, references } from "./navigation.js";
import { outline } from "./outline.js";
import { prepareRename, rename } from "./rename.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [".", "@"] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  renameProvider: { prepareProvider: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(() => documents.all());
  const publisher = new DiagnosticPublisher(connection, workspace);
  const refresh = (): void => {
    workspace.forget();
    publisher.schedule();
  };
  documents.onDidChangeContent(refresh);
  documents.onDidSave(refresh);
  documents.onDidClose(refresh);
  connection.onDidChangeWatchedFiles(refresh);

  connection.onInitialize((params) => {
    workspace.addFolders(foldersOf(params));
    return { capabilities: CAPABILITIES, serverInfo: { name: "selgen" } };
  });
  connection.onCompletion((params) => complete(workspace, params));
  connection.onHover((params) => hover(workspace, params));
  connection.onCodeAction((params) => quickFixes(workspace, params));
  connection.onDefinition((params) => definition(workspace, params));
  connection.onReferences((params) => references(workspace, params));
  connection.onPrepareRename((params) => prepareRename(workspace, params));
  connection.onRenameRequest((params) => rename(workspace, params));
  connection.onDocumentSymbol(({ textDocument }) => outline(documents.get(textDocument.uri)?.getText() ?? ""));
  connection.onDocumentFormatting(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    return document ? formattingEdits(document) : [];
  });
  documents.listen(connection);
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
}

function formattingEdits(document: TextDocument): TextEdit[] {
  const written = document.getText();
  const { tree, diagnostics } = parse({ path: document.uri, text: normaliseText(written) });
  if (diagnostics.length > 0) return [];
  const newText = format(tree).replaceAll("\n", written.includes("\r\n") ? "\r\n" : "\n");
  const range = { start: document.positionAt(0), end: document.positionAt(written.length) };
  return newText === written ? [] : [{ range, newText }];
}
