import { createHash } from "node:crypto";
import { type Codecs, loadCodecs } from "../codecs/codecs.js";
import { decompressBlocks } from "../codecs/root-blocks.js";
import { BadFileError, blame, FormatFault } from "../errors.js";
import { type ByteSource, readBytes } from "../sources/byte-source.js";
import { Cursor } from "./cursor.js";
import { type Key, parseKey } from "./key.js";
import { ObjectReader } from "./object-reader.js";

/** A key, with the directories that lead to it: `dir/tree`. */
export interface NamedKey extends Key {
  readonly path: string;
}

interface FileHeader {
  /** Where the top directory's own fields start. */
  readonly directoryOffset: number;
  readonly end: number;
  readonly streamersOffset: number;
  readonly streamersLength: number;
}

const HEADER_BYTES = 64;
const DIRECTORY_BYTES = 42;
const LARGE_FILE_VERSION = 1_000_000;
const LARGE_RECORD_VERSION = 1000;
const DIRECTORY_CLASSES = new Set(["TDirectory", "TDirectoryFile"]);
const DEEPEST_DIRECTORY = 100;

/** The container: directories of keys, each the header of a record that may be compressed. */
export class RootFile {
  private readonly listings = new Map<number, Promise<Key[]>>();

  private constructor(
    readonly source: ByteSource,
    readonly codecs: Codecs,
    private readonly header: FileHeader,
    /** The file's header, which holds its UUID. */
    private readonly signature: Uint8Array,
  ) {}

  static async open(source: ByteSource): Promise<RootFile> {
    if (source.size < 2 * HEADER_BYTES) {
      throw new BadFileError(source.location, `truncated: it has only ${source.size} bytes`);
    }
    const signature = await readBytes(source, 0, 2 * HEADER_BYTES);
    const header = parseHeader(new Cursor(signature));
    if (header.end > source.size) {
      throw new BadFileError(source.location, `truncated: it has ${source.size} of its ${header.end} bytes`);
    }
    return new RootFile(source, await loadCodecs(), header, signature);
  }

  /** The same for copies of this file. Some writers leave the UUID blank, so `content` should tell files apart too. */
  identify(content: Uint8Array): string {
    return createHash("sha256").update(this.signature).update(content).digest("hex").slice(0, 32);
  }

  /** The key at a path such as `dir/name`, in its highest cycle unless the path ends in one: `name;2`. */
  async find(path: string): Promise<NamedKey | undefined> {
    const [, plain, cycle] = /^(.*?)(?:;(\d+))?$/s.exec(path) ?? [];
    const steps = plain.split("/").filter((step) => step !== "");
    let keys = await this.listing(this.header.directoryOffset);
    for (let depth = 0; depth < steps.length; depth++) {
      // A name may itself hold slashes.
      const name = steps.slice(depth).join("/");
      const named = keys.filter((key) => key.name === name && (cycle === undefined || key.cycle === Number(cycle)));
      if (named.length > 0) return { ...latest(named)[0], path: steps.join("/") };
      const directory = latest(keys).find((key) => key.name === steps[depth] && DIRECTORY_CLASSES.has(key.className));
      if (!directory) break;
      keys = await this.listing(directory.offset + directory.keyLength);
    }
    return undefined;
  }

  /** The highest cycle of every object in every directory. */
  async keys(): Promise<NamedKey[]> {
    const seen = new Set<number>();
    const walk = async (offset: number, parents: readonly string[]): Promise<NamedKey[]> => {
      if (seen.has(offset) || parents.length > DEEPEST_DIRECTORY) {
        throw new BadFileError(this.source.location, "corrupt: a directory contains itself", { offset });
      }
      seen.add(offset);
      const found = latest(await this.listing(offset)).map((key) => {
        const steps = [...parents, key.name];
        const isDirectory = DIRECTORY_CLASSES.has(key.className);
        return isDirectory ? walk(key.offset + key.keyLength, steps) : [{ ...key, path: steps.join("/") }];
      });
      return (await Promise.all(found)).flat();
    };
    return walk(this.header.directoryOffset, []);
  }

