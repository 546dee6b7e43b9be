import type { StoredType } from "../../schema.js";
import { type BranchBuffer, widthOf } from "../../writing/branch-buffer.js";
import { hasEntryOffsets } from "./baskets.js";
import { type ClassName, classLayouts } from "./class-layouts.js";
import type { ObjectWriter } from "./object-writer.js";
import type { Placement } from "./root-output.js";

export interface StoredBasket extends Placement {
  readonly entries: number;
  readonly uncompressedLength: number;
}

export interface BranchRecord {
  readonly buffer: BranchBuffer;
  /** Lists only. It comes before them in the tree. */
  readonly counter?: BranchRecord;
  readonly baskets: StoredBasket[];
  /** A counter's largest value, or the longest string's bytes and its terminator. ROOT sizes its buffers by it. */
  maximum: number;
}

export interface TreeRecord {
  readonly name: string;
  readonly branches: readonly BranchRecord[];
  /** The entries of each cluster. */
  readonly clusters: readonly number[];
  readonly compression: number;
}

const leafKinds: Record<StoredType, readonly [className: ClassName, letter: string]> = {
  bool: ["TLeafO", "O"],
  int8: ["TLeafB", "B"],
  uint8: ["TLeafB", "b"],
  int16: ["TLeafS", "S"],
  uint16: ["TLeafS", "s"],
  int32: ["TLeafI", "I"],
  uint32: ["TLeafI", "i"],
  int64: ["TLeafL", "L"],
  uint64: ["TLeafL", "l"],
  float32: ["TLeafF", "F"],
  float64: ["TLeafD", "D"],
  string: ["TLeafC", "C"],
};

/** What ROOT gives a new tree. */
const defaults = {
  scanField: 25,
  entryOffsets: 1000,
  maxEntries: 1e12,
  autoSave: -300e6,
  autoFlush: -30e6,
  estimate: 1e6,
  basketSize: 32000,
  basketSlots: 10,
};
const mustCleanupBit = 0x8;
const noBufferMapBit = 0x40_0000;

export function writeTree(out: ObjectWriter, tree: TreeRecord): void {
  const baskets = tree.branches.flatMap((branch) => branch.baskets);
  const [totalBytes, zippedBytes] = byteTotals(baskets);
  const { ranges, autoFlush } = clusterRanges(tree.clusters);
  const leafTags = new Map<BranchRecord, number>();
  out.object("TTree", () => {
    out.tNamed(tree.name, tree.name, mustCleanupBit).defaultStyle();
    out.int64(sum(tree.clusters), totalBytes, zippedBytes, zippedBytes, zippedBytes).float64(1);
    out.int32(0, defaults.scanField, 0, defaults.entryOffsets, ranges.length);
    out.int64(defaults.maxEntries, defaults.maxEntries, 0, defaults.autoSave, autoFlush, defaults.estimate);
    writeArray(
      out,
      "int64",
      ranges.map((range) => range.lastEntry),
    );
    writeArray(
      out,
      "int64",
      ranges.map((range) => range.size),
    );
    writeIoFeatures(out);
    out.tObjArray(tree.branches, (branch) => out.pointer("TBranch", () => writeBranch(out, branch, tree, leafTags)));
    out.tObjArray([...leafTags.values()], (tag) => out.uint32(tag));
    // No aliases, an empty index, and no friends, user info or reference branch.
    out.nullPointers(1).int32(0, 0).nullPointers(4);
  });
}

interface ClusterRange {
  lastEntry: number;
  readonly size: number;
}

/** Runs of equal clusters. The last run is given by `fAutoFlush` alone, and may end with a shorter cluster. */
function clusterRanges(clusters: readonly number[]): { ranges: ClusterRange[]; autoFlush: number } {
  const ranges: ClusterRange[] = [];
  for (const [index, size] of clusters.entries()) {
    const run = ranges.at(-1);
    const continues = run && (size === run.size || (size < run.size && index === clusters.length - 1));
    if (continues) run.lastEntry += size;
    else ranges.push({ lastEntry: (run?.lastEntry ?? -1) + size, size });
  }
  return { ranges: ranges.slice(0, -1), autoFlush: ranges.at(-1)?.size ?? defaults.autoFlush };
}

