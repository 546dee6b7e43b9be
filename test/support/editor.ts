import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";

/** Starts `selgen lsp` on a folder and talks to it as an editor does. In a text, `¦` marks the cursor. */
export async function startEditor(folder: string) {
  const server = spawn(process.execPath, ["--import", "tsx", "src/cli/main.ts", "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const documents = new Map<string, TextDocument>();
  const listeners = new Map<string, (diagnostics) => void>();
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    listeners.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: uriOf(""), capabilities: {} });
  await connection.sendNotification("initialized", {});

  /** Opens or changes a file, and returns the parameters of a request at its cursor. */
  function type(name, marked) {
    const [uri, text] = [uriOf(name), marked.replace("¦", "")];
    const version = (documents.get(uri)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, "selgen", version, text);
    documents.set(uri, document);
    if (version === 1)
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, languageId: "selgen", version, text },
      });
    else
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return { textDocument: { uri }, position: document.positionAt(marked.indexOf("¦")) };
  }

  return {
    uriOf,
    type,
    ask: (method, params) => connection.sendRequest(`textDocument/${method}`, params),
    nextDiagnostics: (name) => new Promise((resolve) => listeners.set(uriOf(name), resolve)),
    edited: (name, edits) => TextDocument.applyEdits(documents.get(uriOf(name)), edits),
    /** Resolves when the server has read all that was sent. */
    async closeAll() {
      for (const uri of documents.keys())
        connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
      documents.clear();
      await connection.sendRequest("textDocument/documentSymbol", { textDocument: { uri: uriOf("") } });
    },
    async stop() {
      const exit = once(server, "exit");
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [code] = await exit;
      connection.dispose();
      return code;
    },
  };
}
