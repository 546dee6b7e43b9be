import { batchesOf } from "./batches.js";
import { Column } from "./column.js";
import { BadFileError, UserError } from "./errors.js";
import type { EventFile } from "./event-file.js";
import { type EventId, findIdBranches, idsAgree } from "./event-id.js";
import { intervalOf } from "./intervals.js";

export interface IndexOptions {
  /** Index only the entries before this one. */
  readonly stop?: number;
  /** A lumi mask. The events of the blocks that it rejects are neither found nor anyone's duplicate. */
  readonly keeps?: (run: number, lumi: number) => boolean;
}

export interface IndexedEvent extends EventId {
  /** What `add` returned for its file. */
  readonly file: number;
  readonly entry: number;
}

export type EventOrder = "file" | "numerical";

export interface Duplicates {
  readonly count: number;
  /** One bit for each entry, to be tested with `isDuplicate`; empty when there are none. */
  readonly bitmap: Uint8Array;
}

export function isDuplicate(bitmap: Uint8Array, entry: number): boolean {
  return ((bitmap[Math.floor(entry / 8)] >> (entry & 7)) & 1) === 1;
}

interface LumiBlock {
  readonly run: bigint;
  readonly lumi?: bigint;
}

/** Ten bytes hold any signed or unsigned 64-bit number as a `Column` does; four more name its lumi block. */
interface Page {
  readonly events: Float64Array;
  readonly residues: Int16Array;
  readonly blocks: Int32Array;
}

const PAGE_BITS = 14;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
const MASKED = -1;
const MAX_EVENTS = 2 ** 31 - 1;

/**
 * The identities of the events of some files, at 14 bytes an event and 4 more while they are in numerical order.
 * An event's position counts through the files in the order in which they were added.
 */
export class EventIndex {
  private readonly pages: Page[] = [];
  private readonly blocks: LumiBlock[] = [];
  private readonly blockNumbers = new Map<string, number>();
  /** The position of each file's first event, and then the number of events. */
  private readonly fileStarts: number[] = [0];
  private firstFile?: { readonly path: string; readonly hasLumi: boolean };

  /** Returns the file's number, from 0. Add one file at a time; one that fails leaves no event behind. */
  async add(file: EventFile, options: IndexOptions = {}): Promise<number> {
    const branches = this.idBranchesOf(file);
    const columns = branches.map(() => new Column());
    const first = this.size;
    const entries = Math.min(file.entries, options.stop ?? file.entries);
    if (first + entries > MAX_EVENTS) throw new UserError(`${file.path}: an index holds at most ${MAX_EVENTS} events`);
    for await (const { range, start, stop } of batchesOf(file, branches, 0, entries)) {
      for (const [i, branch] of branches.entries()) {
        range.column(branch).read(start, stop, columns[i]);
        checkIdentifiers(file, branch, columns[i], start);
      }
      this.store(first + start, columns, options);
    }
    this.firstFile ??= { path: file.path, hasLumi: branches.length === 3 };
    return this.fileStarts.push(first + entries) - 2;
  }

  /** The events that agree with any pattern. */
  *find(patterns: readonly Partial<EventId>[], order: EventOrder): Generator<IndexedEvent> {
    const wantedEvents = this.blocks.map((block) => eventsWantedIn(block, patterns));
    const sorted = order === "numerical" ? this.numericalOrder() : undefined;
    for (let i = 0; i < (sorted?.length ?? this.size); i++) {
      const position = sorted ? sorted[i] : i;
      const block = this.blockAt(position);
      const wanted = block === MASKED ? undefined : wantedEvents[block];
      if (wanted === undefined) continue;
      const { events, residues } = this.pages[position >>> PAGE_BITS];
      const event = BigInt(events[position & PAGE_MASK]) + BigInt(residues[position & PAGE_MASK]);
      if (wanted !== "all" && !wanted.has(event)) continue;
      const file = this.fileAt(position);
      yield { ...this.blocks[block], event, file, entry: position - this.fileStarts[file] };
    }
  }

  /** For each file, the entries whose identity an earlier file or entry has too. */
  duplicates(): Duplicates[] {
    const files = this.fileStarts.slice(1).map(() => ({ count: 0, bitmap: new Uint8Array(0) }));
    const sorted = this.numericalOrder();
    for (let i = 1; i < sorted.length; i++) {
      const position = sorted[i];
      const previous = sorted[i - 1];
      if (this.blockAt(previous) !== this.blockAt(position) || this.compareEvents(previous, position) !== 0) continue;
      const file = this.fileAt(position);
      const entry = position - this.fileStarts[file];
      const found = files[file];
      if (found.count++ === 0) {
        found.bitmap = new Uint8Array(Math.ceil((this.fileStarts[file + 1] - this.fileStarts[file]) / 8));
      }
      found.bitmap[entry >>> 3] |= 1 << (entry & 7);
    }
    return files;
  }

  private get size(): number {
    return this.fileStarts[this.fileStarts.length - 1];
  }