function writeBranch(
  out: ObjectWriter,
  record: BranchRecord,
  tree: TreeRecord,
  leafTags: Map<BranchRecord, number>,
): void {
  const { baskets, buffer } = record;
  const { name, type, description } = buffer.branch;
  const [leafClass, letter] = leafKinds[type];
  const firstEntries = [0];
  for (const basket of baskets) firstEntries.push(firstEntries[firstEntries.length - 1] + basket.entries);
  const entries = firstEntries[baskets.length];
  const slots = Math.max(baskets.length + 1, defaults.basketSlots);
  // ROOT reserves this much for every branch that it reads or copies, so it is no more than the baskets need.
  const bufferSize = baskets.reduce((most, basket) => Math.max(most, basket.uncompressedLength), defaults.basketSize);
  const padded = (values: number[]): number[] => Array.from({ length: slots }, (_, index) => values[index] ?? 0);
  out.object("TBranch", () => {
    out.tNamed(name, description ?? `${leafTitle(record)}/${letter}`, noBufferMapBit).defaultFill();
    out.int32(tree.compression, bufferSize, hasEntryOffsets(buffer) ? defaults.entryOffsets : 0, baskets.length);
    out.int64(entries);
    writeIoFeatures(out);
    out.int32(0, slots, 0).int64(entries, 0, ...byteTotals(baskets));
    writeEmptyArray(out);
    out.tObjArray([record], () =>
      leafTags.set(
        record,
        out.pointer(leafClass, () => writeLeaf(out, record, leafTags)),
      ),
    );
    writeEmptyArray(out);
    writeArray(out, "int32", padded(baskets.map((basket) => basket.length)));
    writeArray(out, "int64", padded(firstEntries));
    writeArray(out, "int64", padded(baskets.map((basket) => basket.position)));
    out.string("");
  });
}

function writeLeaf(out: ObjectWriter, record: BranchRecord, leafTags: ReadonlyMap<BranchRecord, number>): void {
  const { name, type } = record.buffer.branch;
  const { counter, maximum } = record;
  const isString = type === "string";
  out.object(leafKinds[type][0], () => {
    out.object("TLeaf", () => {
      out.tNamed(name, leafTitle(record)).int32(isString ? Math.max(maximum, 1) : 1, widthOf(type), 0);
      out.uint8(Number(!isString && maximum > 0)).uint8(Number(type.startsWith("uint")));
      out.uint32((counter && leafTags.get(counter)) ?? 0);
    });
    // The minimum and the maximum. Only strings and 32-bit counters have one.
    if (maximum > 0 || isString) out.int32(0, maximum);
    else out.zeros(2 * widthOf(type));
  });
}

/** Readers parse this for dimensions and a type, so a name's own brackets and separators are kept out of it. */
function leafTitle({ buffer, counter }: BranchRecord): string {
  const name = buffer.branch.name.replace(/[[\]/:]/g, "_");
  return counter ? `${name}[${leafTitle(counter)}]` : name;
}

/** A class without a version of its own is marked by version 0 and its checksum. */
function writeIoFeatures(out: ObjectWriter): void {
  out.versioned(0, () => out.uint32(classLayouts["ROOT::TIOFeatures"].checksum).uint8(0));
}

function writeEmptyArray(out: ObjectWriter): void {
  out.tObjArray([], () => undefined);
}

/** An array behind a pointer: whether it is there, then its values. */
function writeArray(out: ObjectWriter, type: "int32" | "int64", values: readonly number[]): void {
  out.uint8(Number(values.length > 0));
  for (const value of values) out[type](value);
}

function byteTotals(baskets: readonly StoredBasket[]): [uncompressed: number, stored: number] {
  return [sum(baskets.map((basket) => basket.uncompressedLength)), sum(baskets.map((basket) => basket.length))];
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
