// Reads and inflates the baskets of some branches with selgen's decoder, and does nothing else: it finds the baskets
// before the clock starts, and reuses two buffers. Arguments: a ROOT file that selgen wrote, then the branches.
import { fstatSync, openSync, readSync } from "node:fs";
import { type Codecs, loadCodecs } from "../../src/io/codecs/codecs.js";
import { decompressBlocks } from "../../src/io/codecs/root-blocks.js";
import { Cursor } from "../../src/io/root/cursor.js";
import { type Key, parseKey } from "../../src/io/root/key.js";
import { timeAndPrint } from "./outcome.js";

/** Where the file's header holds the offset of the first record. */
const FIRST_RECORD_FIELD = 8;
const LONGEST_KEY = 1024;

function basketsOf(descriptor: number, branches: readonly string[]): Key[] {
  const bytes = Buffer.alloc(LONGEST_KEY);
  const { size } = fstatSync(descriptor);
  const keys: Key[] = [];
  readSync(descriptor, bytes, 0, bytes.length, 0);
  for (let offset = bytes.readInt32BE(FIRST_RECORD_FIELD); offset < size; offset += keys[keys.length - 1].length) {
    readSync(descriptor, bytes, 0, bytes.length, offset);
    keys.push(parseKey(new Cursor(bytes)));
  }
  const baskets = keys.filter(({ className, name }) => className === "TBasket" && branches.includes(name));
  const absent = branches.find((branch) => !baskets.some(({ name }) => name === branch));
  if (absent) throw new Error(`the file has no basket of ${absent}`);
  return baskets;
}

function inflater(descriptor: number, codecs: Codecs, room: number): (basket: Key) => void {
  const stored = new Uint8Array(room);
  const inflated = new Uint8Array(room);
  return ({ offset, length, keyLength, objectLength }) => {
    const read = readSync(descriptor, stored, 0, length - keyLength, offset + keyLength);
    if (read < objectLength) decompressBlocks(codecs, stored.subarray(0, read), objectLength, () => inflated);
  };
}

const [file, ...branches] = process.argv.slice(2);
const descriptor = openSync(file, "r");
const baskets = basketsOf(descriptor, branches);
const room = baskets.reduce((most, { objectLength }) => Math.max(most, objectLength), 0);
const inflate = inflater(descriptor, await loadCodecs(), room);
inflate(baskets[0]);
await timeAndPrint(() => {
  baskets.forEach(inflate);
  return {};
});
