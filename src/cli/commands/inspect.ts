import type { Command } from "commander";
import { type Fields, groupBranches } from "../../io/collections.js";
import type { EventFile } from "../../io/event-file.js";
import { openEvents } from "../../io/open.js";
import type { Branch, Schema } from "../../io/schema.js";
import { mergeSchemas, savedSchema } from "../../io/schema-file.js";
import { alignedLines, oneLine } from "../../results/text-table.js";
import { DATA_HELP, locateData } from "../locate-data.js";
import { treeOption } from "../options.js";
import { formatCount } from "../quantities.js";
import { printLines } from "../stream-output.js";

interface Flags {
  readonly tree?: string;
  readonly json?: boolean;
}

type FileFacts = Pick<EventFile, "path" | "format" | "tree" | "trees" | "entries">;

export function register(program: Command): void {
  program
    .command("inspect")
    .description("list the trees, entries, collections, fields and types of data files")
    .argument("<data...>", DATA_HELP)
    .option("--json", "print a schema that `input` and --input accept")
    .addOption(treeOption())
    .action(inspect);
}

async function inspect(data: string[], flags: Flags): Promise<void> {
  const files: FileFacts[] = [];
  let schema: Schema = { branches: [], refused: [] };
  for (const location of await locateData(data)) {
    const file = await openEvents(location, flags);
    await file.close();
    const { path, format, tree, trees, entries } = file;
    files.push({ path, format, tree, trees, entries });
    schema = mergeSchemas([schema, file.schema]);
  }
  await printLines([
    flags.json ? [asJson(files, schema)] : [...describeFiles(files).map(oneLine), ...describeSchema(schema)],
  ]);
}

function asJson(files: readonly FileFacts[], schema: Schema): string {
  const { collections, records } = groupBranches(schema);
  const fieldNames = (groups: ReadonlyMap<string, Fields>): object =>
    Object.fromEntries([...groups].map(([name, fields]) => [name, [...fields.keys()]]));
  const { format, ...saved } = savedSchema(schema);
  const groups = { collections: fieldNames(collections), records: fieldNames(records) };
  return JSON.stringify({ format, entries: totalEntries(files), files, ...groups, ...saved }, undefined, 2);
}

function totalEntries(files: readonly FileFacts[]): number {
  return files.reduce((sum, { entries }) => sum + entries, 0);
}

function describeFiles(files: readonly FileFacts[]): string[] {
  const lines = files.map(({ path, format, tree, trees, entries }) => {
    const others = trees.filter((name) => name !== tree);
    const also = others.length > 0 ? ` (other trees: ${others.join(", ")})` : "";
    return `${path}: ${`${format} ${tree}`.trim()}, ${entries} ${entries === 1 ? "entry" : "entries"}${also}`;
  });
  return files.length === 1
    ? lines
    : [...lines, `${formatCount(files.length, "file")}, ${totalEntries(files)} entries`];
}

function describeSchema(schema: Schema): string[] {
  const { collections, records } = groupBranches(schema);
  // Where a prefix has both kinds, its scalars are reached by their own names.
  const groups = [
    ...[...collections].map(([name, fields]) => ({ title: `collection ${name}`, fields })),
    ...[...records]
      .filter(([name]) => !collections.has(name))
      .map(([name, fields]) => ({ title: `record ${name}`, fields })),
  ];
  const grouped = new Set(groups.flatMap(({ fields }) => [...fields.values()]));
  const loose = schema.branches.filter((branch) => !grouped.has(branch));
  return [
    ...section(
      "branches",
      loose.map((branch) => rowOf(branch.name, branch, branch.list)),
    ),
    ...groups.flatMap(({ title, fields }) =>
      section(
        title,
        [...fields].map(([name, branch]) => rowOf(name, branch, false)),
      ),
    ),
    ...section(
      "cannot be read",
      schema.refused.map(({ name, reason }) => [name, "", reason]),
    ),
  ];
}

type Row = readonly [name: string, type: string, remark: string];

function rowOf(name: string, { type, optional, description = "" }: Branch, asList: boolean): Row {
  return [name, `${type}${optional ? "?" : ""}${asList ? "[]" : ""}`, description];
}

function section(title: string, rows: readonly Row[]): string[] {
  if (rows.length === 0) return [];
  const columns = [0, 1, 2].map((i) => ({ heading: "", align: "left" as const, cells: rows.map((row) => row[i]) }));
  const [, ...lines] = alignedLines(columns);
  return ["", oneLine(title), ...lines.map((line) => `  ${line}`)];
}
