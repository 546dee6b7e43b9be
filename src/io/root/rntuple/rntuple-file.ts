import { blame } from "../../errors.js";
import type { EntryRange, TreeContent } from "../../event-file.js";
import { Catalogue, loadedColumn } from "../../pages/catalogue.js";
import { clusterParts, divideClusters } from "../../pages/clusters.js";
import { LoadedRanges } from "../../sources/ranges.js";
import type { NamedKey, RootFile } from "../root-file.js";
import { ClusterColumn, type ClusterStore, PageDecoder } from "./cluster-column.js";
import { type ClusterRecord, type PageRecord, pagesOfCluster, readDescriptor } from "./descriptor.js";
import { type Anchor, CHECKSUM_BYTES, checkOneBlob, Envelopes, loadChecksum, parseAnchor } from "./envelopes.js";
import { columnsOf, type FieldColumn, type Leaf, leavesOf } from "./fields.js";
import { type ColumnsOfCluster, LeafReader } from "./leaf-reader.js";

/** An open RNTuple: what loading needs of it. */
interface Ntuple {
  readonly file: RootFile;
  readonly anchor: Anchor;
  readonly clusters: readonly ClusterRecord[];
  /** Each cluster's first entry, and then the number of entries. */
  readonly boundaries: readonly number[];
  readonly decoder: PageDecoder;
}

export async function openRNTuple(file: RootFile, key: NamedKey): Promise<TreeContent> {
  const { location } = file.source;
  const checksum = await loadChecksum();
  try {
    const anchor = parseAnchor(await file.record(key), checksum);
    const descriptor = await readDescriptor(new Envelopes(file, anchor, checksum), anchor);
    const { clusters } = descriptor;
    const catalogue = new Catalogue(location, leavesOf(descriptor));
    const boundaries = [0, ...clusters.map(({ firstEntry, entries }) => firstEntry + entries)];
    const ntuple = { file, anchor, clusters, boundaries, decoder: new PageDecoder(file, checksum) };
    return {
      format: "RNTuple",
      entries: boundaries[clusters.length],
      clusterBoundaries: divideClusters(boundaries, file.source),
      schema: catalogue.schema,
      identity: file.identify(Buffer.from(descriptor.checksums.join())),
      load: async (branches, start, stop) =>
        loadRange(
          ntuple,
          branches.map((name) => catalogue.get(name)),
          start,
          stop,
        ),
    };
  } catch (error) {
    throw blame(error, location, { offset: key.offset });
  }
}

async function loadRange(ntuple: Ntuple, leaves: readonly Leaf[], start: number, stop: number): Promise<EntryRange> {
  const { file, anchor, boundaries } = ntuple;
  const bytesOf = (page: PageRecord): Uint8Array => loaded.bytes(positions.get(page) as number);
  const clusters = new Map(
    clusterParts(boundaries, start, stop).map(({ cluster }) => [
      cluster,
      openCluster(ntuple, cluster, leaves, bytesOf),
    ]),
  );
  const pages = [...clusters.values()].flatMap((columns) => [...columns.values()].flatMap((column) => column.pages));
  const positions = new Map(pages.map((page, position) => [page, position]));
  const ranges = pages.map(({ stored, hasChecksum }) => {
    file.at(stored.offset, () => checkOneBlob(stored, anchor));
    return { offset: stored.offset, length: stored.length + (hasChecksum ? CHECKSUM_BYTES : 0) };
  });
  const loaded = await LoadedRanges.load(file.source, ranges);
  const columnsIn =
    (cluster: number): ColumnsOfCluster =>
    (column) => {
      const found = clusters.get(cluster)?.get(column);
      if (!found) throw new RangeError(`Cluster ${cluster} of ${file.source.location} was not loaded`);
      return found;
    };
  const readers = new Map(
    leaves.map((leaf) => [leaf.branch.name, new LeafReader(file.source.location, leaf, boundaries, columnsIn)]),
  );
  return { column: (branch) => loadedColumn(readers, branch), release: () => loaded.release() };
}

function openCluster(
  { file, clusters, decoder }: Ntuple,
  number: number,
  leaves: readonly Leaf[],
  bytesOf: ClusterStore["bytesOf"],
): Map<FieldColumn, ClusterColumn> {
  const columns = new Map<FieldColumn, ClusterColumn>();
  let branch: string | undefined;
  try {
    const store = { entries: clusters[number].entries, pagesOf: pagesOfCluster(clusters[number]), decoder, bytesOf };
    for (const leaf of leaves) {
      branch = leaf.branch.name;
      for (const column of columnsOf(leaf))
        if (!columns.has(column)) columns.set(column, new ClusterColumn(column, store));
    }
  } catch (error) {
    throw blame(error, file.source.location, { branch });
  }
  return columns;
}
