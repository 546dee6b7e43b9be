import { createHash } from "node:crypto";
import type { OutputFile } from "../../writing/output-file.js";
import { ByteWriter } from "./byte-writer.js";
import type { ClassLayout } from "./class-layouts.js";
import type { Compressor } from "./compress.js";
import {
  encodeKey,
  fixedDate,
  type Key,
  type KeyNames,
  keyLength,
  largeFileStart,
  wideVersionShift,
} from "./key-header.js";
import { ObjectWriter } from "./object-writer.js";
import { writeStreamerInfos } from "./streamer-infos.js";

export interface Directory {
  readonly names: KeyNames;
  readonly position: number;
  readonly parentPosition: number;
  /** The bytes from `position` to the directory's own record. */
  readonly nameLength: number;
  readonly keys: Key[];
  readonly subdirectories: Map<string, Directory>;
  /** The latest cycle of each name. */
  readonly cycles: Map<string, number>;
}

/** Where a record went, and its length with its key. */
export interface Placement {
  readonly position: number;
  readonly length: number;
}

type RecordKey = Omit<Key, "position" | "storedLength">;

const rootVersion = 62400;
const largeFileVersionShift = 1_000_000;
const headerLength = 100;
const directoryVersion = 5;
const directoryLength = 60;
/** ROOT ignores the stored name of a file, and a fixed one keeps copies under other names equal. */
const fileNames: KeyNames = { className: "TFile", name: "selgen.root", title: "" };
/** A key's length has 15 bits. The object itself keeps the whole title. */
const longestKeyTitle = 1000;

/** A ROOT file that is written front to back. Calls must not overlap. */
export class RootOutput {
  readonly top: Directory;
  private readonly directories: Directory[] = [];
  private readonly contentHash = createHash("sha1");

  constructor(
    private readonly file: OutputFile,
    readonly compressor: Compressor,
  ) {
    file.append(new Uint8Array(headerLength));
    const names = new ByteWriter().string(fileNames.name).string(fileNames.title).bytes();
    const key = this.appendPlain({ ...fileNames, directoryPosition: 0, cycle: 1 }, withRoomForDirectory(names));
    this.top = this.register(key, names.length);
  }

  /** The directory at a path, made where it is absent. */
  directory(path: readonly string[]): Directory {
    return path.reduce((parent, name) => parent.subdirectories.get(name) ?? this.addDirectory(parent, name), this.top);
  }

  async addObject(directory: Directory, names: KeyNames, write: (out: ObjectWriter) => void): Promise<void> {
    const title = names.title.slice(0, longestKeyTitle);
    const cycle = nextCycle(directory, names.name);
    directory.keys.push(await this.appendObject({ ...names, title }, directory, cycle, write));
  }

  /** Appends a record that no directory lists, such as a basket. */
  appendRecord(key: RecordKey, stored: Uint8Array): Placement {
    const { position } = this.file;
    for (const bytes of [encodeKey({ ...key, position, storedLength: stored.length }), stored]) {
      this.contentHash.update(bytes);
      this.file.append(bytes);
    }
    return { position, length: this.file.position - position };
  }

  /** Writes what makes the file readable. The caller commits it. */
  async finish(layouts: Readonly<Record<string, ClassLayout>>): Promise<void> {
    const keyLists = this.directories.map((directory) => this.appendKeyList(directory));
    const infoNames = { className: "TList", name: "StreamerInfo", title: "Doubly linked list" };
    const infos = await this.appendObject(infoNames, this.top, 1, (out) => writeStreamerInfos(out, layouts));
    const free = this.appendFreeList();
    const digest = this.contentHash.digest();
    for (const [index, directory] of this.directories.entries()) {
      const record = encodeDirectory(directory, keyLists[index], uuidOf(digest, index));
      this.file.writeAt(directory.position + directory.nameLength, record);
    }
    this.file.writeAt(0, this.encodeHeader(placementOf(infos), placementOf(free), uuidOf(digest, 0)));
  }

  private get wide(): boolean {
    return this.file.position > largeFileStart;
  }

