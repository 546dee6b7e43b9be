/** The `width` bits (up to 32) from bit number `bit` on, lowest first, as an int32. */
export function readBits(view: DataView, bit: number, width: number): number {
  let position = Math.floor(bit / 8);
  let value = 0;
  for (let filled = -(bit & 7); filled < width && width > 0; filled += 8) {
    const byte = view.getUint8(position++);
    value |= filled < 0 ? byte >>> -filled : byte << filled;
  }
  return width === 32 ? value : value & ~(-1 << width);
}

/** At any bit of a byte, this many bits still lie within the four bytes that start there. */
const WIDEST_IN_ONE_LOAD = 25;

/** Fills `target` from `from` up to `to` with values of `width` bits, packed lowest bit first from byte `start` on. */
export function unpackBits(
  view: DataView,
  start: number,
  width: number,
  target: Int32Array,
  from: number,
  to: number,
): void {
  let i = from;
  const lastLoad = view.byteLength - 4;
  const mask = ~(-1 << width);
  if (width <= 4) {
    for (let position = start; i + 8 <= to && position <= lastLoad; position += width, i += 8) {
      const word = view.getInt32(position, true);
      target[i] = word & mask;
      target[i + 1] = (word >> width) & mask;
      target[i + 2] = (word >> (2 * width)) & mask;
      target[i + 3] = (word >> (3 * width)) & mask;
      target[i + 4] = (word >> (4 * width)) & mask;
      target[i + 5] = (word >> (5 * width)) & mask;
      target[i + 6] = (word >> (6 * width)) & mask;
      target[i + 7] = (word >> (7 * width)) & mask;
    }
  } else if (width <= WIDEST_IN_ONE_LOAD) {
    for (let position = start, shift = 0; i < to && position <= lastLoad; i++) {
      target[i] = (view.getInt32(position, true) >> shift) & mask;
      position += (shift + width) >> 3;
      shift = (shift + width) & 7;
    }
  }
  for (; i < to; i++) target[i] = readBits(view, start * 8 + (i - from) * width, width);
}

/** Undoes split encoding (all first bytes, then all second bytes, and so on). `target` starts on a 4-byte boundary. */
export function joinByteStreams(streams: Uint8Array, width: number, target: Uint8Array): void {
  const count = target.length / width;
  if (width % 4 !== 0) {
    for (let byte = 0; byte < width; byte++) {
      for (let i = 0; i < count; i++) target[i * width + byte] = streams[byte * count + i];
    }
    return;
  }
  const words = new Int32Array(target.buffer, target.byteOffset, target.length / 4);
  const stride = width >> 2;
  for (let word = 0; word < stride; word++) {
    const [a, b, c, d] = [0, 1, 2, 3].map((byte) => streams.subarray((4 * word + byte) * count));
    for (let i = 0, at = word; i < a.length && at < words.length; i++, at += stride) {
      words[at] = a[i] | (b[i] << 8) | (c[i] << 16) | (d[i] << 24);
    }
  }
}

export function halfToDouble(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (fraction + 0x400) * 2 ** (exponent - 25);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
