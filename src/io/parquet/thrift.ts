/** The types of Thrift's compact protocol that Parquet uses. A field's type is also its value if that is a boolean. */
const TYPE = {
  stop: 0,
  true: 1,
  false: 2,
  byte: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  struct: 12,
} as const;
const DEEPEST_NESTING = 32;
const LONG_LIST = 0xf;

/** By field id. */
export type ThriftStruct = ReadonlyMap<number, unknown>;

class MalformedThrift extends Error {
  constructor() {
    super("it is cut short or malformed");
  }
}

/** Walks Thrift's compact protocol, and allocates only for what is asked for. Each reading method takes the value at hand. */
export class ThriftCursor {
  position = 0;
  private type: number = TYPE.struct;
  private depth = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Gives a struct's fields one by one: pass 0, then the id that it gave last. It gives 0 after the last field. */
  nextField(previous: number): number {
    if (previous === 0) this.enter(TYPE.struct);
    const head = this.byte();
    this.type = head & 0xf;
    if (this.type === TYPE.stop) {
      this.depth--;
      return 0;
    }
    const id = head >> 4 === 0 ? this.zigzag() : previous + (head >> 4);
    if (id <= 0) throw new MalformedThrift();
    return id;
  }

  list<T>(element: () => T): T[] {
    const elements: T[] = [];
    this.eachElement(() => elements.push(element()));
    return elements;
  }

  /** Exact up to 2^52. */
  integer(): number {
    if (this.type < TYPE.i16 || this.type > TYPE.i64) throw new MalformedThrift();
    return this.zigzag();
  }

  text(): string {
    if (this.type !== TYPE.binary) throw new MalformedThrift();
    const length = this.varint();
    this.advance(length);
    return new TextDecoder().decode(this.bytes.subarray(this.position - length, this.position));
  }

  /** A struct's integers, booleans and structs. Its other fields are passed over. */
  struct(): ThriftStruct {
    const fields = new Map<number, number | boolean | ThriftStruct>();
    for (let id = this.nextField(0); id > 0; id = this.nextField(id)) {
      if (this.type === TYPE.struct) fields.set(id, this.struct());
      else if (this.type <= TYPE.false) fields.set(id, this.type === TYPE.true);
      else if (this.type >= TYPE.i16 && this.type <= TYPE.i64) fields.set(id, this.zigzag());
      else this.skip();
    }
    return fields;
  }

  skip(): void {
    const { type } = this;
    if (type === TYPE.struct) for (let id = this.nextField(0); id > 0; id = this.nextField(id)) this.skip();
    else if (type === TYPE.list) this.eachElement(() => this.skip());
    else if (type === TYPE.binary) this.advance(this.varint());
    else if (type === TYPE.double) this.advance(8);
    else if (type > TYPE.double) throw new MalformedThrift();
    else if (type > TYPE.byte) this.varint();
    else if (type === TYPE.byte) this.advance(1);
  }

  private eachElement(visit: () => void): void {
    this.enter(TYPE.list);
    const head = this.byte();
    const count = head >> 4 === LONG_LIST ? this.varint() : head >> 4;
    // In a list, a boolean takes a byte, so every element moves the cursor on.
    const type = Math.max(head & 0xf, TYPE.byte);
    if (count > 0 && (head & 0xf) === TYPE.stop) throw new MalformedThrift();
    for (let left = count; left > 0; left--) {
      this.type = type;
      visit();
    }
    this.depth--;
  }

  private enter(type: number): void {
    if (this.type !== type || ++this.depth > DEEPEST_NESTING) throw new MalformedThrift();
  }

  private advance(length: number): void {
    if (length > this.bytes.length - this.position) throw new MalformedThrift();
    this.position += length;
  }

  private byte(): number {
    if (this.position >= this.bytes.length) throw new MalformedThrift();
    return this.bytes[this.position++];
  }

  private varint(): number {
    for (let value = 0, scale = 1; scale < 2 ** 64; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new MalformedThrift();
  }

  private zigzag(): number {
    const folded = this.varint();
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  }
}

/** The struct that `bytes` starts with; undefined if it is malformed or goes on past them. */
export function leadingStruct(bytes: Uint8Array): { struct: ThriftStruct; length: number } | undefined {
  const cursor = new ThriftCursor(bytes);
  try {
    return { struct: cursor.struct(), length: cursor.position };
  } catch (error) {
    if (error instanceof MalformedThrift) return undefined;
    throw error;
  }
}
