import type { Column } from "../../column.js";
import type { EventWriter, OutputBranch } from "../../event-writer.js";
import { type ClusterSink, ClusterWriter } from "../../writing/cluster-writer.js";
import { OutputFile } from "../../writing/output-file.js";
import { treeLayouts } from "./class-layouts.js";
import { loadCompressor, type RootCompression } from "./compress.js";
import { RootOutput } from "./root-output.js";
import { TreeBuilder } from "./tree-builder.js";

export interface TreeOptions {
  /** A name, or a path such as `dir/tree`. The default is `Events`. */
  readonly tree?: string;
  /** The default is zlib. */
  readonly compression?: RootCompression;
  /** Entries per cluster. Clusters of very wide events end sooner, to bound memory. */
  readonly clusterSize?: number;
  /** The uncompressed bytes at which a basket ends. All baskets also end with their cluster. */
  readonly basketSize?: number;
}

export interface TreeWriter extends EventWriter {
  /** Adds a tree that is small enough to be given at once, such as `Runs`. The columns are not kept. */
  addTree(name: string, branches: readonly OutputBranch[], columns: readonly Column[], count: number): void;
}

const defaultBasketSize = 2 ** 20;

export async function createTreeWriter(
  path: string,
  branches: readonly OutputBranch[],
  options: TreeOptions = {},
): Promise<TreeWriter> {
  const { tree = "Events", compression = "zlib", basketSize = defaultBasketSize } = options;
  const events = new TreeBuilder(path, tree, branches, basketSize);
  const compressor = await loadCompressor(compression);
  const file = new OutputFile(path);
  const output = new RootOutput(file, compressor);
  const smallTrees: { builder: TreeBuilder; count: number }[] = [];
  const sink: ClusterSink = {
    buffers: events.buffers,
    store: (entries) => events.storeCluster(output, entries),
    async finish(notes) {
      await events.finish(output);
      for (const { builder, count } of smallTrees) {
        if (count > 0) await builder.storeCluster(output, count);
        await builder.finish(output);
      }
      for (const [name, text] of notes) {
        await output.addObject(output.top, { className: "TObjString", name, title: "" }, (out) => out.tObjString(text));
      }
      await output.finish(treeLayouts);
    },
  };
  const addTree: TreeWriter["addTree"] = (name, smallBranches, columns, count) => {
    const builder = new TreeBuilder(path, name, smallBranches, basketSize);
    for (const [index, buffer] of builder.buffers.entries()) buffer.append(columns[index], 0, count);
    smallTrees.push({ builder, count });
  };
  return Object.assign(new ClusterWriter(file, sink, options.clusterSize), { addTree });
}
