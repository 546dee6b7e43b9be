import { existsSync } from "node:fs";
import { join } from "node:path";
import { window, workspace } from "vscode";
import { type Executable, LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(): Promise<void> {
  client = new LanguageClient("selgen", "selgen", server(), {
    documentSelector: [{ language: "selgen" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{sel,ts,js,mjs,json,gz}") },
  });
  try {
    await client.start();
  } catch (error) {
    const advice = "Install selgen in this folder or name it in the setting selgen.path, then reload the window.";
    void window.showErrorMessage(`selgen did not start. ${advice}`);
    throw error;
  }
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}

/** The project's own selgen comes first, so that the editor and the command line agree. */
function server(): Executable {
  const folders = workspace.workspaceFolders ?? [];
  const installed = folders.map(({ uri }) => join(uri.fsPath, "node_modules", ".bin", "selgen")).find(existsSync);
  const command = workspace.getConfiguration("selgen").get<string>("path") || installed || "selgen";
  // On Windows, npm installs a command as a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  return { command: shell ? `"${command}"` : command, args: ["lsp"], options: { shell } };
}
