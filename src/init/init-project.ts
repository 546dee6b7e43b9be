import { lstatSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { UserError } from "../io/errors.js";
import { expandLocations, isUrl } from "../io/locations.js";
import { openEvents } from "../io/open.js";
import { renderTemplate } from "../report/templates.js";
import { freshName, quoted } from "./spelling.js";
import { fitStarter, type Starter } from "./starter.js";
import { toyProject } from "./toy-project.js";

export const ANALYSIS_FILE = "analysis.sel";

/** Written only where the folder has none yet. */
const COMPANIONS = [
  { file: "README.md", template: "project/README.md.hbs" },
  { file: ".gitignore", template: "project/gitignore.hbs" },
];

export interface InitOptions {
  /** A data file, or whatever else a dataset's `files` may name. */
  readonly input?: string;
  readonly tree?: string;
}

/** Writes a project that runs at once, and gives the files written. It never replaces a file. */
export async function initProject(folder: string, { input, tree }: InitOptions): Promise<string[]> {
  const exists = (file: string): boolean => lstatSync(join(folder, file), { throwIfNoEntry: false }) !== undefined;
  const toyFiles = input === undefined ? toyProject.files : [];
  const obstacle = [ANALYSIS_FILE, ...toyFiles].find(exists);
  if (obstacle !== undefined) throw new UserError(`${join(folder, obstacle)} exists already; choose another folder`);

  const name = freshName(basename(resolve(folder)), new Set());
  const content = { name, ...(input === undefined ? await onToyEvents(folder) : await onInput(folder, input, tree)) };
  const texts = [
    { file: ANALYSIS_FILE, template: "project/analysis.sel.hbs" },
    ...COMPANIONS.filter(({ file }) => !exists(file)),
  ];
  await mkdir(folder, { recursive: true });
  for (const { file, template } of texts) {
    await writeFile(join(folder, file), renderTemplate(template, content), { flag: "wx" });
  }
  return [...texts.map(({ file }) => file), ...toyFiles];
}

async function onToyEvents(folder: string): Promise<object> {
  await toyProject.write(folder);
  const { luminosity, datasets, simulation } = toyProject;
  return { ...(await starterFor(join(folder, simulation))), isToy: true, luminosity, datasets };
}

async function onInput(folder: string, input: string, tree: string | undefined): Promise<object> {
  const { locations } = await expandLocations([input], process.cwd());
  const starter = await starterFor(locations[0], tree);
  const files = isUrl(input) || isAbsolute(input) ? input : relative(folder, input).replaceAll(sep, "/");
  const settings = [
    `files ${quoted(files || ".")}`,
    ...(tree === undefined ? [] : [`tree ${quoted(tree)}`]),
    ...(starter.isData ? ["data"] : []),
  ];
  const title = quoted(starter.isData ? "Data" : "Sample");
  return { ...starter, datasets: [{ name: "sample", title, settings: settings.join("; ") }] };
}

async function starterFor(location: string, tree?: string): Promise<Starter> {
  const file = await openEvents(location, { tree });
  try {
    return await fitStarter(file);
  } finally {
    await file.close();
  }
}
