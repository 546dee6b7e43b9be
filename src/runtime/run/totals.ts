import { deserialize, serialize } from "node:v8";
import { ExactTally } from "../exact-tally.js";
import type { Tally } from "../tally.js";
import type { Unit } from "./run-plan.js";
import type { WeightSum } from "./weight-sums.js";

export interface SkimPart {
  readonly skim: string;
  /** Its name within the folder of parts. */
  readonly file: string;
  readonly events: number;
}

/** What is kept of a unit besides its tally. */
export interface UnitRecord extends Pick<Unit, "index" | "dataset" | "file" | "start"> {
  readonly entries: number;
  readonly masked: number;
  readonly duplicates: number;
  /** Over the unit's own events. */
  readonly sums: readonly WeightSum[];
  readonly skimParts: readonly SkimPart[];
}

export interface UnitResult {
  readonly record: UnitRecord;
  readonly tally: Tally;
}

interface StoredTotals {
  readonly tallies: readonly (readonly [dataset: string, tally: Uint8Array])[];
  readonly units: readonly UnitRecord[];
}

/** The outcome of any set of units. Neither the order nor the grouping of additions changes a bit of the results. */
export class Totals {
  readonly tallies = new Map<string, ExactTally>();
  readonly units: UnitRecord[] = [];

  static fromBytes(bytes: Uint8Array): Totals {
    const { tallies, units }: StoredTotals = deserialize(bytes);
    const totals = new Totals();
    for (const [dataset, tally] of tallies) totals.tallies.set(dataset, ExactTally.fromBytes(tally));
    for (const record of units) totals.units.push(record);
    return totals;
  }

  add({ record, tally }: UnitResult): void {
    this.tallyOf(record.dataset).add(tally);
    this.units.push(record);
  }

  merge(other: Totals): void {
    for (const [dataset, tally] of other.tallies) this.tallyOf(dataset).merge(tally);
    for (const record of other.units) this.units.push(record);
  }

  /** Unversioned: the file that stores these bytes names its format. */
  toBytes(): Uint8Array {
    const tallies = [...this.tallies].map(([dataset, tally]) => [dataset, tally.toBytes()] as const);
    return serialize({ tallies, units: this.units } satisfies StoredTotals);
  }

  private tallyOf(dataset: string): ExactTally {
    const tally = this.tallies.get(dataset) ?? new ExactTally();
    this.tallies.set(dataset, tally);
    return tally;
  }
}
