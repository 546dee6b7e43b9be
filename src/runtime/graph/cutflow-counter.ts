import { ROW, type Tally } from "../tally.js";
import { blockOf } from "./blocks.js";
import type { Flow } from "./flows.js";
import type { Survivors } from "./tasks.js";

export interface RowTarget {
  readonly key: string;
  readonly rowCount: number;
  readonly row: number;
}

function rowOf(tally: Tally, { key, rowCount, row }: RowTarget): [Float64Array, number] {
  return [blockOf(tally, key, rowCount * ROW.width), row * ROW.width];
}

/** Sums one flow, for all the rows that it stands behind. */
export class RowCounter {
  readonly targets: RowTarget[] = [];

  constructor(private readonly flow: Flow) {}

  addTo(tally: Tally): void {
    const { events, count } = this.flow.survivors.live;
    if (count === 0) return;
    // The running sums are continued event by event, so that no bit depends on where batches end.
    const [running, start] = rowOf(tally, this.targets[0]);
    let sumw = running[start + ROW.sumw];
    let sumw2 = running[start + ROW.sumw2];
    const weights = this.flow.weights?.values;
    if (weights) {
      for (let n = 0; n < count; n++) {
        const weight = weights[events[n]];
        sumw += weight;
        sumw2 += weight * weight;
      }
    } else {
      sumw += count;
      sumw2 += count;
    }
    for (const target of this.targets) {
      const [block, at] = rowOf(tally, target);
      block[at + ROW.events] += count;
      block[at + ROW.sumw] = sumw;
      block[at + ROW.sumw2] = sumw2;
    }
  }
}

export class StudyCounter {
  constructor(
    private readonly target: RowTarget,
    private readonly individual: Survivors,
    private readonly nMinusOne: Survivors,
  ) {}

  addTo(tally: Tally): void {
    const [block, at] = rowOf(tally, this.target);
    block[at + ROW.individual] += this.individual.live.count;
    block[at + ROW.nMinusOne] += this.nMinusOne.live.count;
    block[at + ROW.undecided] += this.individual.undecided + this.nMinusOne.undecided;
  }
}

/** Sums the `generator` weight, which normalises a dataset. */
export class WeightSum {
  constructor(
    private readonly key: string,
    private readonly flow: Required<Flow>,
  ) {}

  addTo(tally: Tally): void {
    const { events, count } = this.flow.survivors.live;
    const { values } = this.flow.weights;
    const block = blockOf(tally, this.key, 1);
    let sum = block[0];
    for (let n = 0; n < count; n++) sum += values[events[n]];
    block[0] = sum;
  }
}
