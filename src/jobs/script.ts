import Handlebars from "handlebars";
import { messageOf, UserError } from "../io/errors.js";
import { packageFile } from "../io/package-files.js";
import { readTextFile } from "../io/text.js";
import type { BackendName } from "./backends/backend.js";
import { selgenCommand } from "./processes.js";

export interface ScriptOptions {
  readonly backend: BackendName;
  /** A site's own template, in place of the back end's. */
  readonly template?: string;
  readonly threads: number;
  readonly partition?: string;
  readonly time?: string;
  readonly memory?: string;
  readonly account?: string;
  /** Shell commands that run before the job. They are code, so they alone are not quoted. */
  readonly setupLines?: readonly string[];
}

/** The script that every job of a series runs. It is given the series and the batch as arguments. */
export async function renderJobScript(options: ScriptOptions): Promise<string> {
  const { threads, partition, time, memory, account, setupLines = [] } = options;
  const directives = { partition, time, memory, account };
  for (const [name, value] of Object.entries(directives)) {
    if (value === undefined || /^[\w.,:+@/-]+$/.test(value)) continue;
    throw new UserError(`--${name} ${JSON.stringify(value)} may hold only letters, digits and . , : + @ / - _`);
  }
  const path = options.template ?? packageFile("templates", "jobs", `${options.backend}.sh.hbs`);
  const command = [...selgenCommand(), "jobs", "work"].map(quoteForShell).join(" ");
  const script = render(await readTextFile(path), path, { ...directives, threads, setupLines, command });
  if (!script.startsWith("#!")) throw new UserError(`${path}: a job script must start with a line such as #!/bin/bash`);
  if (!script.includes(command)) throw new UserError(`${path}: the template never runs {{command}}`);
  return script;
}

function render(template: string, path: string, values: object): string {
  try {
    return Handlebars.compile(template, { noEscape: true, strict: true })(values);
  } catch (error) {
    throw new UserError(`${path}: ${messageOf(error)}`);
  }
}

function quoteForShell(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
