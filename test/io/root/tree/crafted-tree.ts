import { ByteWriter } from "../../../../src/io/root/write/byte-writer.js";
import { treeLayouts } from "../../../../src/io/root/write/class-layouts.js";
import { loadCompressor } from "../../../../src/io/root/write/compress.js";
import { keyLength } from "../../../../src/io/root/write/key-header.js";
import type { ObjectWriter } from "../../../../src/io/root/write/object-writer.js";
import { type Placement, RootOutput } from "../../../../src/io/root/write/root-output.js";
import { OutputFile } from "../../../../src/io/writing/output-file.js";

/** A branch as our writer never makes one, given byte by byte. */
export interface CraftedBranch {
  name: string;
  /** ROOT's leaf list, such as `n/I:x[n]/F`. */
  leaves: string;
  /** Each entry's bytes, by basket. */
  baskets: ByteWriter[][];
  /** What follows a basket's values. ROOT's kGenerateOffsetMap gives the last two. */
  table?: "offsets" | "sizes" | "none";
  children?: CraftedBranch[];
}

export const entry = () => new ByteWriter();

/** `hole` is a number of bytes to leave before the baskets, which takes no room on disk. */
export async function craftTree(
  path: string,
  entries: number,
  branches: CraftedBranch[],
  { hole = 0, described = true } = {},
) {
  const file = new OutputFile(path);
  const output = new RootOutput(file, await loadCompressor("none"));
  file.position += hole;
  const all = (branch: CraftedBranch): CraftedBranch[] => [branch, ...(branch.children ?? []).flatMap(all)];
  const placed = new Map(branches.flatMap(all).map((branch) => [branch, storeBaskets(output, branch)]));
  await output.addObject(output.top, { className: "TTree", name: "Events", title: "" }, (out) =>
    out.object("TTree", () => {
      out
        .tNamed("Events", "")
        .defaultStyle()
        .int64(entries)
        .zeros(4 * 8 + 8 + 5 * 4 + 6 * 8 + 2);
      out.versioned(0, () => out.zeros(5));
      writeBranches(out, branches, placed, new Map());
    }),
  );
  await output.finish(described ? treeLayouts : {});
  file.commit();
  return path;
}

function storeBaskets(output: RootOutput, { name, baskets, table = "offsets" }: CraftedBranch) {
  const names = { className: "TBasket", name, title: "Events" };
  const dataStart = keyLength(names, true) + (table === "offsets" ? 19 : 20);
  return baskets.map((entries) => {
    const content = new ByteWriter();
    const offsets = entries.map((bytes) => dataStart + content.raw(bytes.bytes()).length - bytes.length);
    const last = dataStart + content.length;
    if (table === "offsets") content.int32(entries.length + 1, ...offsets, 0);
    if (table === "sizes") content.int32(entries.length + 1, 0, ...entries.map(({ length }) => length));
    const header = new ByteWriter().int16(3).int32(32_000, table === "offsets" ? 1000 : -1000);
    if (table !== "offsets") header.uint8(1);
    header.int32(entries.length, last).uint8(table === "none" ? 80 : 0);
    const key = { ...names, directoryPosition: 100, cycle: 0, objectLength: content.length, wide: true };
    return output.appendRecord({ ...key, extension: header.bytes() }, content.bytes());
  });
}

function writeBranches(
  out: ObjectWriter,
  branches: CraftedBranch[],
  placed: Map<CraftedBranch, Placement[]>,
  leafTags: Map<string, number>,
) {
  const writeBranch = (branch: CraftedBranch) => {
    const places = placed.get(branch) ?? [];
    const starts = [0, ...branch.baskets.map((_, index) => branch.baskets.slice(0, index + 1).flat().length)];
    const entries = starts[places.length];
    out.tNamed(branch.name, branch.leaves).defaultFill().int32(0, 0, 0, places.length).int64(entries);
    out
      .versioned(0, () => out.zeros(5))
      .int32(0, starts.length, 0)
      .int64(entries, 0, 0, 0);
    writeBranches(out, branch.children ?? [], placed, leafTags);
    out.tObjArray(branch.leaves.split(":"), (leaf) => writeLeaf(out, leaf, leafTags)).tObjArray([], () => {});
    out.uint8(1).int32(...places.map(({ length }) => length), 0);
    out.uint8(1).int64(...starts);
    out.uint8(1).int64(...places.map(({ position }) => position), 0);
    out.string("");
  };
  out.tObjArray(branches, (branch) => out.pointer("TBranch", () => out.object("TBranch", () => writeBranch(branch))));
}

function writeLeaf(out: ObjectWriter, declaration: string, leafTags: Map<string, number>) {
  const [title, letter] = declaration.split("/");
  const [name, ...dimensions] = title.split(/[[\]]+/).filter(Boolean);
  const length = dimensions.reduce((product, dimension) => product * (Number(dimension) || 1), 1);
  const members = () =>
    out
      .tNamed(name, title)
      .int32(length, 0, 0)
      .zeros(2)
      .uint32(leafTags.get(dimensions[0]) ?? 0);
  leafTags.set(
    name,
    out.pointer(`TLeaf${letter}`, () => out.versioned(1, () => out.object("TLeaf", members))),
  );
}
