import { writeFileSync } from "node:fs";
import { createXXHash3 } from "hash-wasm";
import { openRNTuple } from "../../../../src/io/root/rntuple/rntuple-file.js";
import { RootFile } from "../../../../src/io/root/root-file.js";
import { openSource } from "../../../../src/io/sources/open-source.js";

export const ROLE = { plain: 0, collection: 1, record: 2, variant: 3, streamer: 4 };

interface Field {
  name: string;
  type: string;
  role?: number;
  parent?: number;
  arraySize?: number;
}

interface ColumnRecord {
  field: number;
  type: number;
  bits: number;
  representation?: number;
  firstElement?: number;
}

export interface Page {
  count: number;
  bytes: ArrayBufferView;
}

export interface Ntuple {
  fields: Field[];
  columns: ColumnRecord[];
  clusters: { entries: number; columns: (Page[] | "suppressed")[] }[];
  epoch?: number;
  features?: number;
  /** Changes the header, a page or the page list before its checksum is taken. */
  tamper?: (bytes: Uint8Array) => Uint8Array;
}

const xxh3 = await createXXHash3();
const join = (...parts: Uint8Array[]) => Buffer.concat(parts);
const bytesOf = (array: ArrayBufferView) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const u16 = (...values: number[]) => bytesOf(Uint16Array.from(values));
const i32 = (...values: number[]) => bytesOf(Int32Array.from(values));
const i64 = (...values: number[]) => bytesOf(BigInt64Array.from(values, BigInt));
const text = (value: string) => join(i32(Buffer.byteLength(value)), Buffer.from(value));
const record = (...parts: Uint8Array[]) => join(i64(8 + join(...parts).length), ...parts);
const list = (items: Uint8Array[], ...rest: Uint8Array[]) =>
  join(i64(-12 - join(...items, ...rest).length), i32(items.length), ...items, ...rest);
const checksum = (bytes: Uint8Array) => Buffer.from(xxh3.init().update(bytes).digest("binary")).reverse();
const sealed = (bytes: Uint8Array) => join(bytes, checksum(bytes));
const envelope = (type: number, payload: Uint8Array) =>
  sealed(join(i64(type + (payload.length + 16) * 2 ** 16), payload));

function schemaOf({ fields, columns }: Ntuple) {
  const fieldRecords = fields.map(({ name, type, role = ROLE.plain, parent, arraySize }, id) =>
    record(
      i32(0, 0, parent ?? id),
      u16(role, arraySize === undefined ? 0 : 1),
      ...[name, type, "", ""].map(text),
      arraySize === undefined ? join() : i64(arraySize),
    ),
  );
  const columnRecords = columns.map(({ field, type, bits, representation = 0, firstElement }) =>
    record(
      u16(type, bits),
      i32(field),
      u16(firstElement ? 1 : 0, representation),
      firstElement ? i64(firstElement) : join(),
    ),
  );
  return join(list(fieldRecords), list(columnRecords), list([]), list([]));
}

/** Writes an uncompressed RNTuple as its specification lays it out, behind the bare header of a ROOT file, and opens it. */
export async function openHandBuilt(path: string, ntuple: Ntuple) {
  const { clusters, epoch = 1, features = 0, tamper = (bytes) => bytes } = ntuple;
  const blobs = [join(Buffer.from("root"), Buffer.alloc(124))];
  const store = (blob: Buffer<ArrayBuffer>) => {
    const offset = join(...blobs).length;
    blobs.push(blob);
    return offset;
  };
  const pageItem = ({ count, bytes }: Page) =>
    join(i32(-count, bytes.byteLength), i64(store(sealed(tamper(bytesOf(bytes))))));
  const pagesOf = (pages: Page[] | "suppressed") =>
    pages === "suppressed" ? list([], i64(-1)) : list(pages.map(pageItem), i64(0), i32(0));
  const firstEntryOf = (cluster: number) => clusters.slice(0, cluster).reduce((sum, { entries }) => sum + entries, 0);

  const header = envelope(1, tamper(join(i64(features), ...["ntuple", "", ""].map(text), schemaOf(ntuple))));
  const summaries = list(clusters.map(({ entries }, i) => record(i64(firstEntryOf(i), entries))));
  const locations = list(clusters.map(({ columns }) => list(columns.map(pagesOf))));
  const pageList = envelope(3, join(header.subarray(-8), tamper(join(summaries, locations))));
  const link = join(i64(pageList.length), i32(pageList.length), i64(store(pageList)));
  const group = record(i64(0, firstEntryOf(clusters.length)), i32(clusters.length), link);
  const footer = envelope(2, join(i64(0), header.subarray(-8), record(), list([group])));
  const links = [header, footer].flatMap((blob) => [store(blob), blob.length, blob.length]);
  const fields = join(u16(epoch, 0, 0, 0).swap16(), i64(...links, 2 ** 30).swap64());
  const anchor = join(Buffer.alloc(6), fields, checksum(fields).reverse());
  const offset = store(anchor);
  writeFileSync(path, join(...blobs));

  const source = await openSource(path);
  const { length } = anchor;
  const key = {
    className: "ROOT::RNTuple",
    name: "ntuple",
    path: "ntuple",
    cycle: 1,
    offset,
    length,
    keyLength: 0,
    objectLength: length,
  };
  try {
    return { ...(await openRNTuple(await RootFile.open(source), key)), close: () => source.close() };
  } catch (error) {
    await source.close();
    throw error;
  }
}
