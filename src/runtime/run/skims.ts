import { basename, join } from "node:path";
import { batchesOf } from "../../io/batches.js";
import { Column } from "../../io/column.js";
import { UserError } from "../../io/errors.js";
import type { EventWriter, OutputBranch } from "../../io/event-writer.js";
import { fileNameFor } from "../../io/file-names.js";
import { openEvents } from "../../io/open.js";
import type { Engine, SkimBatch } from "../engine-types.js";
import type { SkimOutline } from "../outline.js";
import { type FileOutcome, sumsBehind, total } from "./normalisation.js";
import type { PlannedFile, Unit } from "./run-plan.js";
import type { SkimPart } from "./totals.js";
import { skimNotes } from "./weight-sums.js";

/** Parts are read once and removed, so they take the codec that is quickest. */
async function createWriter(
  path: string,
  { format }: SkimOutline,
  branches: readonly OutputBranch[],
  purpose: "part" | "whole",
): Promise<EventWriter> {
  if (format === "parquet") {
    const { createParquetWriter } = await import("../../io/parquet/parquet-writer.js");
    return createParquetWriter(path, branches, {});
  }
  const { createTreeWriter } = await import("../../io/root/write/tree-writer.js");
  return createTreeWriter(path, branches, { compression: purpose === "part" ? "lz4" : "zlib" });
}

/** Writes the events that one unit saves, each skim's to a file of its own. Streams share no writer this way. */
export class SkimPartWriter {
  private readonly parts = new Map<string, { readonly file: string; readonly writer: EventWriter; events: number }>();

  constructor(
    private readonly folder: string,
    private readonly unit: Unit,
    private readonly skims: readonly SkimOutline[],
    private readonly engine: Engine,
  ) {}

  async write(batches: readonly SkimBatch[]): Promise<void> {
    for (const { name, columns, count } of batches.filter((batch) => batch.count > 0)) {
      const part = this.parts.get(name) ?? (await this.startPart(name));
      await part.writer.write(columns, count).catch((error: unknown) => {
        if (!(error instanceof UserError)) throw error;
        const reason = error.message.replace(`${join(this.folder, part.file)}: `, "");
        throw new UserError(`${this.unit.path}: cannot save ${name}: ${reason}`);
      });
      part.events += count;
    }
  }

  async close(): Promise<SkimPart[]> {
    for (const { writer } of this.parts.values()) await writer.close();
    return [...this.parts].map(([skim, { file, events }]) => ({ skim, file, events }));
  }

  async abort(): Promise<void> {
    await Promise.allSettled([...this.parts.values()].map(({ writer }) => writer.abort()));
  }

  private async startPart(name: string): Promise<{ file: string; writer: EventWriter; events: number }> {
    const position = this.skims.findIndex((skim) => skim.name === name);
    const skim = this.skims[position];
    const file = `${this.unit.index}-${position}.${skim.format}`;
    const writer = await createWriter(join(this.folder, file), skim, this.engine.skimBranches(name), "part");
    const part = { file, writer, events: 0 };
    this.parts.set(name, part);
    return part;
  }
}

const MAX_STEM_LENGTH = 60;

/** The number keeps the order of the input, and keeps apart inputs of one name. */
export function skimFileName({ position, path }: PlannedFile, { format }: SkimOutline): string {
  const stem = basename(path.replace(/\?.*/, "")).replace(/\.[^.]*$/, "");
  return `${fileNameFor(`${String(position + 1).padStart(5, "0")}-${stem.slice(0, MAX_STEM_LENGTH)}`)}.${format}`;
}

interface SkimJoin {
  readonly skim: SkimOutline;
  readonly branches: readonly OutputBranch[];
  /** The folder that holds a unit's parts. */
  readonly partsOf: (unitIndex: number) => string;
  readonly signal?: AbortSignal;
}

/** Joins the parts from one input file. The skim is written even without events, as it carries that file's sums. */
export async function joinSkim(path: string, outcome: FileOutcome, options: SkimJoin): Promise<void> {
  const { skim, branches, partsOf } = options;
  const parts = outcome.records.flatMap(({ index, skimParts }) =>
    skimParts
      .filter((part) => part.skim === skim.name)
      .map((part) => ({ ...part, file: join(partsOf(index), part.file) })),
  );
  const writer = await createWriter(path, skim, branches, "whole");
  try {
    for (const part of parts) await copyPart(part, writer, options);
    const events = total(parts, (part) => part.events);
    await writer.close(skimNotes(events, sumsBehind(outcome)));
  } catch (error) {
    await writer.abort();
    throw error;
  }
}

async function copyPart(part: SkimPart, writer: EventWriter, { branches, signal }: SkimJoin): Promise<void> {
  const file = await openEvents(part.file, {});
  try {
    if (file.entries !== part.events)
      throw new UserError(`${part.file} holds ${file.entries} events, not ${part.events}`);
    const names = branches.map(({ name }) => name);
    const columns = names.map(() => new Column());
    for await (const { range, start, stop } of batchesOf(file, names, 0, file.entries)) {
      signal?.throwIfAborted();
      for (const [i, name] of names.entries()) range.column(name).read(start, stop, columns[i]);
      await writer.write(columns, stop - start);
    }
  } finally {
    await file.close();
  }
}
