import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { unzipSync } from "fflate";
import { beforeEach, expect, test, vi } from "vitest";
import { activate } from "../../editor/vscode/extension.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const editor = vi.hoisted(() => ({ folder: "", setting: "", started: [] }));

vi.mock("vscode", () => ({
  workspace: {
    get workspaceFolders() {
      return [{ uri: { fsPath: editor.folder } }];
    },
    getConfiguration: () => ({ get: () => editor.setting }),
    createFileSystemWatcher: () => ({}),
  },
}));
vi.mock("vscode-languageclient/node", () => ({
  LanguageClient: class {
    constructor(_id, _name, server) {
      this.start = async () => editor.started.push([server.command, ...server.args]);
    }
  },
}));

beforeEach(() => Object.assign(editor, { folder: scratch(), setting: "", started: [] }));

test("the server is the setting's, else the project's, else the one on the PATH", async () => {
  await activate();
  withFiles(editor.folder, { "node_modules/.bin/selgen": "" });
  await activate();
  editor.setting = "/opt/selgen";
  await activate();
  const commands = ["selgen", join(editor.folder, "node_modules/.bin/selgen"), "/opt/selgen"];
  expect(editor.started).toEqual(commands.map((command) => [command, "lsp"]));
});

test("the .vsix holds all that its manifests name, and needs only VS Code and Node", () => {
  const vsix = join(editor.folder, "selgen.vsix");
  execFileSync(process.execPath, ["--import", "tsx", "editor/vscode/pack.ts", vsix]);
  const entries = unzipSync(readFileSync(vsix));
  const text = (name) => Buffer.from(entries[name]).toString();
  const { main, version, contributes } = JSON.parse(text("extension/package.json"));
  const named = [main, contributes.languages[0].configuration, contributes.grammars[0].path, "package.json"];
  const expected = [
    "[Content_Types].xml",
    "extension.vsixmanifest",
    ...named.map((path) => posix.join("extension", path)),
  ];
  expect(Object.keys(entries).sort()).toEqual(expected.sort());
  expect(text("extension.vsixmanifest")).toContain(`Id="selgen" Version="${version}"`);
  expect(JSON.parse(text(expected.find((name) => name.endsWith("tmLanguage.json")))).scopeName).toBe(
    contributes.grammars[0].scopeName,
  );
  const required = [...text("extension/extension.cjs").matchAll(/\brequire\("([^"]+)"\)/g)].map(([, name]) => name);
  expect([...new Set(required.filter((name) => !isBuiltin(name)))]).toEqual(["vscode"]);
});
