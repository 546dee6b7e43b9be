import { BadFileError, blame, FormatFault } from "../../errors.js";
import type { EntryRange, TreeContent } from "../../event-file.js";
import type { Schema } from "../../schema.js";
import type { Key } from "../key.js";
import type { RootFile } from "../root-file.js";
import { readStreamers, type Streamers } from "../streamer-info.js";
import { BranchBaskets } from "./branch-baskets.js";
import type { BranchDecoder } from "./branch-decoder.js";
import { type Catalogue, catalogueOf, type TreeColumn } from "./catalogue.js";
import { clusterBoundariesOf } from "./clusters.js";
import { ContainerDecoder } from "./container-decoder.js";
import { CountedDecoder, Counter } from "./counted-decoder.js";
import { FixedDecoder } from "./fixed-decoder.js";
import { FramedDecoder } from "./framed-decoder.js";
import { valuesAfter } from "./locators.js";
import type { StoredObject } from "./stored-object.js";
import { loadTreeRange } from "./tree-range.js";
import { parseTreeRecord } from "./tree-record.js";

export async function openTree(file: RootFile, key: Key): Promise<TreeContent> {
  const [record, streamers] = await Promise.all([file.record(key), readStreamers(file)]);
  return file.at(key.offset, () => new Tree(file, key, record, streamers));
}

class Tree implements TreeContent {
  readonly format = "TTree";
  readonly entries: number;
  readonly schema: Schema;
  readonly clusterBoundaries: readonly number[];
  readonly identity: string;
  private readonly catalogue: Catalogue;
  private readonly baskets = new Map<StoredObject, BranchBaskets>();
  private readonly decoders = new Map<TreeColumn, BranchDecoder>();
  private readonly counters = new Map<TreeColumn, Counter>();

  constructor(
    private readonly file: RootFile,
    key: Key,
    record: Uint8Array,
    streamers: Streamers,
  ) {
    const tree = parseTreeRecord(record, key, streamers);
    this.entries = entriesOf(tree);
    this.catalogue = catalogueOf(tree, streamers);
    this.schema = this.catalogue.schema;
    const branches = new Set(Array.from(this.catalogue.columns.values(), (column) => column.branch));
    this.clusterBoundaries = clusterBoundariesOf([...branches], this.entries);
    this.identity = file.identify(record);
  }

  async load(branches: readonly string[], start: number, stop: number): Promise<EntryRange> {
    if (!(start >= 0 && start <= stop && stop <= this.entries)) {
      throw new RangeError(`Entries ${start} to ${stop} are outside the tree's ${this.entries}`);
    }
    const decoders = branches.map((name) => this.decoderOf(this.columnNamed(name)));
    return loadTreeRange(this.file.source, decoders, start, stop);
  }

  private columnNamed(name: string): TreeColumn {
    const column = this.catalogue.columns.get(name);
    if (column) return column;
    const refused = this.schema.refused.find((branch) => branch.name === name);
    const reason = refused ? `cannot be read: ${refused.reason}` : "the tree has no such branch";
    throw new BadFileError(this.file.source.location, reason, { branch: name });
  }

  private decoderOf(column: TreeColumn): BranchDecoder {
    return remembered(this.decoders, column, () => {
      const { name, layout } = column;
      const site = { location: this.file.source.location, name, baskets: this.basketsOf(column) };
      if (layout.kind === "fixed") return new FixedDecoder(site, layout);
      if (layout.kind === "framed") return new FramedDecoder(site, layout);
      const { codec } = layout;
      if (layout.kind === "container") return new ContainerDecoder(site, codec);
      const counter = this.counterOf(layout.counter, column);
      if (counter) return new CountedDecoder(site, codec, counter);
      return new FramedDecoder(site, { kind: "framed", codec, list: true, locate: valuesAfter(0, codec.size) });
    });
  }

  /** Undefined when the counter cannot serve; the list's baskets then give its lengths. */
  private counterOf(leaf: StoredObject, list: TreeColumn): Counter | undefined {
    const column = [...this.catalogue.columns.values()].find((candidate) => candidate.leaf === leaf);
    if (!column || column.layout.list || !column.layout.codec?.type.includes("int")) return undefined;
    if (column.branch.fEntries < list.branch.fEntries) return undefined;
    return remembered(this.counters, column, () => new Counter(this.decoderOf(column)));
  }

  private basketsOf({ branch, name }: TreeColumn): BranchBaskets {
    try {
      return remembered(this.baskets, branch, () => new BranchBaskets(this.file, branch));
    } catch (error) {
      throw blame(error, this.file.source.location, { branch: name });
    }
  }
}

/** An analysis that reads no branch would run through any number of entries, so the branches must bear it out. */
function entriesOf(tree: StoredObject): number {
  const entries = tree.fEntries;
  const holdsAll = (branch: StoredObject): boolean => !branch.isUnderstood || branch.fEntries >= entries;
  const branches = tree.fBranches;
  if (Number.isSafeInteger(entries) && entries >= 0 && (branches.length === 0 || branches.some(holdsAll)))
    return entries;
  throw new FormatFault(`corrupt: the tree claims ${entries} entries, which none of its branches has`);
}

function remembered<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
