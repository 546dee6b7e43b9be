import { readFileSync } from "node:fs";
import Handlebars from "handlebars";
import { packageFile } from "../../io/package-files.js";

const compiled = new Map<string, Handlebars.TemplateDelegate>();

/** Fills a module frame. Its values are TypeScript already, so nothing is escaped here. */
export function fillTemplate(name: "header" | "node" | "index", values: object): string {
  const template =
    compiled.get(name) ??
    Handlebars.compile(readFileSync(packageFile("templates", "modules", `${name}.hbs`), "utf8"), {
      noEscape: true,
      strict: true,
    });
  compiled.set(name, template);
  return template(values).trimEnd();
}
