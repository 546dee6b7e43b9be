import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { globSync } from "tinyglobby";
import { Project } from "ts-morph";
import { beforeAll, describe, expect, test } from "vitest";
import { writeFixtureSet } from "../../scripts/fixture-set.js";
import { builtins } from "../../src/compiler/check/functions/builtins.js";
import { packageFile } from "../../src/io/package-files.js";
import * as runtime from "../../src/runtime/v1.js";
import { pages, readPage } from "../docs/pages.js";
import { projectFolders } from "../support/project.js";

// The snapshots are promises to users. A line may be added (`vitest -u`); changing or removing one breaks them.

const pin = (name: string, lines: Iterable<string>) =>
  expect(`${[...new Set(lines)].sort().join("\n")}\n`).toMatchFileSnapshot(`snapshots/${name}.txt`);

const folderWith = projectFolders();

test("exports", async () => {
  const project = new Project({ skipFileDependencyResolution: true, skipLoadingLibFiles: true });
  const entries = { selgen: "src/index.ts", "selgen/runtime/v1": "src/runtime/v1.ts" };
  const lines = Object.entries(entries).flatMap(([name, path]) => {
    const symbols = project.addSourceFileAtPath(packageFile(path)).getExportSymbols();
    return symbols.map((symbol) => `${name} ${symbol.getName()}`);
  });
  expect(Object.keys(JSON.parse(readPage("package.json")).exports)).toEqual([".", "./runtime/v1"]);
  await pin("exports", lines);
});

test("built-in functions, each of which is in the manual", async () => {
  await pin(
    "functions",
    [...builtins].map(([name, { usage }]) => `${name}(${usage})`),
  );
  const words = new Set(readPage("docs/language.md").match(/\w+/g));
  expect([...builtins.keys()].filter((name) => !words.has(name))).toEqual([]);
});

describe("commands", () => {
  const program = new Command("selgen");
  beforeAll(async () => {
    const folder = packageFile("src", "cli", "commands");
    for (const file of readdirSync(folder)) (await import(join(folder, file))).register(program);
  });

  const visible = (parent: Command, prefix: string): [string, Command][] =>
    parent
      .createHelp()
      .visibleCommands(parent)
      .filter((command) => command.name() !== "help")
      .flatMap((command) => [
        [`${prefix} ${command.name()}`, command],
        ...visible(command, `${prefix} ${command.name()}`),
      ]);

  test("their arguments and flags", async () => {
    const lines = visible(program, "selgen").flatMap(([name, command]) => [
      `${name} ${command.usage()}`,
      ...command.options.map(({ flags, argChoices = [] }) => [name, flags, argChoices.join("|")].join(" ").trim()),
    ]);
    await pin("commands", lines);
  });

  test("every flag in the help is in the manual", () => {
    const documented = new Set(pages.flatMap((page) => readPage(page).match(/--[a-z-]+/g) ?? []));
    const flags = visible(program, "selgen").flatMap(([, command]) => command.options.filter(({ hidden }) => !hidden));
    expect(flags.map(({ long }) => long).filter((flag) => !documented.has(flag ?? ""))).toEqual([]);
  });
});

describe("what is written today", () => {
  const folder = folderWith();
  beforeAll(() => writeFixtureSet(folder));
  const read = (file: string) => readFileSync(join(folder, file), "utf8");

  /** The keys of these are the user's names. */
  const MAPS = /\.(datasets|variations|cutflows|histograms|profileSums|params|collections|records|lumiMask)$/;

  function fieldsOf(value: unknown, path: string): string[] {
    if (Array.isArray(value))
      return value.length === 0 ? [`${path}[]`] : value.flatMap((item) => fieldsOf(item, `${path}[]`));
    if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
    return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${MAPS.test(path) ? "*" : key}`));
  }

  test("stored fields", async () => {
    const files = globSync(["schema.json", "results/*.json", "series/**/*.json"], { cwd: folder });
    await pin(
      "stored-fields",
      files.flatMap((file) => fieldsOf(JSON.parse(read(file)), `${file.replace(/\d+/, "N")} `)),
    );
  });

  test("generated code uses every value that the runtime exports", () => {
    const modules = globSync("generated/**/*.ts", { cwd: folder }).map(read).join("\n");
    const lists = [...modules.matchAll(/import \{([^}]*)\} from "selgen\/runtime\/v1"/g)];
    const imported = new Set(lists.flatMap(([, names]) => names.match(/\w+/g)));
    expect(Object.keys(runtime).filter((name) => !imported.has(name))).toEqual([]);
  });

  test("a new set tells nothing of this machine", () => {
    const telling = (file: string) =>
      [folder, packageFile(), process.execPath].some((path) => read(file).includes(path));
    expect(globSync("**", { cwd: folder, dot: true }).filter(telling)).toEqual([]);
  });
});
