import { FormatFault } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { type ClassReader, ObjectReader } from "../object-reader.js";
import { MemberType, type StreamerInfo, type StreamerMember, type Streamers } from "../streamer-info.js";
import { StoredArray, StoredObject } from "./stored-object.js";

/** The classes that are read member by member, each up to the last member of use. */
const LAST_MEMBERS = new Map([
  ["TTree", "fBranches"],
  ["TBranch", "fFileName"],
  ["TBranchElement", "fBranchCount"],
  ["TBranchObject", "fClassName"],
  ["TLeaf", "fLeafCount"],
]);

const NUMBERS = [
  "fEntries",
  "fZipBytes",
  "fNClusterRange",
  "fWriteBasket",
  "fMaxBaskets",
  "fClassVersion",
  "fCheckSum",
  "fID",
  "fType",
  "fLen",
  "fIsUnsigned",
] as const;
const ARRAYS = ["fBasketBytes", "fBasketEntry", "fBasketSeek"] as const;
const TEXTS = ["fFileName", "fClassName"] as const;
const POINTERS = ["fBranchCount", "fLeafCount"] as const;

/** Before this version, a flag before `fBasketSeek` gives its width, whatever the streamer info says. */
const FIRST_REGULAR_BRANCH_VERSION = 10;

/** Reads one member. */
type Step = (into: StoredObject) => void;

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
  /** What to do for each member is decided once per class, since there are thousands of branches. */
  private readonly steps = new Map<StreamerInfo, Step[]>();

  constructor(
    private readonly reader: ObjectReader<StoredObject>,
    private readonly streamers: Streamers,
  ) {}

  readMembers(className: string, into: StoredObject): void {
    const { reader } = this;
    const { version, end } = reader.frame();
    reader.descend();
    for (const step of this.stepsFor(className, version)) step(into);
    reader.ascend();
    reader.leave(end);
  }

  private readonly readObject: ClassReader<StoredObject> = (className, end, register) => {
    const object = new StoredObject(className);
    register(object);
    if (className === "TBasket") {
      object.streamed = this.reader.slice(end - this.reader.position);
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

  private stepsFor(className: string, version: number): Step[] {
    const info = this.streamers.get(className)?.find((candidate) => candidate.version === version);
    if (!info) {
      throw new FormatFault(`corrupt or incomplete: no streamer info describes version ${version} of ${className}`);
    }
    let steps = this.steps.get(info);
    if (!steps) {
      const last = info.members.findIndex(({ name }) => name === LAST_MEMBERS.get(className));
      steps = info.members.slice(0, last < 0 ? undefined : last + 1).map((member) => this.stepFor(member, version));
      this.steps.set(info, steps);
    }
    return steps;
  }

  private stepFor(member: StreamerMember, version: number): Step {
    const { reader } = this;
    const { name, type } = member;
    if (member.isBase) return this.baseStep(name);
    if (type < MemberType.fixedArray) return keeping(NUMBERS, name, numberReader(reader, type));
    if (member.countName !== undefined) return keeping(ARRAYS, name, this.arrayReader(member, version));
    if (type === MemberType.tstring) return keeping(TEXTS, name, () => reader.string());
    if (type === MemberType.objectPointer || type === MemberType.anyPointer) {
      return keeping(POINTERS, name, () => reader.pointer(this.readObject));
    }
    if (member.typeName !== "TObjArray") return () => this.skipInline(member.typeName);
    const readSlots = (): (StoredObject | undefined)[] => reader.objectArray(this.readObject);
    if (name === "fBaskets") return keeping([name], name, readSlots);
    return keeping(["fBranches", "fLeaves"], name, () => readSlots().filter((slot) => slot !== undefined));
  }

  private baseStep(className: string): Step {
    if (LAST_MEMBERS.has(className)) return (into) => this.readMembers(className, into);
    if (className !== "TNamed") return () => this.skipInline(className);
    return (into) => {
      ({ name: into.name, title: into.title } = this.reader.named());
    };
  }

  private arrayReader(
    { name, type, countName }: StreamerMember,
    version: number,
  ): (owner: StoredObject) => StoredArray {
    const { reader } = this;
    const counter = NUMBERS.find((known) => known === countName);
    if (!counter) throw new FormatFault(`corrupt: a tree's ${name} is counted by ${countName}`);
    const isFlagged = name === "fBasketSeek" && version < FIRST_REGULAR_BRANCH_VERSION;
    return (owner) => {
      const flag = reader.uint8();
      const count = flag === 0 ? 0 : owner[counter];
      const isWide = isFlagged ? flag === 2 : type !== MemberType.countedArray + MemberType.int;
      const width = isWide ? 8 : 4;
      return new StoredArray(reader.view, reader.skip(count * width), count, width);
    };
  }

  private skipInline(className: string): void {
    const { end } = this.reader.frame();
    if (end === undefined) throw new FormatFault(`corrupt: a tree's ${className} has no byte count`);
    this.reader.leave(end);
  }
}

/** Reads a member, and keeps it if it is one of `wanted`. */
function keeping<Name extends keyof StoredObject>(
  wanted: readonly Name[],
  name: string,
  read: (owner: StoredObject) => StoredObject[Name],
): Step {
  const member = wanted.find((known) => known === name);
  if (member === undefined) return read;
  return (into) => {
    into[member] = read(into);
  };
}

function numberReader(cursor: Cursor, type: number): () => number {
  switch (type) {
    case MemberType.bool:
    case MemberType.char:
    case MemberType.uchar:
      return () => cursor.uint8();
    case MemberType.short:
    case MemberType.ushort:
      return () => cursor.int16();
    case MemberType.int:
    case MemberType.counter:
      return () => cursor.int32();
    case MemberType.uint:
      return () => cursor.uint32();
    case MemberType.long:
    case MemberType.long64:
      return () => cursor.int64();
    case MemberType.float:
      return () => cursor.float32();
    case MemberType.double:
      return () => cursor.float64();
    default:
      throw new FormatFault(`corrupt: a tree has a member of type ${type}`);
  }
}
