import { type ClassLayout, classLayouts, type Member } from "./class-layouts.js";
import type { ObjectWriter } from "./object-writer.js";

/** One `TStreamerElement`, and what its subclass adds. */
interface Element {
  readonly className: string;
  readonly name: string;
  readonly typeName: string;
  readonly code: number;
  readonly size: number;
  readonly title?: string;
  readonly base?: ClassLayout;
  readonly counter?: string;
}

/** ROOT's code and the size in memory, by C++ type. */
const basicTypes = new Map<string, readonly [code: number, size: number]>([
  ["char", [1, 1]],
  ["short", [2, 2]],
  ["int", [3, 4]],
  ["float", [5, 4]],
  ["double", [8, 8]],
  ["unsigned char", [11, 1]],
  ["unsigned short", [12, 2]],
  ["unsigned int", [13, 4]],
  ["Long64_t", [16, 8]],
  ["bool", [18, 1]],
  ["EErrorType", [3, 4]],
  ["TH1::EBinErrorOpt", [3, 4]],
  ["TH1::EStatOverflows", [3, 4]],
]);

const codes = { counter: 6, bits: 15, array: 40, object: 61, any: 62, inPlace: 63, pointer: 64, string: 65 };

const objectTypes = new Map<string, readonly [className: string, code: number, size: number]>([
  ["TString", ["TStreamerString", codes.string, 24]],
  ["TObjArray", ["TStreamerObject", codes.object, 64]],
  ["TAxis", ["TStreamerObject", codes.object, 216]],
  ["TArrayD", ["TStreamerObjectAny", codes.any, 24]],
  ["TArrayI", ["TStreamerObjectAny", codes.any, 24]],
  ["ROOT::TIOFeatures", ["TStreamerObjectAny", codes.any, 1]],
]);

const baseCodes = new Map([
  ["TObject", 66],
  ["TNamed", 67],
]);

const layoutsByName: ReadonlyMap<string, ClassLayout> = new Map(Object.entries(classLayouts));
const pointerSize = 8;
const compiledBit = 0x1_0000;

/** The list that tells a reader how each class in the file is laid out. */
export function writeStreamerInfos(out: ObjectWriter, layouts: Readonly<Record<string, ClassLayout>>): void {
  out.tList(Object.entries(layouts), ([name, layout]) => {
    const elements = [...layout.bases.map(baseElement), ...layout.members.map((one) => memberElement(one, layout))];
    out.pointer("TStreamerInfo", () =>
      out.versioned(9, () => {
        out.tNamed(name, "", compiledBit).uint32(layout.checksum, layout.version);
        out.pointer("TObjArray", () => out.tObjArray(elements, (one) => writeElement(out, one, name, layout)));
      }),
    );
  });
}

function baseElement(name: string): Element {
  const base = layoutsByName.get(name);
  return { className: "TStreamerBase", name, typeName: "BASE", code: baseCodes.get(name) ?? 0, size: 0, base };
}

function memberElement({ name, type, counter, inPlace }: Member, owner: ClassLayout): Element {
  const named = { name, typeName: type };
  const basic = basicTypes.get(counter === undefined ? type : type.slice(0, -1));
  if (basic && counter !== undefined) {
    const code = codes.array + basic[0];
    return { ...named, className: "TStreamerBasicPointer", code, size: basic[1], title: `[${counter}]`, counter };
  }
  if (basic) {
    const counts = owner.members.some((other) => other.counter === name);
    const code = counts ? codes.counter : name === "fBits" ? codes.bits : basic[0];
    return { ...named, className: "TStreamerBasicType", code, size: basic[1] };
  }
  const object = objectTypes.get(type);
  if (object) return { ...named, className: object[0], code: object[1], size: object[2] };
  const pointer = { ...named, className: "TStreamerObjectPointer", size: pointerSize };
  return inPlace ? { ...pointer, code: codes.inPlace, title: "->" } : { ...pointer, code: codes.pointer };
}

function writeElement(out: ObjectWriter, element: Element, ownerName: string, owner: ClassLayout): void {
  const { base, counter } = element;
  out.pointer(element.className, () =>
    out.versioned(base ? 3 : 2, () => {
      out.versioned(4, () => {
        out.tNamed(element.name, element.title ?? "").int32(element.code, element.size, 0, 0);
        // The five array dimensions, of which a base uses the second for its checksum.
        out.uint32(0, base?.checksum ?? 0, 0, 0, 0).string(element.typeName);
      });
      if (base) out.int32(base.version);
      if (counter !== undefined) out.int32(owner.version).string(counter).string(ownerName);
    }),
  );
}
