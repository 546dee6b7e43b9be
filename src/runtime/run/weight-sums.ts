import { batchesOf } from "../../io/batches.js";
import { Column } from "../../io/column.js";
import { BadFileError, UserError } from "../../io/errors.js";
import type { EventFile } from "../../io/event-file.js";
import type { Schema } from "../../io/schema.js";
import type { Outline } from "../outline.js";

/** The sum of one weight over all events before any skim. */
export interface WeightSum {
  /** `1`, `genWeight`, or any other expression in parentheses. */
  readonly weight: string;
  readonly sum: number;
}

/** What a file says about the events that it was made from. */
export interface StoredSums {
  readonly sums: readonly WeightSum[];
  /** What shows that events were dropped from it, so that sums over its own events mean nothing. */
  readonly skimEvidence?: string;
}

interface SkimNote {
  readonly format: number;
  /** The skim's own. Another number shows that it was joined with others or cut down, and the sums no longer fit. */
  readonly entries: number;
  readonly sums: readonly WeightSum[];
}

export const UNIT_WEIGHT = "1";
export const GEN_WEIGHT = "genWeight";

const NOTE_NAME = "selgen_skim";
const NOTE_FORMAT = 1;
const RUNS_BRANCHES = [
  [UNIT_WEIGHT, "genEventCount"],
  [GEN_WEIGHT, "genEventSumw"],
] as const;

/** The name under which the sum of an analysis's `generator` weight is kept. */
export function generatorWeightOf({ generatorWeight: { kind, text } }: Outline): string {
  return kind === "absent" ? UNIT_WEIGHT : kind === "genWeight" ? GEN_WEIGHT : `(${text})`;
}

export function sumOf(sums: readonly WeightSum[], weight: string): number | undefined {
  return sums.find((stored) => stored.weight === weight)?.sum;
}

export function hasNumber(schema: Schema, branch: string): boolean {
  return schema.branches.some(({ name, list, type }) => name === branch && !list && type !== "string");
}

export function skimNotes(entries: number, sums: readonly WeightSum[]): Map<string, string> {
  const note: SkimNote = { format: NOTE_FORMAT, entries, sums };
  return new Map([[NOTE_NAME, JSON.stringify(note)]]);
}

export async function readStoredSums(file: EventFile): Promise<StoredSums> {
  const text = await file.note(NOTE_NAME);
  if (text === undefined) return readRunsTree(file);
  const { entries, sums } = parseNote(text, file.path);
  if (entries === file.entries) return { sums, skimEvidence: "selgen wrote it with `save`" };
  return { sums: [], skimEvidence: `selgen saved it with ${entries} events, and it now holds ${file.entries}` };
}

function parseNote(text: string, path: string): SkimNote {
  let note: Partial<SkimNote> | null = null;
  try {
    note = JSON.parse(text);
  } catch {
    // It is reported below, like any other damage.
  }
  const { format, entries, sums } = note ?? {};
  if (typeof format === "number" && format > NOTE_FORMAT) {
    throw new UserError(
      `${path}: this skim has format ${format}, and this selgen reads up to ${NOTE_FORMAT}; upgrade selgen`,
    );
  }
  const isSum = (stored: WeightSum | null): boolean =>
    typeof stored?.weight === "string" && Number.isFinite(stored.sum);
  if (format !== NOTE_FORMAT || typeof entries !== "number" || !Array.isArray(sums) || !sums.every(isSum)) {
    throw new BadFileError(path, `the weight sums in its note ${NOTE_NAME} are damaged`);
  }
  return { format, entries, sums };
}

async function readRunsTree(file: EventFile): Promise<StoredSums> {
  const name = [file.tree.replace(/[^/]*$/, "Runs"), "Runs"].find((tree) => file.trees.includes(tree));
  const runs = name === undefined || name === file.tree ? undefined : await file.sibling(name);
  if (!runs || runs.entries === 0) return { sums: [] };
  const sums: WeightSum[] = [];
  for (const [weight, stem] of RUNS_BRANCHES) {
    const branch = [stem, `${stem}_`].find((spelling) => hasNumber(runs.schema, spelling));
    if (branch !== undefined) sums.push({ weight, sum: await sumBranch(runs, branch) });
  }
  const generated = sumOf(sums, UNIT_WEIGHT) ?? file.entries;
  if (generated <= file.entries) return { sums };
  return { sums, skimEvidence: `its Runs tree counts ${generated} events, and it holds ${file.entries}` };
}

async function sumBranch(tree: EventFile, branch: string): Promise<number> {
  const column = new Column();
  let sum = 0;
  for await (const { range, start, stop } of batchesOf(tree, [branch], 0, tree.entries)) {
    range.column(branch).read(start, stop, column);
    for (let i = 0; i < column.length; i++) sum += column.values[i];
  }
  if (!Number.isFinite(sum)) throw new BadFileError(tree.path, `the tree ${tree.tree} sums to ${sum}`, { branch });
  return sum;
}
