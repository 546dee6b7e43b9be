import { PLAIN_CODECS, type ValueCodec } from "./value-codecs.js";

type FloatType = "float32" | "float64";

interface Packing {
  readonly low: number;
  readonly high: number;
  readonly bits: number;
}

const DEFAULT_MANTISSA_BITS = 12;
const MOST_MANTISSA_BITS = 14;

/** `Float16_t` (as float32) or `Double32_t` (as float64), packed as the `[low, high, bits]` in its comment says. */
export function packedFloatCodec(type: FloatType, comment: string): ValueCodec {
  const packing = parsePacking(comment);
  if (packing.low < packing.high) return type === "float32" ? scaledFloat(packing) : scaledDouble(packing);
  // With no range, ROOT keeps the number of mantissa bits in place of the lower bound.
  const bits = packing.bits <= MOST_MANTISSA_BITS ? packing.bits : Math.trunc(packing.low);
  if (bits !== 0) return truncated(type, bits);
  return type === "float32" ? truncated(type, DEFAULT_MANTISSA_BITS) : { ...PLAIN_CODECS.float32, type };
}

function parsePacking(comment: string): Packing {
  // The range may follow an array's dimension, which has no comma.
  const [, low = "", high = "", bitsText = ""] = /\[([^[\],]*),([^[\],]*)(?:,([^[\]]*))?\]/.exec(comment) ?? [];
  const bits = Number.parseInt(bitsText, 10);
  return { low: parseBound(low), high: parseBound(high), bits: bits >= 2 && bits <= 32 ? bits : 32 };
}

/** ROOT knows a few multiples of pi by their spelling, and evaluates nothing else. */
function parseBound(written: string): number {
  const text = written.toLowerCase().replaceAll(" ", "");
  if (!text.includes("pi")) return Number.parseFloat(text) || 0;
  const sign = text.includes("-") ? -1 : 1;
  if (/2pi|2\*pi|twopi/.test(text)) return sign * 2 * Math.PI;
  if (text.includes("pi/2")) return (sign * Math.PI) / 2;
  return text.includes("pi/4") ? (sign * Math.PI) / 4 : sign * Math.PI;
}

function scaledDouble({ low, high, bits }: Packing): ValueCodec {
  const unit = (high - low) / 2 ** bits;
  return {
    type: "float64",
    size: 4,
    decode(view, from, step, count, { values }, to) {
      for (let i = 0; i < count; i++) values[to + i] = view.getUint32(from + i * step) * unit + low;
    },
  };
}

/** Rounds after each step, as uproot does. */
function scaledFloat({ low, high, bits }: Packing): ValueCodec {
  const { fround } = Math;
  const unit = fround((high - low) / 2 ** bits);
  const origin = fround(low);
  return {
    type: "float32",
    size: 4,
    decode(view, from, step, count, { values }, to) {
      for (let i = 0; i < count; i++) {
        values[to + i] = fround(fround(fround(view.getUint32(from + i * step)) * unit) + origin);
      }
    },
  };
}

const floatBits = new Uint32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

/** A float's exponent in one byte, then two bytes with the top of its mantissa and, above that, its sign. */
function truncated(type: FloatType, bits: number): ValueCodec {
  const signBit = 1 << (bits + 1);
  return {
    type,
    size: 3,
    decode(view, from, step, count, { values }, to) {
      for (let i = 0, at = from; i < count; i++, at += step) {
        const mantissa = view.getUint16(at + 1);
        floatBits[0] = (view.getUint8(at) << 23) | ((mantissa & (signBit - 1)) << (23 - bits));
        values[to + i] = mantissa & signBit ? -floatValue[0] : floatValue[0];
      }
    },
  };
}
