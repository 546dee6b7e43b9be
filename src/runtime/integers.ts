import { ValueFault } from "./event-error.js";

// A 64-bit integer travels as the nearest double and a residue, as in `Column`.

const HALF = 2 ** 32;

function isInt32(value: number): boolean {
  return (value | 0) === value;
}

function toBigInt(value: number, residue: number): bigint {
  return BigInt(wholeNumber(value)) + BigInt(residue);
}

/** The value of a 64-bit integer that is about to enter arithmetic. */
export function exactly(value: number, residue: number): number {
  if (residue !== 0) {
    throw new ValueFault(
      `arithmetic on ${toBigInt(value, residue)} would round it, since a double cannot hold it; ` +
        "compare it or take its bits with &, >> or bit()",
    );
  }
  return value;
}

export function wholeNumber(value: number): number {
  if (!Number.isInteger(value)) throw new ValueFault(`${value} is used where a whole number is needed`);
  return value;
}

export type BitOperator = "&" | "|" | "<<" | ">>";

function bitCount(count: number): number {
  if (!(wholeNumber(count) >= 0 && count < 64)) throw new ValueFault(`bit ${count} is outside 0 to 63`);
  return count;
}

function exactBits(operator: BitOperator, a: number, aResidue: number, b: number, bResidue: number): bigint {
  const left = toBigInt(a, aResidue);
  if (operator === "&") return left & toBigInt(b, bResidue);
  if (operator === "|") return left | toBigInt(b, bResidue);
  const result = operator === "<<" ? left << BigInt(bitCount(b)) : left >> BigInt(bitCount(b));
  if (result >= 2n ** 64n || result < -(2n ** 63n)) throw new ValueFault(`${left} << ${b} does not fit in 64 bits`);
  return result;
}

/** The result where doubles can work it out exactly, else NaN. */
function safeBits(operator: BitOperator, a: number, b: number): number {
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b)) return Number.NaN;
  if (operator === ">>") return Math.floor(a / 2 ** bitCount(b));
  if (operator === "<<") {
    const shifted = a * 2 ** bitCount(b);
    return Number.isSafeInteger(shifted) ? shifted : Number.NaN;
  }
  const aHigh = Math.floor(a / HALF);
  const bHigh = Math.floor(b / HALF);
  return operator === "&" ? (aHigh & bHigh) * HALF + ((a & b) >>> 0) : (aHigh | bHigh) * HALF + ((a | b) >>> 0);
}

export function wideBits(operator: BitOperator, a: number, aResidue: number, b: number, bResidue: number): number {
  const safe = safeBits(operator, a, b);
  return Number.isNaN(safe) ? Number(exactBits(operator, a, aResidue, b, bResidue)) : safe;
}

export function wideResidue(operator: BitOperator, a: number, aResidue: number, b: number, bResidue: number): number {
  if (!Number.isNaN(safeBits(operator, a, b))) return 0;
  const result = exactBits(operator, a, aResidue, b, bResidue);
  return Number(result - BigInt(Number(result)));
}

function narrowBits(operator: BitOperator, a: number, b: number): number {
  return exactly(wideBits(operator, a, 0, b, 0), wideResidue(operator, a, 0, b, 0));
}

export function bitAnd(a: number, b: number): number {
  return isInt32(a) && isInt32(b) ? a & b : narrowBits("&", a, b);
}

export function bitOr(a: number, b: number): number {
  return isInt32(a) && isInt32(b) ? a | b : narrowBits("|", a, b);
}

export function hasBit(value: number, residue: number, bit: number): boolean {
  if (isInt32(value) && (bit & 31) === bit) return ((value >> bit) & 1) === 1;
  return wideBits("&", value, residue, 2 ** bitCount(bit), 0) !== 0;
}

function countLowBits(value: number): number {
  let count = 0;
  for (let rest = value | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** A negative number counts as 32 bits of two's complement where it fits, else as 64. */
export function popcount(value: number, residue: number): number {
  if (isInt32(value)) return countLowBits(value);
  return countLowBits(wideBits(">>", value, residue, 32, 0)) + countLowBits(wideBits("&", value, residue, HALF - 1, 0));
}
