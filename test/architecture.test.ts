import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { packageFile } from "../src/io/package-files.js";

const cellNames = (cell: string) => [...cell.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

/** The table of docs/architecture.md: each place, and what else it may import. */
const allowed = new Map(
  [
    ...readFileSync(packageFile("docs", "architecture.md"), "utf8").matchAll(
      /^\| `((?:src|grammar)[^`]*)` +\|.*\|(.*)\|$/gm,
    ),
  ].map(([, place, imports]) => [place, cellNames(imports).map((name) => (name === "grammar" ? name : `src/${name}`))]),
);

const isIn = (file: string, place: string) => file === place || file.startsWith(`${place}/`);
const placeOf = (file: string) =>
  [...allowed.keys()].filter((place) => isIn(file, place)).sort((a, b) => b.length - a.length)[0];

const files = globSync(["src/**/*.ts", "grammar/*.ts"], { cwd: packageFile() });
const imports = files.flatMap((file) =>
  [
    ...readFileSync(packageFile(file), "utf8").matchAll(
      /(?:^import |^export |^\} |\bimport\()(?:[^"\n]*from )?"([^"]+)"/gm,
    ),
  ].map(([, name]) => ({
    file,
    target: name.startsWith(".") ? posix.join(posix.dirname(file), name).replace(/\.js$/, ".ts") : name,
    isOurs: name.startsWith("."),
  })),
);

test("every source file is in a place that the architecture page lists", () => {
  expect(files.filter((file) => !placeOf(file))).toEqual([]);
});

test("imports run in the directions of the architecture page", () => {
  const ours = imports.filter(({ isOurs, target }) => isOurs && target.endsWith(".ts"));
  const forbidden = ours.filter(({ file, target }) => {
    const place = placeOf(file);
    return placeOf(target) !== place && !allowed.get(place).some((other) => isIn(target, other));
  });
  expect(ours.length).toBeGreaterThan(files.length);
  expect(forbidden.map(({ file, target }) => `${file} imports ${target}`)).toEqual([]);
});

test("the compiler reads no file but its templates", () => {
  const readers = imports.filter(({ file, target }) => isIn(file, "src/compiler") && target.startsWith("node:fs"));
  expect(readers.map(({ file }) => file)).toEqual(["src/compiler/emit/templates.ts"]);
});