  /** The event number, the run, and the lumi block if there is one. */
  private idBranchesOf(file: EventFile): string[] {
    const found = findIdBranches(file.schema);
    if (!found) {
      throw new UserError(
        `${file.path}: no branches identify its events; they need names like run, luminosityBlock and event`,
      );
    }
    const { run, lumi, event } = found;
    if (this.firstFile && this.firstFile.hasLumi !== (lumi !== undefined)) {
      throw new UserError(
        `${file.path}: its events cannot be compared with those of ${this.firstFile.path}, as only one has lumi blocks`,
      );
    }
    return lumi === undefined ? [event, run] : [event, run, lumi];
  }

  private store(firstPosition: number, columns: readonly Column[], options: IndexOptions): void {
    const [events, runs] = columns;
    const lumis = columns.at(2);
    let block = MASKED;
    for (let i = 0; i < events.length; i++) {
      if (i === 0 || changesAt(runs, i) || (lumis && changesAt(lumis, i))) {
        const kept = options.keeps?.(runs.values[i], lumis?.values[i] ?? 0) ?? true;
        block = kept ? this.blockNumber({ run: runs.exactInteger(i), lumi: lumis?.exactInteger(i) }) : MASKED;
      }
      const position = firstPosition + i;
      if (position >>> PAGE_BITS === this.pages.length) this.pages.push(newPage());
      const page = this.pages[position >>> PAGE_BITS];
      page.events[position & PAGE_MASK] = events.values[i];
      page.residues[position & PAGE_MASK] = events.hasResidues ? events.residues[i] : 0;
      page.blocks[position & PAGE_MASK] = block;
    }
  }

  private blockNumber(block: LumiBlock): number {
    const key = `${block.run}:${block.lumi}`;
    const number = this.blockNumbers.get(key) ?? this.blocks.push(block) - 1;
    this.blockNumbers.set(key, number);
    return number;
  }

  /** Positions by run, lumi block, event number and position: dealt out to their blocks, then sorted within each. */
  private numericalOrder(): Uint32Array {
    const counts = new Uint32Array(this.blocks.length);
    for (let position = 0; position < this.size; position++) {
      if (this.blockAt(position) !== MASKED) counts[this.blockAt(position)]++;
    }
    const ends = new Uint32Array(this.blocks.length);
    let total = 0;
    for (const block of [...this.blocks.keys()].sort((a, b) => compareBlocks(this.blocks[a], this.blocks[b]))) {
      ends[block] = total;
      total += counts[block];
    }
    const sorted = new Uint32Array(total);
    for (let position = 0; position < this.size; position++) {
      if (this.blockAt(position) !== MASKED) sorted[ends[this.blockAt(position)]++] = position;
    }
    const compare = (a: number, b: number): number => this.compareEvents(a, b) || a - b;
    for (const [block, end] of ends.entries()) sorted.subarray(end - counts[block], end).sort(compare);
    return sorted;
  }

  private compareEvents(a: number, b: number): number {
    const pageA = this.pages[a >>> PAGE_BITS];
    const pageB = this.pages[b >>> PAGE_BITS];
    return (
      pageA.events[a & PAGE_MASK] - pageB.events[b & PAGE_MASK] ||
      pageA.residues[a & PAGE_MASK] - pageB.residues[b & PAGE_MASK]
    );
  }

  private blockAt(position: number): number {
    return this.pages[position >>> PAGE_BITS].blocks[position & PAGE_MASK];
  }

  private fileAt(position: number): number {
    return intervalOf(this.fileStarts, position);
  }
}

function newPage(): Page {
  const length = PAGE_MASK + 1;
  return { events: new Float64Array(length), residues: new Int16Array(length), blocks: new Int32Array(length) };
}

function changesAt(column: Column, i: number): boolean {
  return (
    column.values[i] !== column.values[i - 1] || (column.hasResidues && column.residues[i] !== column.residues[i - 1])
  );
}

function compareBlocks(a: LumiBlock, b: LumiBlock): number {
  return Number(a.run - b.run) || Number((a.lumi ?? 0n) - (b.lumi ?? 0n));
}

function eventsWantedIn(
  block: LumiBlock,
  patterns: readonly Partial<EventId>[],
): Set<bigint | undefined> | "all" | undefined {
  const events = patterns.filter((pattern) => idsAgree(pattern, block)).map(({ event }) => event);
  if (events.length === 0) return undefined;
  return events.includes(undefined) ? "all" : new Set(events);
}

/** Reals serve only while they hold whole numbers exactly: rounded ones would make different events equal. */
function checkIdentifiers(file: EventFile, branch: string, column: Column, firstEntry: number): void {
  const type = file.schema.branches.find(({ name }) => name === branch)?.type;
  const limit = type === "float32" ? 2 ** 24 : type === "float64" ? 2 ** 53 : Number.POSITIVE_INFINITY;
  for (let i = 0; i < column.length; i++) {
    const value = column.values[i];
    const isNull = column.hasNulls && column.present[i] === 0;
    if (isNull || !Number.isInteger(value) || Math.abs(value) >= limit) {
      const held = isNull ? "no value" : `${value}, which as a ${type} is not an exact whole number`;
      throw new BadFileError(file.path, `entry ${firstEntry + i} cannot be identified: it holds ${held}`, { branch });
    }
  }
}
