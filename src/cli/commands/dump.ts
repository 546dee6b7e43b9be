import type { Command } from "commander";
import { closest, distance } from "fastest-levenshtein";
import { batchesOf, type LoadedBatch } from "../../io/batches.js";
import { splitBranchName } from "../../io/collections.js";
import { Column } from "../../io/column.js";
import { UserError } from "../../io/errors.js";
import type { EventFile } from "../../io/event-file.js";
import { openEvents } from "../../io/open.js";
import { type Branch, isFloat, type StoredType } from "../../io/schema.js";
import { printWarning } from "../diagnostics.js";
import { DATA_HELP, locateData } from "../locate-data.js";
import { positiveInteger, repeated, treeOption } from "../options.js";
import { printLines } from "../stream-output.js";

interface Flags {
  readonly tree?: string;
  readonly branches?: readonly string[];
  readonly maxEvents?: number;
}

export function register(program: Command): void {
  program
    .command("dump")
    .description("print each event as one line of JSON")
    .argument("<data...>", DATA_HELP)
    .option("--branches <a,b>", "branches, collections or patterns such as 'HLT_Iso*' (default: all)", repeated)
    .option("--max-events <n>", "stop after this many events", positiveInteger)
    .addOption(treeOption())
    .action(async (data: string[], flags: Flags) => printLines(dumpFiles(await locateData(data), flags)));
}

async function* dumpFiles(locations: readonly string[], flags: Flags): AsyncGenerator<Iterable<string>> {
  let remaining = flags.maxEvents ?? Number.POSITIVE_INFINITY;
  for (const location of locations) {
    if (remaining === 0) return;
    const file = await openEvents(location, flags);
    try {
      const branches = flags.branches ? chosenBranches(file, flags.branches) : allBranches(file);
      const columns = branches.map(() => new Column());
      const entries = Math.min(file.entries, remaining);
      const names = branches.map(({ name }) => name);
      for await (const batch of batchesOf(file, names, 0, entries)) yield linesOf(batch, branches, columns);
      remaining -= entries;
    } finally {
      await file.close();
    }
  }
}

function allBranches({ path, schema }: EventFile): readonly Branch[] {
  for (const { name, reason } of schema.refused) printWarning(`${path}: ${name} is left out: ${reason}`);
  return schema.branches;
}

function chosenBranches(file: EventFile, lists: readonly string[]): Branch[] {
  const requests = lists.flatMap((list) => list.split(",")).filter((request) => request.trim() !== "");
  if (requests.length === 0) throw new UserError("--branches names no branch");
  return [...new Set(requests.flatMap((request) => branchesCalled(request, file)))];
}

/** A branch by its name, else the fields of a collection or record, else what a pattern matches. */
function branchesCalled(written: string, { path, schema }: EventFile): Branch[] {
  const request = written.trim();
  const exact = schema.branches.find(({ name }) => name === written || name === request);
  if (exact) return [exact];
  const pattern = globToRegExp(request);
  const matches = (name: string): boolean => splitBranchName(name)?.prefix === request || pattern.test(name);
  const found = schema.branches.filter(({ name }) => matches(name));
  for (const { name, reason } of schema.refused.filter((refused) => matches(refused.name))) {
    if (found.length === 0) throw new UserError(`${path}: branch ${name} cannot be read: ${reason}`);
    printWarning(`${path}: ${name} is left out: ${reason}`);
  }
  if (found.length > 0) return found;
  const nearest = closest(request, ["", ...schema.branches.map(({ name }) => name)]);
  const hint = nearest && distance(nearest, request) <= 3 ? `did you mean ${nearest}?` : "`selgen inspect` lists them";
  throw new UserError(`${path}: no branch is called ${request}; ${hint}`);
}

function globToRegExp(glob: string): RegExp {
  const literal = glob.replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  return new RegExp(`^${literal.replace(/\*+/g, ".*").replaceAll("?", ".")}$`);
}

function* linesOf(
  { range, start, stop }: LoadedBatch,
  branches: readonly Branch[],
  columns: readonly Column[],
): Generator<string> {
  for (const [i, { name }] of branches.entries()) range.column(name).read(start, stop, columns[i]);
  const keys = branches.map(({ name }) => `${JSON.stringify(name)}:`);
  for (let event = 0; event < stop - start; event++) {
    yield `{${branches.map((branch, i) => keys[i] + eventJson(branch, columns[i], event)).join(",")}}`;
  }
}

function eventJson({ type, list }: Branch, column: Column, event: number): string {
  if (!list) return valueJson(type, column, event);
  const items: string[] = [];
  for (let i = column.offsets[event]; i < column.offsets[event + 1]; i++) items.push(valueJson(type, column, i));
  return `[${items.join(",")}]`;
}

function valueJson(type: StoredType, column: Column, index: number): string {
  if (column.hasNulls && column.present[index] === 0) return "null";
  if (type === "string") return JSON.stringify(column.strings[index]);
  const value = column.values[index];
  if (type === "bool") return String(value !== 0);
  if (isFloat(type)) return Number.isFinite(value) ? String(value) : `"${value}"`;
  return String(Number.isSafeInteger(value) ? value : column.exactInteger(index));
}
