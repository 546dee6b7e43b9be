import type { Unit } from "./run-plan.js";
import { Totals, type UnitResult } from "./totals.js";

interface FileState {
  unitsLeft: number;
  /** Where its results are added; absent once the file is dropped. */
  totals?: Totals;
}

/** Hands out units in order and collects their results. */
export class UnitQueue {
  /** Resolves when every unit is settled. */
  readonly finished: Promise<Totals>;
  eventsDone = 0;
  private readonly totals = new Totals();
  private readonly files = new Map<string, FileState>();
  private taken = 0;
  private finish: (totals: Totals) => void = () => undefined;

  /** With `mayDropFiles`, each file's results are held apart until it has been read to its end. */
  constructor(
    private readonly units: readonly Unit[],
    private readonly mayDropFiles: boolean,
  ) {
    this.finished = new Promise((resolve) => {
      this.finish = resolve;
    });
    for (const unit of units) this.stateOf(unit).unitsLeft++;
    if (units.length === 0) this.finish(this.totals);
  }

  get left(): number {
    return this.units.length - this.taken;
  }

  take(): Unit {
    return this.units[this.taken++];
  }

  isDropped(unit: Unit): boolean {
    return this.stateOf(unit).totals === undefined;
  }

  /** A unit without a result drops its whole file. */
  settle(unit: Unit, result: UnitResult | undefined): void {
    const file = this.stateOf(unit);
    if (result) file.totals?.add(result);
    else file.totals = undefined;
    this.eventsDone += unit.stop - unit.start;
    if (--file.unitsLeft > 0) return;
    if (this.mayDropFiles && file.totals) this.totals.merge(file.totals);
    this.files.delete(fileKey(unit));
    if (this.files.size === 0) this.finish(this.totals);
  }

  private stateOf(unit: Unit): FileState {
    const key = fileKey(unit);
    const state = this.files.get(key) ?? { unitsLeft: 0, totals: this.mayDropFiles ? new Totals() : this.totals };
    this.files.set(key, state);
    return state;
  }
}

export function fileKey({ dataset, file }: Pick<Unit, "dataset" | "file">): string {
  return `${file} ${dataset}`;
}
