import { FormatFault } from "../../errors.js";

/** Whole numbers that stay in their record until they are needed: most branches' basket tables never are. */
export class StoredArray {
  constructor(
    private readonly view: DataView,
    private readonly start: number,
    readonly length: number,
    private readonly width: 4 | 8,
  ) {}

  /** 0 beyond the end. */
  at(index: number): number {
    if (index >= this.length) return 0;
    const position = this.start + index * this.width;
    if (this.width === 4) return this.view.getUint32(position);
    return this.view.getInt32(position) * 2 ** 32 + this.view.getUint32(position + 4);
  }
}

const EMPTY_ARRAY = new StoredArray(new DataView(new ArrayBuffer(0)), 0, 0, 4);

export type MemberValue = number | string | Uint8Array | StoredArray | StoredObject | (StoredObject | undefined)[];

/** A tree, branch, leaf or basket, by the names of its members. A member that its version lacks reads as empty. */
export class StoredObject {
  name = "";
  title = "";
  /** False for a class that is known by its name alone. */
  isUnderstood = true;
  private readonly members = new Map<string, MemberValue>();

  constructor(readonly className: string) {}

  set(member: string, value: MemberValue): void {
    this.members.set(member, value);
  }

  number(member: string): number {
    const value = this.members.get(member) ?? 0;
    if (typeof value === "number") return value;
    throw new FormatFault(`corrupt: ${member} of ${this.className} is not a number`);
  }

  text(member: string): string {
    const value = this.members.get(member);
    return typeof value === "string" ? value : "";
  }

  bytes(member: string): Uint8Array | undefined {
    const value = this.members.get(member);
    return value instanceof Uint8Array ? value : undefined;
  }

  array(member: string): StoredArray {
    const value = this.members.get(member);
    return value instanceof StoredArray ? value : EMPTY_ARRAY;
  }

  object(member: string): StoredObject | undefined {
    const value = this.members.get(member);
    return value instanceof StoredObject ? value : undefined;
  }

  /** The slots of a `TObjArray`, empty ones included. */
  slots(member: string): readonly (StoredObject | undefined)[] {
    const value = this.members.get(member);
    return Array.isArray(value) ? value : [];
  }

  objects(member: string): StoredObject[] {
    return this.slots(member).filter((slot) => slot !== undefined);
  }
}
