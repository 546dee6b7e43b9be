import { Column, type EventList } from "../../io/column.js";
import type { Batch } from "../engine-types.js";
import { EventError } from "../event-error.js";
import type { Binding, InputNode } from "./binding.js";
import { Instance } from "./instance.js";
import type { CollectionNode, ColumnNode, TriggerNode } from "./nodes.js";

export abstract class InputInstance<Node extends InputNode, View> extends Instance<View> {
  constructor(
    readonly node: Node,
    inputs: readonly Instance[] = [],
  ) {
    super(inputs);
  }

  branchesIn(batch: Batch): readonly string[] {
    return (batch.binding as Binding).sources.get(this.node) ?? [];
  }
}

export class CollectionInstance extends InputInstance<CollectionNode, Column> {
  view = new Column();

  protected open(batch: Batch): void {
    batch.range.column(this.branchesIn(batch)[0]).readOffsets(batch.start, batch.stop, this.view);
  }

  /** How many items the open batch has. */
  size(batch: Batch): number {
    return this.view.offsets[batch.stop - batch.start];
  }
}

export class ColumnInstance extends InputInstance<ColumnNode, Column | Float64Array> {
  private readonly column = new Column();
  view: Column | Float64Array;
  private readFor: EventList | undefined;

  constructor(
    node: ColumnNode,
    private readonly collection: CollectionInstance | undefined,
  ) {
    super(node, collection ? [collection] : []);
    this.view = node.shows === "column" ? this.column : this.column.values;
  }

  protected open(batch: Batch, live: EventList): void {
    if (this.branchesIn(batch).length === 0) this.fillDefault(batch);
    else this.read(batch, live);
    if (this.node.shows === "values") this.view = this.column.values;
  }

  protected override extend(batch: Batch, live: EventList): undefined {
    if (this.column.partial && live !== this.readFor) this.read(batch, live);
  }

  private read(batch: Batch, live: EventList): void {
    const [branch] = this.branchesIn(batch);
    batch.range.column(branch).read(batch.start, batch.stop, this.column, live);
    this.readFor = live;
    this.checkLengths(batch, branch);
    if (this.node.optional) this.column.useNulls();
    else if (this.column.hasNulls) this.refuseAny(batch, this.column.present, 1, `${branch} is null`);
    if (this.node.holds === "wide integers") this.column.useResidues();
    else if (this.column.hasResidues) this.refuseAny(batch, this.column.residues, 0, `${branch} needs all of 64 bits`);
  }

  private fillDefault(batch: Batch): void {
    const { fallback = 0, optional, holds } = this.node;
    const length = this.collection?.size(batch) ?? batch.stop - batch.start;
    this.column.reset(length);
    if (typeof fallback === "string") this.column.strings = new Array<string>(length).fill(fallback);
    else this.column.values.fill(fallback, 0, length);
    if (optional) this.column.useNulls();
    if (holds === "wide integers") this.column.useResidues();
  }

  private checkLengths(batch: Batch, branch: string): void {
    if (!this.collection || this.collection.view.offsets === this.column.offsets) return;
    const expected = this.collection.view.offsets;
    const { offsets } = this.column;
    for (let entry = 0, count = batch.stop - batch.start; entry < count; entry++) {
      if (offsets[entry + 1] === expected[entry + 1]) continue;
      const [other] = this.collection.branchesIn(batch);
      const lengths = `${offsets[entry + 1] - offsets[entry]} and ${expected[entry + 1] - expected[entry]}`;
      const reason = `${branch} and ${other} are fields of ${this.collection.node.name}, but their lengths are ${lengths}`;
      throw new EventError(batch.binding.file, batch.start + entry, reason);
    }
  }

  private refuseAny(batch: Batch, flags: Uint8Array | Float64Array, ordinary: number, what: string): void {
    const index = flags.subarray(0, this.column.length).findIndex((flag) => flag !== ordinary);
    if (index < 0) return;
    const entry = this.collection ? this.column.offsets.findIndex((offset) => offset > index) - 1 : index;
    const reason = `${what}, which the schema used for compiling did not allow; compile with this file as --input`;
    throw new EventError(batch.binding.file, batch.start + entry, reason);
  }
}

/** 1 where any of the matching branches is true. */
export class TriggerInstance extends InputInstance<TriggerNode, Float64Array> {
  private readonly fired = new Column();
  private readonly path = new Column();
  view = this.fired.values;

  protected open(batch: Batch): void {
    const count = batch.stop - batch.start;
    this.fired.reset(count);
    const fired = this.fired.values.fill(0, 0, count);
    for (const branch of this.branchesIn(batch)) {
      batch.range.column(branch).read(batch.start, batch.stop, this.path);
      const { values, hasNulls, present } = this.path;
      for (let entry = 0; entry < count; entry++) {
        if (values[entry] !== 0 && (!hasNulls || present[entry] === 1)) fired[entry] = 1;
      }
    }
    this.view = fired;
  }
}
