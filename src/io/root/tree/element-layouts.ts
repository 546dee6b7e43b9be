import { MemberType, type StreamerMember, type Streamers } from "../streamer-info.js";
import { type FramedLayout, fixedLayout, type Layout, NESTED_LISTS, type Refusal, refuse } from "./layout.js";
import { CONTAINER_HEADER_BYTES, leadingValue, OBJECT_HEADER_BYTES, stringsAfter, valuesAfter } from "./locators.js";
import { packedFloatCodec } from "./packed-floats.js";
import type { StoredObject } from "./stored-object.js";
import { PLAIN_CODECS, type ValueCodec } from "./value-codecs.js";

/** `fType` of the branch that counts a split `TClonesArray` or container, and of the branches of its members. */
const COLLECTION_COUNTS = new Set([3, 4]);
const COLLECTION_MEMBERS = new Set([31, 41]);

const { bool, int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 } = PLAIN_CODECS;

/** Each plain number with its codes as a member and its names as a template argument. `long` is stored in 64 bits. */
const NUMBERS: readonly [ValueCodec, number[], string][] = [
  [bool, [MemberType.bool], "bool|Bool_t"],
  [int8, [MemberType.char], "char|signed char|Char_t|int8_t"],
  [uint8, [MemberType.uchar], "unsigned char|UChar_t|Byte_t|uint8_t"],
  [int16, [MemberType.short], "short|Short_t|int16_t"],
  [uint16, [MemberType.ushort], "unsigned short|UShort_t|uint16_t"],
  [int32, [MemberType.int, MemberType.counter], "int|Int_t|int32_t"],
  [uint32, [MemberType.uint], "unsigned int|unsigned|UInt_t|uint32_t"],
  [int64, [MemberType.long, MemberType.long64], "long|long long|Long_t|Long64_t|int64_t"],
  [
    uint64,
    [MemberType.ulong, MemberType.ulong64],
    "unsigned long|unsigned long long|ULong_t|ULong64_t|uint64_t|size_t",
  ],
  [float32, [MemberType.float], "float|Float_t"],
  [float64, [MemberType.double], "double|Double_t"],
];

const CODECS_BY_CODE = new Map(NUMBERS.flatMap(([codec, codes]) => codes.map((code) => [code, codec] as const)));
const CODECS_BY_NAME = new Map([
  ...NUMBERS.flatMap(([codec, , names]) => names.split("|").map((name) => [name, codec] as const)),
  // In a container these are never given a range.
  ["Float16_t", packedFloatCodec("float32", "")],
  ["Double32_t", packedFloatCodec("float64", "")],
]);

/** Containers that are stored as a count and the items. A second template argument is an allocator or an order. */
const SEQUENCE = /^(?:vector|list|deque|(?:unordered_)?(?:multi)?set|ROOT::(?:VecOps::)?RVec)<([^,]*?)(?:,.*)?>$/;

export interface Element {
  readonly layout: Layout | Refusal;
  readonly comment?: string;
}

/** What a `TBranchElement` holds itself; undefined if it only gathers the branches of a split object. */
export function describeElement(branch: StoredObject, streamers: Streamers): Element | undefined {
  const kind = branch.fType;
  if (COLLECTION_COUNTS.has(kind)) return { layout: fixedLayout(int32) };
  if (branch.fBranches.length > 0) return undefined;
  const className = branch.fClassName;
  if (branch.fID < 0) return { layout: objectLayout(className, 0) };
  const member = memberOf(branch, streamers);
  if (!member) return { layout: refuse(`the file does not describe this member of ${className}`) };
  const layout = COLLECTION_MEMBERS.has(kind) ? collectionMemberLayout(member, branch) : memberLayout(member);
  // Leading brackets and marks are instructions to ROOT.
  return { layout, comment: member.comment.replace(/^(?:\s|\[[^\]]*\]|->|\|\||[/<!])*/, "") };
}

