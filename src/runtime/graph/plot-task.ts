import { UserError } from "../../io/errors.js";
import type { Batch } from "../engine-types.js";
import type { HistogramOutline } from "../outline.js";
import { blockLength, type Category, HEADER, type Tally, tallyKey } from "../tally.js";
import { addFills, findCells } from "./binning.js";
import { blockOf } from "./blocks.js";
import { raising, runLoop } from "./faults.js";
import { Fills } from "./fills.js";
import { withRoom } from "./growth.js";
import type { Inputs } from "./instance.js";
import type { Plot } from "./steps.js";
import { type Survivors, Task, type Weights } from "./tasks.js";

const MAX_CATEGORIES = 100_000;

/** Plots run one after the other, so a slot's plots share these buffers. */
export class PlotScratch {
  readonly fills = new Fills();
  cells: Int32Array = new Int32Array(0);
  spare: Int32Array = new Int32Array(0);
  tally: Tally = new Map();
}

export interface PlotTarget {
  readonly variation: string;
  readonly histogram: HistogramOutline;
  readonly weights: Weights | undefined;
}

/** Computes and bins a plot's values once, and adds them to each histogram that differs only in its weights. */
export class PlotTask extends Task {
  private readonly targets: (PlotTarget & { readonly key: string })[] = [];
  private readonly seenCategories = new Set<string>();

  constructor(
    place: string,
    input: Survivors,
    private readonly plot: Plot,
    private readonly inputs: Inputs,
    private readonly scratch: PlotScratch,
  ) {
    super(place, input, inputs.used);
  }

  addTarget(target: PlotTarget): void {
    this.targets.push({ ...target, key: tallyKey(["histogram", target.variation, target.histogram.key]) });
  }

  run(batch: Batch): void {
    const { scratch } = this;
    const { fills, tally } = scratch;
    const [{ histogram }] = this.targets;
    this.collect(batch);
    scratch.cells = withRoom(scratch.cells, fills.count);
    scratch.spare = withRoom(scratch.spare, fills.count);
    findCells(histogram, fills, scratch.cells, scratch.spare);
    const length = blockLength(histogram);
    if (histogram.axes.some(isCategory)) {
      this.addByCategory(histogram, length);
    } else if (fills.count > 0) {
      for (const { key, weights } of this.targets) {
        addFills(histogram, fills, scratch.cells, [0, fills.count], weights?.values, blockOf(tally, key, length));
      }
    }
    for (const target of this.targets) {
      const skipped = target.histogram.placement === "without" ? this.countSkipped(target.weights) : 0;
      if (skipped > 0) blockOf(tally, target.key, length)[HEADER.skipped] += skipped;
    }
  }

  private collect(batch: Batch): void {
    const { fills } = this.scratch;
    fills.isWeighted = this.targets.some(({ weights }) => weights);
    const restart = (): void => {
      fills.count = 0;
    };
    if (this.input.live.count === 0) restart();
    else
      runLoop(this.input.live, {
        loop: this.inputs.bind(this.plot, fills),
        restart,
        onFault: raising(batch, this.place),
      });
  }

  /** Neighbouring fills mostly share their categories, so blocks are looked up once for each such stretch. */
  private addByCategory(histogram: HistogramOutline, length: number): void {
    const { fills, cells, tally } = this.scratch;
    const columns = [fills.xs, fills.ys].filter((_, axis) => isCategory(histogram.axes[axis]));
    const types = histogram.axes.filter(isCategory).map(({ type }) => type);
    const [first, second = first] = columns;
    const known = new Map<number, Map<number, Float64Array[]>>();
    const blocksAt = (n: number): Float64Array[] => {
      // A NaN has no category, so it is counted in the block that has none either.
      const codes = cells[n] < 0 ? [] : columns.map((column) => column[n]);
      const categories = codes.map(
        (code, axis): Category => (types[axis] === "category_str" ? fills.texts[code] : code + 0),
      );
      this.noteCategories(categories);
      return this.targets.map(({ variation, histogram: { key } }) =>
        blockOf(tally, tallyKey(["histogram", variation, key, ...categories]), length),
      );
    };
    for (let from = 0, to = 1; from < fills.count; from = to++) {
      const isLost = cells[from] < 0;
      while (to < fills.count && !isLost && cells[to] >= 0 && first[to] === first[from] && second[to] === second[from])
        to++;
      const outer = isLost ? Number.NaN : first[from];
      const inner = known.get(outer) ?? new Map<number, Float64Array[]>();
      const blocks = inner.get(second[from]) ?? blocksAt(from);
      known.set(outer, inner.set(second[from], blocks));
      for (let target = 0; target < blocks.length; target++) {
        addFills(histogram, fills, cells, [from, to], this.targets[target].weights?.values, blocks[target]);
      }
    }
  }

  private noteCategories(categories: readonly Category[]): void {
    if (this.seenCategories.add(JSON.stringify(categories)).size > MAX_CATEGORIES) {
      throw new UserError(
        `${this.place} has over ${MAX_CATEGORIES} categories; use \`bins N from A to B\` in place of \`bins each\``,
      );
    }
  }

  private countSkipped(weights: Weights | undefined): number {
    const { events, count } = this.input.live;
    let skipped = this.input.undecided;
    if (weights) for (let n = 0; n < count; n++) if (Number.isNaN(weights.values[events[n]])) skipped++;
    return skipped;
  }
}

function isCategory(axis: HistogramOutline["axes"][number] | undefined): boolean {
  return axis?.type === "category_int" || axis?.type === "category_str";
}