  private addDirectory(parent: Directory, name: string): Directory {
    const place = { directoryPosition: parent.position, cycle: nextCycle(parent, name) };
    const content = withRoomForDirectory(new Uint8Array(0));
    const key = this.appendPlain({ className: "TDirectory", name, title: name, ...place }, content);
    const directory = this.register(key, 0);
    parent.keys.push(key);
    parent.subdirectories.set(name, directory);
    return directory;
  }

  private register(key: Key, namesLength: number): Directory {
    const directory: Directory = {
      names: { className: key.className, name: key.name, title: key.title },
      position: key.position,
      parentPosition: key.directoryPosition,
      nameLength: keyLength(key, key.wide) + namesLength,
      keys: [],
      subdirectories: new Map(),
      cycles: new Map(),
    };
    this.directories.push(directory);
    return directory;
  }

  private async appendObject(
    names: KeyNames,
    directory: Directory,
    cycle: number,
    write: (out: ObjectWriter) => void,
  ): Promise<Key> {
    const out = new ObjectWriter(keyLength(names, this.wide));
    write(out);
    const stored = await this.compressor.compress(out.bytes());
    return this.appendPlain({ ...names, directoryPosition: directory.position, cycle }, stored, out.length);
  }

  private appendPlain(
    head: Omit<RecordKey, "objectLength" | "wide">,
    stored: Uint8Array,
    objectLength: number = stored.length,
  ): Key {
    const key = { ...head, objectLength, wide: this.wide };
    return { ...key, position: this.appendRecord(key, stored).position, storedLength: stored.length };
  }

  private appendKeyList({ names, position, keys }: Directory): Placement {
    const list = new ByteWriter().int32(keys.length);
    // ROOT takes the first key of a name as its latest cycle.
    for (const key of keys.toSorted((a, b) => b.cycle - a.cycle)) list.raw(encodeKey(key));
    return placementOf(this.appendPlain({ ...names, directoryPosition: position, cycle: 1 }, list.bytes()));
  }

  /** The only free segment is all that follows the file, this record included. */
  private appendFreeList(): Key {
    const start = this.file.position + keyLength(fileNames, this.wide);
    const wide = start + 10 >= largeFileStart;
    const end = start + (wide ? 18 : 10);
    const limit = wide ? (Math.floor(end / 1e9) + 1) * 1e9 : largeFileStart;
    const segment = new ByteWriter().int16(1 + (wide ? wideVersionShift : 0)).seek(wide, end, limit);
    return this.appendPlain({ ...fileNames, directoryPosition: this.top.position, cycle: 1 }, segment.bytes());
  }

  private encodeHeader(infos: Placement, free: Placement, uuid: Uint8Array): Buffer {
    const { wide } = this;
    return new ByteWriter()
      .raw(Buffer.from("root"))
      .int32(rootVersion + (wide ? largeFileVersionShift : 0), headerLength)
      .seek(wide, this.file.position, free.position)
      .int32(free.length, 1, this.top.nameLength)
      .uint8(wide ? 8 : 4)
      .int32(this.compressor.settings)
      .seek(wide, infos.position)
      .int32(infos.length)
      .raw(uuid)
      .bytes();
  }
}

function withRoomForDirectory(prefix: Uint8Array): Buffer {
  return new ByteWriter().raw(prefix).zeros(directoryLength).bytes();
}

function nextCycle({ cycles }: Directory, name: string): number {
  const cycle = (cycles.get(name) ?? 0) + 1;
  cycles.set(name, cycle);
  return cycle;
}

function placementOf(key: Key): Placement {
  return { position: key.position, length: keyLength(key, key.wide) + key.storedLength };
}

function encodeDirectory(directory: Directory, keyList: Placement, uuid: Uint8Array): Buffer {
  const wide = keyList.position > largeFileStart;
  return new ByteWriter()
    .int16(directoryVersion + (wide ? wideVersionShift : 0))
    .int32(fixedDate, fixedDate, keyList.length, directory.nameLength)
    .seek(wide, directory.position, directory.parentPosition, keyList.position)
    .raw(uuid)
    .bytes();
}

/** A `TUUID` made from the content, so that it tells files apart and still repeats. */
function uuidOf(digest: Buffer, directoryIndex: number): Buffer {
  const bytes = createHash("sha1").update(digest).update(String(directoryIndex)).digest();
  return new ByteWriter().int16(1).raw(bytes.subarray(0, 16)).bytes();
}
