import { Column, type EventList } from "../../io/column.js";
import { UserError } from "../../io/errors.js";
import type { EntryRange, EventFile } from "../../io/event-file.js";
import { findIdBranches } from "../../io/event-id.js";
import { isDuplicate } from "../../io/event-index.js";
import { isGoodLumi, type LumiRanges } from "./lumi-mask.js";
import type { Unit } from "./run-plan.js";

export function lumiBranchesOf({ path, schema }: EventFile): [run: string, lumi: string] {
  const found = findIdBranches(schema);
  if (found?.lumi !== undefined) return [found.run, found.lumi];
  throw new UserError(`${path}: a lumi mask needs branches with names like run, luminosityBlock and event`);
}

/** Removes a unit's events of bad lumi blocks, then its duplicates, and counts both. */
export class EventFilter {
  masked = 0;
  duplicates = 0;
  /** What must be loaded for it. */
  readonly branches: readonly string[];
  private readonly duplicateBits?: Uint8Array;
  private readonly runs = new Column();
  private readonly lumis = new Column();

  constructor(
    private readonly unit: Unit,
    file: EventFile,
    private readonly mask?: LumiRanges,
  ) {
    this.branches = mask ? lumiBranchesOf(file) : [];
    if (unit.duplicates !== undefined) this.duplicateBits = Buffer.from(unit.duplicates, "base64");
  }

  /** Lists the events of a batch that stay, in `events`. Returns nothing when all do. */
  keep(range: EntryRange, start: number, stop: number, events: Int32Array): EventList | undefined {
    const { mask, duplicateBits } = this;
    if (!mask && !duplicateBits) return undefined;
    if (mask) {
      range.column(this.branches[0]).read(start, stop, this.runs);
      range.column(this.branches[1]).read(start, stop, this.lumis);
    }
    const runs = this.runs.values;
    const lumis = this.lumis.values;
    let count = 0;
    let isGood = true;
    for (let i = 0; i < stop - start; i++) {
      if (mask && (i === 0 || runs[i] !== runs[i - 1] || lumis[i] !== lumis[i - 1])) {
        isGood = isGoodLumi(mask, runs[i], lumis[i]);
      }
      if (!isGood) this.masked++;
      else if (duplicateBits && isDuplicate(duplicateBits, start - this.unit.start + i)) this.duplicates++;
      else events[count++] = i;
    }
    return count === stop - start ? undefined : { events, count };
  }
}
