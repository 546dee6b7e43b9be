import { readFileSync } from "node:fs";
import Handlebars from "handlebars";
import { packageFile } from "../io/package-files.js";

const compiled = new Map<string, Handlebars.TemplateDelegate>();

export function readTemplate(path: string): string {
  return readFileSync(packageFile("templates", path), "utf8");
}

/** Fills in a file of `templates/`. Values are escaped for HTML and XML, unless the template uses triple braces. */
export function renderTemplate(path: string, context: object): string {
  const template = compiled.get(path) ?? Handlebars.compile(readTemplate(path), { preventIndent: true });
  compiled.set(path, template);
  return template(context);
}
