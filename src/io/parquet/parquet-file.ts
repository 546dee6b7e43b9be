import { loadCodecs } from "../codecs/codecs.js";
import type { EntryRange, EventFile } from "../event-file.js";
import { loadedColumn } from "../pages/catalogue.js";
import { clusterParts, divideClusters } from "../pages/clusters.js";
import { Lease } from "../pages/lease.js";
import type { ByteRange, ByteSource } from "../sources/byte-source.js";
import { LoadedRanges } from "../sources/ranges.js";
import { Decompressor } from "./compression.js";
import { Footer } from "./footer.js";
import { LeafReader } from "./leaf-reader.js";
import { ShapeDecoder } from "./levels.js";
import type { ChunkBytes } from "./page-header.js";

/** Longer chunks of a local file are read a page at a time, so that memory does not grow with the row group. */
const LONGEST_HELD_CHUNK = 256 * 1024;

export async function openParquet(source: ByteSource): Promise<EventFile> {
  const footer = await Footer.read(source);
  const { location, statistics } = source;
  const context = {
    location,
    decompressor: new Decompressor(await loadCodecs(), statistics),
    shapes: new ShapeDecoder(),
  };
  const readers = new Map<string, LeafReader>();
  const readerOf = (branch: string): LeafReader => {
    const reader = readers.get(branch) ?? new LeafReader(context, footer, footer.catalogue.get(branch));
    readers.set(branch, reader);
    return reader;
  };
  return {
    path: location,
    format: "Parquet",
    tree: "",
    trees: [],
    entries: footer.entries,
    clusterBoundaries: divideClusters(footer.boundaries, source),
    schema: footer.catalogue.schema,
    identity: footer.identity,
    statistics,
    async load(branches, start, stop): Promise<EntryRange> {
      const groups = clusterParts(footer.boundaries, start, stop).map(({ cluster }) => cluster);
      const layouts = branches
        .map((name) => footer.catalogue.get(name))
        .flatMap((leaf) => groups.map((group) => footer.layoutOf(leaf, group)));
      const chunks = await loadChunks(source, layouts);
      const columns = new Map(
        branches.map((name, i) => [
          name,
          readerOf(name).readingFrom((group) => chunks.bytes[i * groups.length + group - groups[0]]),
        ]),
      );
      return { column: (branch) => loadedColumn(columns, branch), release: chunks.release };
    },
    sibling: async () => undefined,
    note: async (name) => footer.note(name),
    async close(): Promise<void> {
      for (const reader of readers.values()) reader.release();
      await source.close();
    },
  };
}

async function loadChunks(
  source: ByteSource,
  chunks: readonly ByteRange[],
): Promise<{ bytes: ChunkBytes[]; release(): void }> {
  const held = chunks.filter(({ length }) => !source.fillSync || length <= LONGEST_HELD_CHUNK);
  const loaded = await LoadedRanges.load(source, held);
  const lease = new Lease();
  const readNow: ChunkBytes = (offset, length) => {
    lease.release();
    const bytes = lease.bytes(length);
    source.fillSync?.(bytes, offset);
    return bytes;
  };
  const heldBytes = new Map<ByteRange, ChunkBytes>(
    held.map((chunk, i) => [
      chunk,
      (offset, length) => loaded.bytes(i).subarray(offset - chunk.offset, offset - chunk.offset + length),
    ]),
  );
  return {
    bytes: chunks.map((chunk) => heldBytes.get(chunk) ?? readNow),
    release(): void {
      loaded.release();
      lease.release();
    },
  };
}
