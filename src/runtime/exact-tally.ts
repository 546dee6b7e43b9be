import type { Tally } from "./tally.js";

type BlockShape = [key: string, length: number, layers: number];

const DOUBLE_BYTES = 8;
const LENGTH_BYTES = 4;

/**
 * A sum of tallies without rounding error, so that neither their order nor their grouping changes a bit of it.
 * Each block is a stack of layers that add up to the true sum: what one layer rounds away goes into the next.
 */
export class ExactTally {
  private readonly blocks = new Map<string, Float64Array[]>();

  /** The tally's arrays are not kept. */
  add(tally: Tally): void {
    for (const [key, block] of tally) this.addBlock(key, block);
  }

  merge(other: ExactTally): void {
    for (const [key, layers] of other.blocks) {
      for (const layer of layers) this.addBlock(key, layer);
    }
  }

  /** Each number is the double nearest to its true sum. Keys are sorted. */
  rounded(): Tally {
    const sorted = [...this.blocks].sort(([a], [b]) => (a < b ? -1 : 1));
    return new Map(sorted.map(([key, layers]) => [key, roundLayers(layers)]));
  }

  /** The length of a JSON list of block shapes, that list, then every layer as little-endian doubles. */
  toBytes(): Uint8Array {
    const shapes = [...this.blocks].map(([key, layers]): BlockShape => [key, layers[0].length, layers.length]);
    const header = new TextEncoder().encode(JSON.stringify(shapes));
    const bytes = new Uint8Array(LENGTH_BYTES + header.length + bytesOfLayers(shapes));
    const view = new DataView(bytes.buffer);
    view.setUint32(0, header.length, true);
    bytes.set(header, LENGTH_BYTES);
    let offset = LENGTH_BYTES + header.length;
    for (const layer of [...this.blocks.values()].flat()) {
      for (let i = 0; i < layer.length; i++, offset += DOUBLE_BYTES) view.setFloat64(offset, layer[i], true);
    }
    return bytes;
  }

  static fromBytes(bytes: Uint8Array): ExactTally {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let offset = LENGTH_BYTES + view.getUint32(0, true);
    const shapes = JSON.parse(new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, offset))) as BlockShape[];
    if (offset + bytesOfLayers(shapes) !== bytes.length) throw new RangeError("a stored tally has the wrong length");
    const tally = new ExactTally();
    for (const [key, length, depth] of shapes) {
      const layers = Array.from({ length: depth }, () => new Float64Array(length));
      for (const layer of layers) {
        for (let i = 0; i < length; i++, offset += DOUBLE_BYTES) layer[i] = view.getFloat64(offset, true);
      }
      tally.blocks.set(key, layers);
    }
    return tally;
  }

  private addBlock(key: string, block: Float64Array): void {
    let layers = this.blocks.get(key);
    if (layers === undefined) {
      layers = [new Float64Array(block.length)];
      this.blocks.set(key, layers);
    }
    if (layers[0].length !== block.length) throw new RangeError(`tallies disagree on the length of ${key}`);
    addToLayers(layers, block);
  }
}

function bytesOfLayers(shapes: readonly BlockShape[]): number {
  return shapes.reduce((total, [, length, depth]) => total + length * depth * DOUBLE_BYTES, 0);
}

/** What `sum = a + b` rounded away (Knuth's two-sum). */
function remainderOf(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

function addToLayers(layers: Float64Array[], block: Float64Array): void {
  for (let i = 0; i < block.length; i++) {
    let carry = block[i];
    for (let depth = 0; carry !== 0; depth++) {
      if (depth === layers.length) layers.push(new Float64Array(block.length));
      const before = layers[depth][i];
      const sum = before + carry;
      layers[depth][i] = sum;
      carry = Number.isFinite(sum) ? remainderOf(before, carry, sum) : 0;
    }
  }
}

function roundLayers(layers: readonly Float64Array[]): Float64Array {
  if (layers.length === 1) return layers[0].slice();
  return layers[0].map((top, i) => {
    if (layers.length === 2 || !Number.isFinite(top)) return top + layers[1][i];
    return roundExpansion(layers.reduce<number[]>((parts, layer) => growExpansion(parts, layer[i]), []));
  });
}

/** An expansion is a list of non-zero doubles in ascending magnitude whose bits do not overlap (Shewchuk). */
function growExpansion(parts: readonly number[], term: number): number[] {
  const grown: number[] = [];
  let total = term;
  for (const part of parts) {
    const sum = total + part;
    const remainder = remainderOf(total, part, sum);
    if (remainder !== 0) grown.push(remainder);
    total = sum;
  }
  if (total !== 0) grown.push(total);
  return grown;
}

function roundExpansion(parts: readonly number[]): number {
  let total = 0;
  for (let i = parts.length - 1; i >= 0; i--) {
    const sum = total + parts[i];
    const remainder = remainderOf(total, parts[i], sum);
    total = sum;
    if (remainder === 0) continue;
    // Smaller parts matter only when this addition was a tie, which they then break.
    const neighbour = total + 2 * remainder;
    const wasTie = neighbour - total === 2 * remainder;
    return wasTie && i > 0 && Math.sign(parts[i - 1]) === Math.sign(remainder) ? neighbour : total;
  }
  return total;
}
