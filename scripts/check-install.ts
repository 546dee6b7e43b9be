// Installs the last commit as a user would, from a tarball and from a git URL, and uses it outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageFile } from "../src/io/package-files.js";
import { writeToySample } from "../src/toy/toy-sample.js";

const OTHER_NODES = [22, 24];
const EVENTS = 4000;
const OUTPUTS = ["index.html", "histograms.root", "plots/dimuon/met.png", "plots/dimuon/met.pdf", "skims/pairs"];
const TSCONFIG = {
  compilerOptions: { strict: true, module: "NodeNext", target: "ES2023", types: ["node"], outDir: "compiled" },
};

const scratch = fs.mkdtempSync(join(tmpdir(), "selgen-install-"));
const env = {
  // What `npm run` adds would tie the users' folders to this checkout.
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  SELGEN_CACHE: join(scratch, "cache"),
  CC: "false",
  CXX: "false",
};

function execute(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

function installInto(name: string, ...packages: string[]): string {
  const folder = join(scratch, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  execute(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return folder;
}

/** Packs a clone, so that the checkout's own dist/ is left alone. */
function packTarball(): string {
  const clone = join(scratch, "clone");
  execute(scratch, "git", "clone", "--quiet", packageFile(), clone);
  fs.symlinkSync(packageFile("node_modules"), join(clone, "node_modules"));
  return join(clone, execute(clone, "npm", "pack", "--silent").split("\n").at(-1) ?? "");
}

/** Permissions do not bind root, so this also shows whether anything was written. */
function stateOf(folder: string): string[] {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return ["", ...names].map((name) => `${name} ${fs.lstatSync(join(folder, name)).mtimeMs}`);
}

/** Returns the cutflows. */
function runCommand(folder: string, command: string, ...args: string[]): unknown {
  const output = join(folder, "results", "trial");
  fs.rmSync(output, { recursive: true, force: true });
  fs.rmSync(env.SELGEN_CACHE, { recursive: true, force: true });
  execute(folder, command, ...args, "run", "analysis.sel", "toy.root", "--threads", "2");
  for (const name of OUTPUTS) assert(fs.existsSync(join(output, name)), `${name} was not written`);
  const { input } = JSON.parse(fs.readFileSync(join(output, "results.json"), "utf8")).datasets;
  assert.equal(input.eventsRead, EVENTS);
  assert(input.variations.nominal.cutflows.dimuon.at(-1).events > 0, "no event passed");
  return input.variations.nominal.cutflows;
}

function checkProgram(folder: string, cutflows: unknown): void {
  execute(folder, "npx", "--no", "selgen", "compile", "analysis.sel");
  fs.writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(TSCONFIG));
  execFileSync("npx", ["--no", "tsc"], { cwd: folder, env, stdio: "inherit" });
  assert.deepEqual(JSON.parse(execute(folder, "npx", "--no", "tsx", "program.ts")), cutflows);
  assert.deepEqual(JSON.parse(execute(folder, process.execPath, "compiled/program.js")), cutflows);
}

async function checkInstall(name: string, source: string, otherNodes: readonly number[]): Promise<void> {
  const { devDependencies } = JSON.parse(fs.readFileSync(packageFile("package.json"), "utf8"));
  const tools = ["typescript", "tsx", "@types/node"].map((tool) => `${tool}@${devDependencies[tool]}`);
  const folder = installInto(name, source, ...tools);
  const installed = join(folder, "node_modules", "selgen");
  fs.cpSync(packageFile("scripts", "install-check"), folder, { recursive: true });
  await writeToySample(join(folder, "toy.root"), { process: "drellYan", events: EVENTS, clusterSize: 500 });
  execute(folder, "chmod", "-R", "a-w", installed);
  const before = stateOf(installed);
  const cutflows = runCommand(folder, "npx", "--no", "selgen");
  checkProgram(folder, cutflows);
  execute(folder, "npx", "--no", "selgen", "init", "started");
  console.log(`${name}: the command, the library and the types work on Node ${process.versions.node}`);
  for (const major of otherNodes) {
    const node = join(installInto(`node ${major}`, `node@${major}`), "node_modules", "node", "bin", "node");
    assert.match(execute(folder, node, "--version"), new RegExp(`^v${major}\\.`));
    assert.deepEqual(runCommand(folder, node, join(installed, "dist", "selgen.js")), cutflows);
    assert.deepEqual(JSON.parse(execute(folder, node, "--import", "tsx", "program.ts")), cutflows);
    console.log(`${name}: the command and the library work on Node ${major}`);
  }
  assert.deepEqual(stateOf(installed), before, "something was written into the package");
}

try {
  const commit = execute(packageFile(), "git", "rev-parse", "HEAD");
  await checkInstall("from a tarball", packTarball(), OTHER_NODES);
  await checkInstall("from git", `git+${pathToFileURL(packageFile())}#${commit}`, []);
} finally {
  execute(scratch, "chmod", "-R", "u+w", scratch);
  fs.rmSync(scratch, { recursive: true, force: true });
}
