import { BadFileError } from "../errors.js";
import type { EventFile, TreeContent } from "../event-file.js";
import type { ByteSource } from "../sources/byte-source.js";
import { type NamedKey, RootFile } from "./root-file.js";
import { openTree } from "./tree/tree.js";

const DEFAULT_TREE = "Events";
const TREE_CLASSES = new Set(["TTree", "TNtuple", "TNtupleD"]);
/** The second is from before the format was final; its reader says so. */
const RNTUPLE_CLASSES = new Set(["ROOT::RNTuple", "ROOT::Experimental::RNTuple"]);

function holdsEvents({ className }: NamedKey): boolean {
  return TREE_CLASSES.has(className) || RNTUPLE_CLASSES.has(className);
}

/** Opens the named TTree or RNTuple; without a name, `Events`, or else the only one. */
export async function openRootEvents(source: ByteSource, tree: string | undefined): Promise<EventFile> {
  const file = await RootFile.open(source);
  const trees = (await file.keys()).filter(holdsEvents);
  const paths = trees.map(({ path }) => path);
  const named = await file.find(tree ?? DEFAULT_TREE);
  if (named && holdsEvents(named)) return eventsAt(file, named, paths);
  if (tree === undefined && trees.length === 1) return eventsAt(file, trees[0], paths);
  throw new BadFileError(source.location, whyNoTree(tree, named, paths));
}

function whyNoTree(wanted: string | undefined, found: NamedKey | undefined, paths: readonly string[]): string {
  const choices = paths.length === 0 ? "it holds no TTree or RNTuple" : `its trees are ${paths.join(", ")}`;
  if (wanted !== undefined) {
    return `${found ? `${wanted} is a ${found.className}, not a tree` : `it has no tree ${wanted}`}; ${choices}`;
  }
  return paths.length === 0 ? choices : `it has no tree ${DEFAULT_TREE}; ${choices}. Choose one with --tree`;
}

async function eventsAt(file: RootFile, key: NamedKey, trees: readonly string[]): Promise<EventFile> {
  const content = await contentAt(file, key);
  const { format, entries, clusterBoundaries, schema, identity } = content;
  return {
    path: file.source.location,
    tree: key.path,
    trees,
    format,
    entries,
    clusterBoundaries,
    schema,
    identity,
    statistics: file.source.statistics,
    load: (branches, start, stop) => content.load(branches, start, stop),
    async sibling(tree) {
      const other = await file.find(tree);
      if (!other || !holdsEvents(other)) return undefined;
      return { ...(await eventsAt(file, other, trees)), close: async () => {} };
    },
    note: (name) => file.note(name),
    close: () => file.source.close(),
  };
}

async function contentAt(file: RootFile, key: NamedKey): Promise<TreeContent> {
  if (TREE_CLASSES.has(key.className)) return openTree(file, key);
  return (await import("./rntuple/rntuple-file.js")).openRNTuple(file, key);
}
