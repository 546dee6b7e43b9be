import { type Layout, type Locator, NESTED_LISTS, type Refusal, refuse } from "./layout.js";
import { misfit, stringEnd, stringsAfter } from "./locators.js";
import { packedFloatCodec } from "./packed-floats.js";
import type { StoredObject } from "./stored-object.js";
import { PLAIN_CODECS, type ValueCodec } from "./value-codecs.js";

/** What one leaf adds to each entry of its branch. */
interface Leaf {
  readonly stored: StoredObject;
  /** Undefined for a string. */
  readonly codec: ValueCodec | undefined;
  /** The product of the fixed dimensions. */
  readonly length: number;
  /** How many dimensions it has, the counted one included. */
  readonly rank: number;
  readonly counter: StoredObject | undefined;
}

const { bool, int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 } = PLAIN_CODECS;

/** Signed, then unsigned. */
const LEAF_CODECS = new Map([
  ["TLeafO", [bool, bool]],
  ["TLeafB", [int8, uint8]],
  ["TLeafS", [int16, uint16]],
  ["TLeafI", [int32, uint32]],
  ["TLeafL", [int64, uint64]],
  ["TLeafG", [int64, uint64]],
  ["TLeafF", [float32, float32]],
  ["TLeafD", [float64, float64]],
]);

/** The layout of each leaf of a plain `TBranch`, whose entries hold the leaves one after another. */
export function leafLayouts(stored: readonly StoredObject[]): (Layout | Refusal)[] {
  const leaves: Leaf[] = [];
  for (const leaf of stored) {
    const described = describe(leaf);
    if (!described) return stored.map(() => refuse(`its leaves include a ${leaf.className}, which is not read`));
    leaves.push(described);
  }
  if (leaves.every((leaf) => leaf.codec && !leaf.counter)) return fixedLayouts(leaves);
  return leaves.map((leaf, index) => (leaf.rank > 1 ? NESTED_LISTS : variableLayout(leaves, index)));
}

function describe(stored: StoredObject): Leaf | undefined {
  if (stored.className === "TLeafC") return { stored, codec: undefined, length: 1, rank: 0, counter: undefined };
  const codec = codecOf(stored);
  const length = stored.fLen;
  if (!codec || length < 1) return undefined;
  const counter = stored.fLeafCount;
  const fixedRank = Math.max(fixedDimensionsIn(stored.title), length > 1 ? 1 : 0);
  return { stored, codec, length, counter, rank: fixedRank + (counter ? 1 : 0) };
}

/** A leaf's title is its declaration: `x`, `x[3]`, `x[n][3]`. */
function fixedDimensionsIn(title: string): number {
  if (!title.includes("[")) return 0;
  const dimensions = /^[^[\s]*((?:\[[^[\]]*\])*)/.exec(title)?.[1];
  return dimensions?.match(/\[\d+\]/g)?.length ?? 0;
}

function codecOf(leaf: StoredObject): ValueCodec | undefined {
  if (leaf.className === "TLeafF16") return packedFloatCodec("float32", leaf.title);
  if (leaf.className === "TLeafD32") return packedFloatCodec("float64", leaf.title);
  return LEAF_CODECS.get(leaf.className)?.[leaf.fIsUnsigned ? 1 : 0];
}

/** The bytes of a leaf, or for a counted one, of each item. */
function bytesOf({ codec, length }: Leaf): number {
  return (codec?.size ?? 0) * length;
}

function fixedLayouts(leaves: readonly Leaf[]): (Layout | Refusal)[] {
  const entryBytes = leaves.reduce((sum, leaf) => sum + bytesOf(leaf), 0);
  let next = 0;
  return leaves.map((leaf) => {
    const { codec, length, rank } = leaf;
    const offset = next;
    next += bytesOf(leaf);
    return codec && rank <= 1 ? { kind: "fixed", codec, list: rank === 1, length, entryBytes, offset } : NESTED_LISTS;
  });
}

function variableLayout(leaves: readonly Leaf[], index: number): Layout | Refusal {
  const { codec, counter, rank } = leaves[index];
  if (leaves.length === 1 && codec && counter) return { kind: "counted", codec, list: true, counter };
  if (leaves.length === 1) return { kind: "framed", codec, list: false, locate: stringsAfter(0) };
  const locate = leafListLocator(leaves, index);
  return locate
    ? { kind: "framed", codec, list: rank === 1, locate }
    : refuse("its leaf list has arrays whose lengths cannot be told from the list itself");
}

/**
 * Walks each entry up to one leaf. An array's counter is an earlier leaf of the list, or else lies in another
 * branch; then the entry's size gives the count, provided that nothing else varies.
 */
function leafListLocator(leaves: readonly Leaf[], target: number): Locator | undefined {
  const counterIndices = leaves.map(({ counter }) =>
    counter ? leaves.findIndex((leaf) => leaf.stored === counter) : -1,
  );
  const varying = leaves.filter((leaf) => leaf.counter || !leaf.codec);
  const isCountedOutside = leaves.some((leaf, index) => leaf.counter && counterIndices[index] < 0);
  if (isCountedOutside && varying.some((leaf) => leaf.counter !== varying[0].counter)) return undefined;
  if (counterIndices.some((counter, index) => counter >= index || (counter >= 0 && !canCount(leaves[counter])))) {
    return undefined;
  }
  const itemBytes = varying.reduce((sum, leaf) => sum + bytesOf(leaf), 0);
  const fixedBytes = leaves.reduce((sum, leaf) => sum + bytesOf(leaf), 0) - itemBytes;
  const positions = new Int32Array(leaves.length);
  return (view, begin, end, found) => {
    const outsideCount = isCountedOutside ? (end - begin - fixedBytes) / itemBytes : 1;
    if (outsideCount < 0 || !Number.isInteger(outsideCount)) throw misfit();
    for (let index = 0, at = begin; index <= target; index++) {
      const leaf = leaves[index];
      const counter = counterIndices[index];
      let items = leaf.counter ? outsideCount : 1;
      if (counter >= 0) items = countAt(view, positions[counter], bytesOf(leaves[counter]));
      positions[index] = at;
      found.position = at;
      found.count = items * leaf.length;
      at = leaf.codec ? at + items * bytesOf(leaf) : stringEnd(view, at, end);
      if (at > end) throw misfit();
    }
  };
}

function canCount({ codec, rank }: Leaf): boolean {
  return rank === 0 && codec !== undefined && codec.type.includes("int");
}

/** The low four bytes of a 64-bit counter hold any count that fits in an entry. */
function countAt(view: DataView, position: number, size: number): number {
  if (size === 1) return view.getUint8(position);
  return size === 2 ? view.getUint16(position) : Math.max(0, view.getInt32(position + size - 4));
}
