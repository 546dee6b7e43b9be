import { FormatFault } from "../../errors.js";
import type { ByteRange } from "../../sources/byte-source.js";
import type { Anchor, EnvelopeLink, Envelopes } from "./envelopes.js";
import type { FrameReader } from "./frame-reader.js";

const ROLES = ["plain", "collection", "record", "variant", "streamer"] as const;
const FIELD_FLAGS = { repetitive: 1 } as const;
const COLUMN_FLAGS = { deferred: 1, range: 2 } as const;
const SHARDED_CLUSTER = 1;

export interface FieldRecord {
  /** A top-level field is its own parent. */
  readonly parent: number;
  readonly role: (typeof ROLES)[number] | undefined;
  readonly name: string;
  readonly typeName: string;
  readonly description: string;
  /** Fixed-size arrays and bitsets only. */
  readonly arraySize?: number;
}

export interface ColumnRecord {
  readonly type: number;
  readonly bits: number;
  readonly field: number;
  readonly representation: number;
  /** Above 0 for a column that was added late, whose earlier elements are zeros. */
  readonly firstElement: number;
  /** What a quantised column's integers span. */
  readonly range?: { readonly min: number; readonly max: number };
}

/** Fields and columns are known by their positions here. */
export interface SchemaRecords {
  readonly fields: readonly FieldRecord[];
  readonly columns: readonly ColumnRecord[];
  /** The columns that projected fields borrow. */
  readonly aliases: readonly { readonly column: number; readonly field: number }[];
}

export interface PageRecord {
  readonly count: number;
  readonly stored: ByteRange;
  /** It follows the stored bytes. */
  readonly hasChecksum: boolean;
}

export interface ClusterRecord {
  readonly firstEntry: number;
  readonly entries: number;
  /** Left unparsed for `pagesOfCluster`, as few of a wide file's columns are ever read. */
  readonly columns: FrameReader;
}

export interface Descriptor extends SchemaRecords {
  /** In order, without gaps, and none empty. */
  readonly clusters: readonly ClusterRecord[];
  /** Of each envelope. */
  readonly checksums: readonly bigint[];
}

export async function readDescriptor(envelopes: Envelopes, anchor: Anchor): Promise<Descriptor> {
  const header = await envelopes.read(anchor.header, "header", (payload, checksum) => {
    checkFeatures(payload);
    for (let i = 0; i < 3; i++) payload.string(); // the name, the description and the writer
    return { ...parseSchema(payload), checksum };
  });
  const footer = await envelopes.read(anchor.footer, "footer", (payload, checksum) => {
    checkFeatures(payload);
    checkBelongs(payload, header.checksum);
    const extension = payload.record();
    const added = extension.isAtEnd ? { fields: [], columns: [], aliases: [] } : parseSchema(extension);
    return { ...added, pageLists: payload.list((groups) => parseClusterGroup(groups.record())), checksum };
  });
  const groups = await Promise.all(
    footer.pageLists.map((link) =>
      envelopes.read(link, "page list", (payload, checksum) => {
        checkBelongs(payload, header.checksum);
        return { clusters: parsePageList(payload), checksum };
      }),
    ),
  );
  return {
    fields: [...header.fields, ...footer.fields],
    columns: [...header.columns, ...footer.columns],
    aliases: [...header.aliases, ...footer.aliases],
    clusters: inEntryOrder(groups.flatMap(({ clusters }) => clusters)),
    checksums: [header, footer, ...groups].map(({ checksum }) => checksum),
  };
}

/** Gives a column's pages; undefined if it is suppressed in the cluster, or was added after it. */
export function pagesOfCluster(cluster: ClusterRecord): (column: number) => PageRecord[] | undefined {
  const columns = cluster.columns.fork().list((items) => items.deferList());
  return (column) => {
    const pages = columns[column]?.fork().listAndRest(parsePage);
    return pages && pages.rest.int64() >= 0 ? pages.items : undefined;
  };
}

function checkFeatures(payload: FrameReader): void {
  const flags = payload.bits64();
  if (flags !== 0n)
    throw new FormatFault(`this RNTuple needs features newer than format 1.0 (flags 0x${flags.toString(16)})`);
}

function checkBelongs(payload: FrameReader, headerChecksum: bigint): void {
  if (payload.bits64() !== headerChecksum) throw new FormatFault("corrupt: parts of different RNTuples are mixed");
}

function parseSchema(payload: FrameReader): SchemaRecords {
  return {
    fields: payload.list((items) => parseField(items.record())),
    columns: payload.list((items) => parseColumn(items.record())),
    aliases: payload.list((items) => {
      const alias = items.record();
      return { column: alias.uint32(), field: alias.uint32() };
    }),
  };
}

function parseField(record: FrameReader): FieldRecord {
  record.skip(8); // the versions of the field and of its type
  const parent = record.uint32();
  const role = ROLES[record.uint16()];
  const flags = record.uint16();
  const [name, typeName, , description] = [record.string(), record.string(), record.string(), record.string()];
  const arraySize = flags & FIELD_FLAGS.repetitive ? Number(record.bits64()) : undefined;
  return { parent, role, name, typeName, description, arraySize };
}

function parseColumn(record: FrameReader): ColumnRecord {
  const type = record.uint16();
  const bits = record.uint16();
  const field = record.uint32();
  const flags = record.uint16();
  const representation = record.uint16();
  const firstElement = flags & COLUMN_FLAGS.deferred ? record.int64() : 0;
  const range = flags & COLUMN_FLAGS.range ? { min: record.float64(), max: record.float64() } : undefined;
  return { type, bits, field, representation, firstElement, range };
}

function parseClusterGroup(record: FrameReader): EnvelopeLink {
  record.skip(20); // its entries and number of clusters, which its page list repeats
  return { length: record.int64(), stored: record.locator() };
}

function parsePageList(payload: FrameReader): ClusterRecord[] {
  const summaries = payload.list((items) => {
    const summary = items.record();
    const firstEntry = summary.int64();
    const entriesAndFlags = summary.bits64();
    if (Number(entriesAndFlags >> 56n) & SHARDED_CLUSTER) throw new FormatFault("sharded clusters cannot be read");
    return { firstEntry, entries: Number(BigInt.asUintN(56, entriesAndFlags)) };
  });
  const columns = payload.list((items) => items.deferList());
  if (columns.length !== summaries.length) throw new FormatFault("corrupt: the page list does not cover its clusters");
  return summaries.map((summary, i) => ({ ...summary, columns: columns[i] }));
}

function parsePage(items: FrameReader): PageRecord {
  const count = items.int32();
  return { count: Math.abs(count), hasChecksum: count < 0, stored: items.locator() };
}

function inEntryOrder(found: readonly ClusterRecord[]): ClusterRecord[] {
  const clusters = found.filter(({ entries }) => entries > 0).sort((a, b) => a.firstEntry - b.firstEntry);
  let next = 0;
  for (const { firstEntry, entries } of clusters) {
    if (firstEntry !== next || !Number.isSafeInteger(next + entries))
      throw new FormatFault(`corrupt: no cluster starts at entry ${next}`);
    next += entries;
  }
  return clusters;
}
