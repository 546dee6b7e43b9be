import { FormatFault } from "../../errors.js";
import { type ClassReader, ObjectReader } from "../object-reader.js";
import { MemberType, type StreamerMember, type Streamers } from "../streamer-info.js";
import { type MemberValue, StoredArray, StoredObject } from "./stored-object.js";

/** The classes that are read member by member, each up to the last member of use. */
const LAST_MEMBERS = new Map([
  ["TTree", "fBranches"],
  ["TBranch", "fFileName"],
  ["TBranchElement", "fBranchCount"],
  ["TBranchObject", "fClassName"],
  ["TLeaf", "fLeafCount"],
]);

/** Before this version, a flag before `fBasketSeek` gives its width, whatever the streamer info says. */
const FIRST_REGULAR_BRANCH_VERSION = 10;

/** Reads a tree with its branches and leaves. Their versions differ, so the file's streamer infos lead the way. */
export function parseTreeRecord(
  record: Uint8Array,
  key: { className: string; keyLength: number },
  streamers: Streamers,
): StoredObject {
  const reader = new ObjectReader<StoredObject>(record, key.keyLength);
  // TNtuple and TNtupleD start with their base, and add nothing of use.
  if (key.className !== "TTree") reader.frame();
  const tree = new StoredObject(key.className);
  new TreeRecordParser(reader, streamers).readMembers("TTree", tree);
  return tree;
}

class TreeRecordParser {
  constructor(
    private readonly reader: ObjectReader<StoredObject>,
    private readonly streamers: Streamers,
  ) {}

  readMembers(className: string, into: StoredObject): void {
    const { reader } = this;
    const { version, end } = reader.frame();
    const info = this.streamers.get(className)?.find((candidate) => candidate.version === version);
    if (!info)
      throw new FormatFault(`corrupt or incomplete: no streamer info describes version ${version} of ${className}`);
    const last = LAST_MEMBERS.get(className);
    reader.descend();
    for (const member of info.members) {
      if (member.isBase) {
        this.readBase(member.name, into);
      } else {
        const value = this.readValue(member, into, version);
        if (value !== undefined) into.set(member.name, value);
      }
      if (member.name === last) break;
    }
    reader.ascend();
    reader.leave(end);
  }

  private readonly readObject: ClassReader<StoredObject> = (className, end, register) => {
    const object = new StoredObject(className);
    register(object);
    if (className === "TBasket") {
      object.set("streamed", this.reader.slice(end - this.reader.position));
    } else if (className.startsWith("TLeaf")) {
      if (className !== "TLeaf") this.reader.frame();
      this.readMembers("TLeaf", object);
    } else if (LAST_MEMBERS.has(className)) {
      this.readMembers(className, object);
    } else {
      object.isUnderstood = false;
      if (className.includes("Branch")) object.name = this.reader.nameOfUnknown();
    }
    return object;
  };

  private readBase(className: string, into: StoredObject): void {
    if (className === "TNamed") {
      ({ name: into.name, title: into.title } = this.reader.named());
    } else if (LAST_MEMBERS.has(className)) {
      this.readMembers(className, into);
    } else {
      this.skipInline(className);
    }
  }

  private readValue(member: StreamerMember, owner: StoredObject, version: number): MemberValue | undefined {
    const { reader } = this;
    const { type } = member;
    if (type < MemberType.fixedArray) return this.readNumber(type);
    if (member.countName !== undefined) return this.readArray(member, owner.number(member.countName), version);
    if (type === MemberType.tstring) return reader.string();
    if (type === MemberType.objectPointer || type === MemberType.anyPointer) return reader.pointer(this.readObject);
    if (member.typeName === "TObjArray") return reader.objectArray(this.readObject);
    this.skipInline(member.typeName);
    return undefined;
  }

  private readNumber(type: number): number {
    const { reader } = this;
    switch (type) {
      case MemberType.bool:
      case MemberType.char:
      case MemberType.uchar:
        return reader.uint8();
      case MemberType.short:
      case MemberType.ushort:
        return reader.int16();
      case MemberType.int:
      case MemberType.counter:
        return reader.int32();
      case MemberType.uint:
        return reader.uint32();
      case MemberType.long:
      case MemberType.long64:
        return reader.int64();
      case MemberType.float:
        return reader.float32();
      case MemberType.double:
        return reader.float64();
      default:
        throw new FormatFault(`corrupt: a tree has a member of type ${type}`);
    }
  }

  private readArray({ name, type }: StreamerMember, count: number, version: number): StoredArray | undefined {
    const flag = this.reader.uint8();
    if (flag === 0) return undefined;
    const isFlagged = name === "fBasketSeek" && version < FIRST_REGULAR_BRANCH_VERSION;
    const isWide = isFlagged ? flag === 2 : type !== MemberType.countedArray + MemberType.int;
    const width = isWide ? 8 : 4;
    return new StoredArray(this.reader.view, this.reader.skip(count * width), count, width);
  }

  private skipInline(className: string): void {
    const { end } = this.reader.frame();
    if (end === undefined) throw new FormatFault(`corrupt: a tree's ${className} has no byte count`);
    this.reader.leave(end);
  }
}