function memberOf(branch: StoredObject, streamers: Streamers): StreamerMember | undefined {
  const versions = streamers.get(branch.fClassName) ?? [];
  const info =
    versions.find(({ checksum }) => checksum === branch.fCheckSum) ??
    versions.find(({ version }) => version === Math.abs(branch.fClassVersion)) ??
    (versions.length === 1 ? versions[0] : undefined);
  // fID counts the members that the writer had in memory, of which some may not have been stored.
  const name = branch.name.replace(/\[.*/s, "").split(".").at(-1);
  return info?.members.find((member) => member.name === name) ?? info?.members[branch.fID];
}

function numberCodec(code: number, comment: string): ValueCodec | undefined {
  if (code === MemberType.float16) return packedFloatCodec("float32", comment);
  if (code === MemberType.double32) return packedFloatCodec("float64", comment);
  return CODECS_BY_CODE.get(code);
}

/** A member of the one object of each entry. */
function memberLayout({
  type,
  typeName,
  comment,
  arrayLength,
  arrayRank,
  isBase,
  name,
}: StreamerMember): Layout | Refusal {
  // The bits of a TObject are followed by two more bytes when something refers to it.
  if (type === MemberType.bits) return { kind: "framed", codec: uint32, list: false, locate: leadingValue(4) };
  if (type === MemberType.charStar) return { ...strings(0, false), locate: valuesAfter(4, 1), isBareText: true };
  const codec = type < MemberType.object ? numberCodec(type % MemberType.fixedArray, comment) : undefined;
  if (!codec) {
    if (arrayLength > 0) return refuse(`it is an array of ${typeName}`);
    return objectLayout(isBase ? name : typeName, OBJECT_HEADER_BYTES);
  }
  if (type < MemberType.fixedArray) return fixedLayout(codec);
  if (type < MemberType.countedArray) return arrayRank > 1 ? NESTED_LISTS : fixedLayout(codec, arrayLength);
  // One byte says whether the pointer was set.
  return arrayLength > 0 ? NESTED_LISTS : { kind: "framed", codec, list: true, locate: valuesAfter(1, codec.size) };
}

/** A member of every object in a split collection. */
function collectionMemberLayout(
  { type, typeName, comment, arrayLength }: StreamerMember,
  branch: StoredObject,
): Layout | Refusal {
  if (type === MemberType.bits) return refuse("it holds ROOT's own bookkeeping");
  if (arrayLength > 0 || (type > MemberType.fixedArray && type < MemberType.object)) return NESTED_LISTS;
  const codec = numberCodec(type, comment);
  const [counter] = branch.fBranchCount?.fLeaves ?? [];
  if (codec && counter) return { kind: "counted", codec, list: true, counter };
  if (codec) return { kind: "framed", codec, list: true, locate: valuesAfter(0, codec.size) };
  const name = plainName(typeName);
  if (name === "TString") return strings(0, true);
  if (name === "string") return strings(OBJECT_HEADER_BYTES, true);
  return SEQUENCE.test(name) ? NESTED_LISTS : unsplit(typeName);
}

/** An object that is stored whole. A `std::string` has a header as a member, and none as a branch of its own. */
function objectLayout(typeName: string, stringHeaderBytes: number): Layout | Refusal {
  const name = plainName(typeName);
  if (name === "TString") return strings(0, false);
  if (name === "string") return strings(stringHeaderBytes, false);
  const item = SEQUENCE.exec(name)?.[1].trim() ?? "";
  if (item === "string" || item === "TString") return strings(CONTAINER_HEADER_BYTES, true);
  const codec = CODECS_BY_NAME.get(item);
  if (codec) return { kind: "container", codec, list: true };
  return SEQUENCE.test(item) ? NESTED_LISTS : unsplit(typeName);
}

function plainName(typeName: string): string {
  return typeName.replace(/\bstd::|\bconst /g, "").trim();
}

function strings(headerBytes: number, list: boolean): FramedLayout {
  return { kind: "framed", codec: undefined, list, locate: stringsAfter(headerBytes) };
}

export function unsplit(typeName: string): Refusal {
  return refuse(`it holds ${typeName}, stored whole and not split into branches of numbers`);
}
