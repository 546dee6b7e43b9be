import { Column, type EventList } from "../../column.js";
import { blame, FormatFault } from "../../errors.js";
import type { ColumnReader } from "../../event-file.js";
import { clusterParts } from "../../pages/clusters.js";
import { checkValueCount, type Demand, demandOf, resetFor, spreadOverNulls, takeOffsets } from "../../pages/filling.js";
import { Lease } from "../../pages/lease.js";
import type { ClusterColumn } from "./cluster-column.js";
import type { FieldColumn, Leaf, Nesting } from "./fields.js";

export type ColumnsOfCluster = (column: FieldColumn) => ClusterColumn;

/** The places of one cluster from `from` up to `to`, and where they go in the column. A place holds a value or a null. */
interface Stretch {
  readonly columns: ColumnsOfCluster;
  readonly from: number;
  readonly to: number;
  readonly at: number;
}

/** Holds index elements and characters for a moment. */
const scratch = new Column();
/** What one read needs until it ends. */
const lease = new Lease();

/** Reads one field. A list of ascending element numbers, its "bounds", is carried inwards through each nesting. */
export class LeafReader implements ColumnReader {
  /** From entries to places, and from places to values. */
  private readonly outer: readonly Nesting[];
  private readonly inner: readonly Nesting[];

  constructor(
    private readonly file: string,
    private readonly leaf: Leaf,
    private readonly boundaries: readonly number[],
    private readonly columnsOf: (cluster: number) => ColumnsOfCluster,
  ) {
    const listDepth = leaf.nestings.findIndex(({ kind }) => kind !== "optional") + 1;
    this.outer = leaf.nestings.slice(0, listDepth);
    this.inner = leaf.nestings.slice(listDepth);
  }

  read(start: number, stop: number, into: Column, wanted?: EventList): void {
    const { branch } = this.leaf;
    this.guarded(() => {
      const stretches = this.locate(start, stop, into);
      const last = stretches.at(-1);
      resetFor(branch, into, last ? last.at + last.to - last.from : 0);
      const isWanted = demandOf(branch, into, wanted);
      for (const { columns, from, to, at } of stretches) {
        const bounds = this.inner.length > 0 ? boundsWithin(this.inner, from, to, columns) : undefined;
        if (bounds) checkAtMostOne(bounds);
        this.copyValues({ columns, from: bounds?.[0] ?? from, to: bounds?.at(-1) ?? to, at }, into, isWanted);
        if (bounds) spreadOverNulls(into, at, bounds, branch.type === "string");
      }
    });
  }

  readOffsets(start: number, stop: number, into: Column): void {
    this.guarded(() => this.locate(start, stop, into));
  }

  private guarded(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      throw blame(error, this.file, { branch: this.leaf.branch.name });
    } finally {
      lease.release();
    }
  }

  /** Finds where the entries' places are, and sets the offsets of a list on the way. */
  private locate(start: number, stop: number, into: Column): Stretch[] {
    const offsets = this.leaf.branch.list ? takeOffsets(into, stop - start) : undefined;
    let entry = 0;
    let length = 0;
    return clusterParts(this.boundaries, start, stop).map((part) => {
      const columns = this.columnsOf(part.cluster);
      const bounds = offsets && boundsWithin(this.outer, part.start, part.stop, columns);
      const stretch = { columns, from: bounds?.[0] ?? part.start, to: bounds?.at(-1) ?? part.stop, at: length };
      if (this.inner.length === 0) columns(this.leaf.content.column).checkReach(stretch.to);
      checkValueCount(length + stretch.to - stretch.from, "one batch");
      if (offsets && bounds)
        for (let i = 0; i < bounds.length; i++) offsets[entry + i] = bounds[i] - stretch.from + length;
      entry += part.stop - part.start;
      length += stretch.to - stretch.from;
      return stretch;
    });
  }

  private copyValues({ columns, from, to, at }: Stretch, into: Column, isWanted: Demand | undefined): void {
    const { content, branch } = this.leaf;
    const { values } = into;
    if (content.kind === "number") {
      columns(content.column).copy(from, to, into, at, isWanted);
      const needsRounding =
        branch.type === "float32" && content.column.representations.some(({ type }) => type.holds === "float64");
      if (needsRounding) for (let i = at; i < at + to - from; i++) values[i] = Math.fround(values[i]);
      return;
    }
    const bounds = boundsWithin([{ kind: "collection", index: content.column }], from, to, columns);
    if (content.kind === "string") copyStrings(columns(content.characters), bounds, into.strings, at);
    else for (let i = 0; i < to - from; i++) values[at + i] = bounds[i + 1] - bounds[i];
  }
}

/** For each element from `from` to `to` inclusive, the first of the innermost elements that belong to it. */
function boundsWithin(nestings: readonly Nesting[], from: number, to: number, columns: ColumnsOfCluster): Float64Array {
  const bounds = lease.float64s(to - from + 1);
  for (let i = 0; i < bounds.length; i++) bounds[i] = from + i;
  for (const nesting of nestings) {
    if (nesting.kind === "array") for (let i = 0; i < bounds.length; i++) bounds[i] *= nesting.size;
    else followIndex(bounds, columns(nesting.index));
  }
  return bounds;
}

/** A collection starts where the one before it ends, and a cluster's first at 0. */
function followIndex(bounds: Float64Array, index: ClusterColumn): void {
  const first = Math.max(0, bounds[0] - 1);
  const ends = readElements(index, first, bounds[bounds.length - 1]);
  let previous = 0;
  for (let i = 0; i < bounds.length; i++) {
    const start = bounds[i] === 0 ? 0 : ends[(bounds[i] - 1 - first) | 0];
    if (start < previous) throw new FormatFault("corrupt: a collection ends before it starts");
    bounds[i] = start;
    previous = start;
  }
}

function copyStrings(characters: ClusterColumn, bounds: Float64Array, strings: string[], at: number): void {
  const text = Buffer.from(readElements(characters, bounds[0], bounds[bounds.length - 1]));
  for (let i = 0; i + 1 < bounds.length; i++)
    strings[at + i] = text.toString("utf8", bounds[i] - bounds[0], bounds[i + 1] - bounds[0]);
}

/** Valid until the next call. */
function readElements(column: ClusterColumn, from: number, to: number): Float64Array {
  column.checkReach(to);
  checkValueCount(to - from, "one batch");
  scratch.reset(to - from);
  column.copy(from, to, scratch, 0);
  return scratch.values.subarray(0, to - from);
}

function checkAtMostOne(bounds: Float64Array): void {
  for (let i = 1; i < bounds.length; i++) {
    if (bounds[i] - bounds[i - 1] > 1) throw new FormatFault("corrupt: an optional holds several values");
  }
}
