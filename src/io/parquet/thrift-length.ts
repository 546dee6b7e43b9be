/** The types of Thrift's compact protocol that Parquet uses. */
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

/**
 * The length of the struct that `bytes` starts with; undefined if it is malformed or goes on past them.
 * The library's parser allocates each list at its stated size, so it gets only what has been measured.
 */
export function thriftLength(bytes: Uint8Array): number | undefined {
  let position = 0;

  function varint(): number {
    let value = 0;
    for (let scale = 1; position < bytes.length && scale < 2 ** 64; scale *= 128) {
      value += (bytes[position] & 0x7f) * scale;
      if (bytes[position++] < 0x80) return value;
    }
    position = Number.POSITIVE_INFINITY;
    return 0;
  }

  function skipStruct(depth: number): boolean {
    while (position < bytes.length) {
      const head = bytes[position++];
      const type = head & 0xf;
      if (type === TYPE.stop) return true;
      if (head >> 4 === 0) varint(); // the field's id
      // A field's type is also its value if that is a boolean.
      if (type > TYPE.false && !skip(type, depth)) return false;
    }
    return false;
  }

  function skipList(depth: number): boolean {
    const head = bytes[position++];
    for (let left = head >> 4 === 0xf ? varint() : head >> 4; left > 0; left--)
      if (!skip(head & 0xf, depth)) return false;
    return true;
  }

  function skip(type: number, depth: number): boolean {
    if (position >= bytes.length || depth > DEEPEST_NESTING || type === TYPE.stop) return false;
    if (type === TYPE.struct) return skipStruct(depth + 1);
    if (type === TYPE.list) return skipList(depth + 1);
    if (type <= TYPE.byte) position += 1;
    else if (type <= TYPE.i64) varint();
    else if (type === TYPE.double) position += 8;
    else if (type === TYPE.binary) {
      const length = varint();
      position += length;
    } else return false;
    return true;
  }

  return skipStruct(0) ? position : undefined;
}
