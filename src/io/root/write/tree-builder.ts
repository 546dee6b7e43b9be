import { Column } from "../../column.js";
import { UserError } from "../../errors.js";
import type { OutputBranch } from "../../event-writer.js";
import { BranchBuffer } from "../../writing/branch-buffer.js";
import { checkNamesDiffer } from "../../writing/branch-names.js";
import { type Basket, cutIntoBaskets } from "./baskets.js";
import type { KeyNames } from "./key-header.js";
import type { RootOutput } from "./root-output.js";
import { type BranchRecord, writeTree } from "./tree-record.js";

/** The lists that share a counter. */
interface ListGroup {
  readonly counter: BranchRecord;
  readonly lists: BranchBuffer[];
  /** The caller's own branch of the counter's name, which must agree with the lists. */
  readonly given?: BranchBuffer;
}

/** Collects one tree's baskets, and what its record must say about them. */
export class TreeBuilder {
  /** One for each of the caller's branches. */
  readonly buffers: readonly BranchBuffer[];
  private readonly records: BranchRecord[] = [];
  private readonly groups = new Map<string, ListGroup>();
  private readonly clusters: number[] = [];
  private readonly directories: readonly string[];
  private readonly name: string;
  private readonly counts = new Column();

  constructor(
    private readonly path: string,
    treePath: string,
    branches: readonly OutputBranch[],
    private readonly basketSize: number,
  ) {
    checkNamesDiffer(path, branches);
    const segments = treePath.split("/");
    this.directories = segments.slice(0, -1);
    this.name = segments[segments.length - 1];
    this.buffers = branches.map((branch) => new BranchBuffer(branch, path, false));
    const counterNames = new Set(branches.filter((branch) => branch.list).map(counterName));
    for (const buffer of this.buffers) {
      if (buffer.branch.list) this.addList(buffer);
      else if (counterNames.has(buffer.branch.name)) this.groupOf(buffer.branch.name);
      else this.addRecord(buffer);
    }
  }

  /** Takes what the buffers hold before it returns. */
  storeCluster(output: RootOutput, entries: number): Promise<void> {
    for (const group of this.groups.values()) this.fillCounter(group, entries);
    this.clusters.push(entries);
    const baskets = this.records.flatMap((record) => {
      for (const text of record.buffer.strings) record.maximum = Math.max(record.maximum, Buffer.byteLength(text) + 1);
      const cut = cutIntoBaskets(record.buffer, this.basketNames(record), this.basketSize);
      return cut.map((basket) => ({ record, basket }));
    });
    return this.storeBaskets(output, baskets);
  }

  finish(output: RootOutput): Promise<void> {
    const { name, records, clusters } = this;
    const tree = { name, branches: records, clusters, compression: output.compressor.settings };
    const names = { className: "TTree", name, title: name };
    return output.addObject(output.directory(this.directories), names, (out) => writeTree(out, tree));
  }

  private addRecord(buffer: BranchBuffer, counter?: BranchRecord): BranchRecord {
    const record = { buffer, counter, baskets: [], maximum: 0 };
    this.records.push(record);
    return record;
  }

  private addList(buffer: BranchBuffer): void {
    if (buffer.branch.type === "string")
      throw buffer.fault("a list of strings can be stored in Parquet, not in a TTree");
    const group = this.groupOf(counterName(buffer.branch));
    group.lists.push(buffer);
    this.addRecord(buffer, group.counter);
  }

  private groupOf(name: string): ListGroup {
    const known = this.groups.get(name);
    if (known) return known;
    const given = this.buffers.find((buffer) => buffer.branch.name === name);
    if (given && (given.branch.list || given.branch.type === "string")) {
      throw new UserError(`${this.path}: the name ${name} is needed for the branch that counts a list`);
    }
    const type = given?.branch.type === "uint32" ? "uint32" : "int32";
    const counter = this.addRecord(new BranchBuffer({ ...given?.branch, name, type, list: false }, this.path, false));
    const group = { counter, lists: [], given };
    this.groups.set(name, group);
    return group;
  }

  private fillCounter({ counter, lists, given }: ListGroup, entries: number): void {
    const [first, ...others] = lists;
    const { offsets } = first;
    const same = (list: BranchBuffer): boolean =>
      bytesOf(list.offsets, entries + 1).equals(bytesOf(offsets, entries + 1));
    const odd = others.find((list) => !same(list));
    if (odd) throw odd.fault(`its length differs from that of ${first.branch.name}, which has the same counter`);
    this.counts.reset(entries);
    const { values } = this.counts;
    for (let entry = 0; entry < entries; entry++) {
      const count = offsets[entry + 1] - offsets[entry];
      if (given && Number(given.numbers[entry]) !== count) throw given.fault(`it must count ${first.branch.name}`);
      if (count > counter.maximum) counter.maximum = count;
      values[entry] = count;
    }
    // ROOT takes a maximum of 0 to mean that the leaf counts nothing.
    counter.maximum ||= 1;
    counter.buffer.clear();
    counter.buffer.append(this.counts, 0, entries);
  }

  private basketNames({ buffer }: BranchRecord): KeyNames {
    return { className: "TBasket", name: buffer.branch.name, title: this.name };
  }

  private async storeBaskets(output: RootOutput, baskets: { record: BranchRecord; basket: Basket }[]): Promise<void> {
    const packed = await output.compressor.compressAll(baskets.map(({ basket }) => basket.content));
    const directoryPosition = output.directory(this.directories).position;
    for (const [index, { record, basket }] of baskets.entries()) {
      const objectLength = basket.content.length;
      const key = { ...this.basketNames(record), directoryPosition, cycle: 0, objectLength, wide: true };
      const placed = output.appendRecord({ ...key, extension: basket.header }, packed[index]);
      const uncompressedLength = placed.length - packed[index].length + objectLength;
      record.baskets.push({ ...placed, entries: basket.entries, uncompressedLength });
    }
  }
}

function counterName({ counter, name }: OutputBranch): string {
  return counter ?? `n${name}`;
}

function bytesOf(values: Int32Array, length: number): Buffer {
  return Buffer.from(values.buffer, 0, 4 * length);
}