  /** A key's object, decompressed. */
  async record(key: Key): Promise<Uint8Array> {
    const stored = await readBytes(this.source, key.offset + key.keyLength, key.length - key.keyLength);
    return this.at(key.offset, () => this.unpack(stored, key.objectLength));
  }

  /** The record that describes the file's classes; some writers leave it out. */
  async streamerRecord(): Promise<{ key: Key; bytes: Uint8Array } | undefined> {
    const { streamersOffset, streamersLength } = this.header;
    if (streamersOffset === 0 || streamersLength === 0) return undefined;
    const stored = await readBytes(this.source, streamersOffset, streamersLength);
    return this.at(streamersOffset, () => {
      const key = parseKey(new Cursor(stored));
      return { key, bytes: this.unpack(stored.subarray(key.keyLength), key.objectLength) };
    });
  }

  /** The text of a `TObjString`, or the title of a `TNamed`. */
  async note(path: string): Promise<string | undefined> {
    const key = await this.find(path);
    if (key?.className !== "TObjString" && key?.className !== "TNamed") return undefined;
    const reader = new ObjectReader(await this.record(key), key.keyLength);
    return this.at(key.offset, () => {
      if (key.className === "TNamed") return reader.named().title;
      reader.frame();
      reader.skipTObject();
      return reader.string();
    });
  }

  /** Gives `length` bytes from what is stored for them: the same bytes, unless they are shorter and so compressed. */
  unpack(stored: Uint8Array, length: number, allocate?: (length: number) => Uint8Array): Uint8Array {
    if (stored.length >= length) return stored.subarray(0, length);
    const began = performance.now();
    const bytes = decompressBlocks(this.codecs, stored, length, allocate);
    this.source.statistics.decompressSeconds += (performance.now() - began) / 1000;
    return bytes;
  }

  /** Runs a parser, laying its `FormatFault`s at an offset of this file. */
  at<T>(offset: number, parse: () => T): T {
    try {
      return parse();
    } catch (error) {
      throw blame(error, this.source.location, { offset });
    }
  }

  private listing(directoryOffset: number): Promise<Key[]> {
    const listing = this.listings.get(directoryOffset) ?? this.readListing(directoryOffset);
    this.listings.set(directoryOffset, listing);
    return listing;
  }

  private async readListing(directoryOffset: number): Promise<Key[]> {
    const directory = new Cursor(await readBytes(this.source, directoryOffset, DIRECTORY_BYTES));
    const wide = directory.int16() > LARGE_RECORD_VERSION;
    directory.skip(8); // two dates
    const length = directory.int32();
    directory.skip(wide ? 20 : 12); // the name's length, and where this directory and its parent are
    const offset = directory.seek(wide);
    if (offset === 0 && directoryOffset !== this.header.directoryOffset) return [];
    if (offset === 0) {
      const reason = "it has no list of keys: it is still being written, or its writer did not close it";
      throw new BadFileError(this.source.location, reason);
    }
    const cursor = new Cursor(await readBytes(this.source, offset, length));
    return this.at(offset, () => parseListing(cursor));
  }
}

function parseHeader(cursor: Cursor): FileHeader {
  cursor.skip(4); // "root"
  const wide = cursor.int32() >= LARGE_FILE_VERSION;
  const begin = cursor.int32();
  const end = cursor.seek(wide);
  cursor.skip(wide ? 16 : 12); // the list of free segments
  const directoryOffset = begin + cursor.int32();
  cursor.skip(5); // the width of offsets, and the default compression
  return { directoryOffset, end, streamersOffset: cursor.seek(wide), streamersLength: cursor.int32() };
}

function parseListing(cursor: Cursor): Key[] {
  parseKey(cursor);
  const count = cursor.int32();
  if (count < 0) throw new FormatFault(`corrupt: a directory has ${count} keys`);
  const keys: Key[] = [];
  while (keys.length < count) keys.push(parseKey(cursor));
  return keys;
}

/** The highest cycle of each name, in the order of first mention. */
function latest(keys: readonly Key[]): Key[] {
  const byName = new Map<string, Key>();
  for (const key of keys) {
    const rival = byName.get(key.name);
    if (!rival || key.cycle > rival.cycle) byName.set(key.name, key);
  }
  return [...byName.values()];
}
