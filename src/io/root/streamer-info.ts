import { ObjectReader } from "./object-reader.js";
import type { RootFile } from "./root-file.js";

/** ROOT's codes for the types of members. Those under `fixedArray` are plain numbers, but for `base` and `charStar`. */
export const MemberType = {
  base: 0,
  char: 1,
  short: 2,
  int: 3,
  long: 4,
  float: 5,
  counter: 6,
  charStar: 7,
  double: 8,
  double32: 9,
  uchar: 11,
  ushort: 12,
  uint: 13,
  ulong: 14,
  bits: 15,
  long64: 16,
  ulong64: 17,
  bool: 18,
  float16: 19,
  /** Added to a number's code for `T name[4]`. */
  fixedArray: 20,
  /** Added to a number's code for `T *name; //[count]`. */
  countedArray: 40,
  object: 61,
  objectPointer: 64,
  tstring: 65,
  anyPointer: 69,
} as const;

export interface StreamerMember {
  readonly name: string;
  /** The comment beside its declaration. */
  readonly comment: string;
  readonly isBase: boolean;
  readonly type: number;
  readonly typeName: string;
  /** A fixed array's items in all, and its dimensions; both 0 otherwise. */
  readonly arrayLength: number;
  readonly arrayRank: number;
  /** The member that counts this one. */
  readonly countName?: string;
}

/** One version of a class, as its members lie in the file. */
export interface StreamerInfo {
  readonly version: number;
  readonly checksum: number;
  readonly members: readonly StreamerMember[];
}

/** The versions of each class that a file describes. */
export type Streamers = ReadonlyMap<string, readonly StreamerInfo[]>;

const ESSENTIAL_CLASSES = ["TTree", "TBranch", "TLeaf"];

export async function readStreamers(file: RootFile): Promise<Streamers> {
  const record = await file.streamerRecord();
  const own: Streamers = record
    ? file.at(record.key.offset, () => parseList(new ObjectReader(record.bytes, record.key.keyLength)))
    : new Map();
  return ESSENTIAL_CLASSES.every((name) => own.has(name)) ? own : new Map([...(await usualStreamers()), ...own]);
}

/** Some writers leave out the classes that ROOT knows anyway. Those that we write stand in for them. */
async function usualStreamers(): Promise<Streamers> {
  const [{ treeLayouts }, { ObjectWriter }, { writeStreamerInfos }] = await Promise.all([
    import("./write/class-layouts.js"),
    import("./write/object-writer.js"),
    import("./write/streamer-infos.js"),
  ]);
  const out = new ObjectWriter(0);
  writeStreamerInfos(out, treeLayouts);
  return parseList(new ObjectReader(out.bytes(), 0));
}

function parseList(reader: ObjectReader<StreamerMember>): Streamers {
  const streamers = new Map<string, StreamerInfo[]>();
  const { version } = reader.frame();
  reader.skipTObject();
  reader.string();
  for (let left = reader.int32(); left > 0; left--) {
    reader.pointer((className) => {
      if (className !== "TStreamerInfo") return undefined;
      const { name, ...info } = parseInfo(reader);
      const versions = streamers.get(name);
      if (versions) versions.push(info);
      else streamers.set(name, [info]);
    });
    // Each item of a TList is followed by an option.
    if (version > 3) reader.string();
  }
  return streamers;
}

function parseInfo(reader: ObjectReader<StreamerMember>): StreamerInfo & { name: string } {
  reader.frame();
  const { name } = reader.named();
  const checksum = reader.uint32();
  const version = Math.abs(reader.int32());
  let members: StreamerMember[] = [];
  reader.pointer(() => {
    members = reader.objectArray((className) => parseMember(reader, className)).filter((member) => !!member);
    return undefined;
  });
  return { name, version, checksum, members };
}

function parseMember(reader: ObjectReader<StreamerMember>, className: string): StreamerMember {
  // Every kind of element derives from TStreamerElement; that for std::string does so through TStreamerSTL.
  if (className === "TStreamerSTLstring") reader.frame();
  if (className !== "TStreamerElement") reader.frame();
  const { version, end } = reader.frame();
  const { name, title: comment } = reader.named();
  const code = reader.int32();
  reader.skip(4); // the size in memory
  const arrayLength = reader.int32();
  const arrayRank = reader.int32();
  reader.skip(4 * (version === 1 ? reader.int32() : 5)); // each dimension
  const typeName = reader.string();
  reader.leave(end);
  // Before bool had a code of its own, it was described as an unsigned char.
  const type = code === MemberType.uchar && /^(Bool_t|bool)$/.test(typeName) ? MemberType.bool : code;
  const member = { name, comment, isBase: className === "TStreamerBase", type, typeName, arrayLength, arrayRank };
  if (className !== "TStreamerBasicPointer") return member;
  reader.skip(4); // the version of the counter's class
  return { ...member, countName: reader.string() };
}
