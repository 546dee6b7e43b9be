import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactTally } from "../../src/runtime/exact-tally.js";

function exactOf(terms: readonly number[]) {
  const exact = new ExactTally();
  for (const term of terms) exact.add(new Map([["sum", Float64Array.of(term)]]));
  return exact;
}

const sumOf = (exact: ExactTally) => exact.rounded().get("sum")?.[0] ?? 0;

/** Whole numbers of every size, so that a BigInt holds their sum and `Number` rounds it correctly. */
const wholeDouble = fc
  .tuple(fc.oneof(fc.maxSafeInteger(), fc.integer({ min: -3, max: 3 })), fc.nat(200))
  .map(([mantissa, exponent]) => mantissa * 2 ** exponent);

test("a sum is the double nearest to the true sum, however it is ordered and grouped", () => {
  fc.assert(
    fc.property(fc.array(fc.array(wholeDouble, { maxLength: 8 }), { maxLength: 6 }), (groups) => {
      const expected = Number(groups.flat().reduce((sum, term) => sum + BigInt(term), 0n));
      const merged = new ExactTally();
      for (const group of groups.toReversed()) merged.merge(ExactTally.fromBytes(exactOf(group).toBytes()));
      expect(sumOf(exactOf(groups.flat()))).toBe(expected);
      expect(sumOf(merged)).toBe(expected);
    }),
    { numRuns: 1500 },
  );
});

test("a tie is broken by terms far below it", () => {
  expect(sumOf(exactOf([1, 2 ** -53]))).toBe(1);
  expect(sumOf(exactOf([1, 2 ** -53, 2 ** -200]))).toBe(1 + 2 ** -52);
  expect(sumOf(exactOf([1 + 2 ** -52, 2 ** -53, -(2 ** -200)]))).toBe(1 + 2 ** -52);
});

test("infinities stay infinite", () => {
  expect(sumOf(exactOf([1, 2 ** -60, 2 ** -200, Infinity, 3]))).toBe(Infinity);
});

test("blocks are copied, and keys come out sorted", () => {
  const block = Float64Array.of(1, 2);
  const exact = new ExactTally();
  exact.add(new Map([["b", block]]));
  exact.add(new Map([["a", block]]));
  block.fill(9);
  expect([...exact.rounded()]).toEqual([
    ["a", Float64Array.of(1, 2)],
    ["b", Float64Array.of(1, 2)],
  ]);
});

test("blocks of different lengths and cut-off bytes are refused", () => {
  const exact = exactOf([1]);
  expect(() => exact.add(new Map([["sum", new Float64Array(2)]]))).toThrow("length of sum");
  expect(() => ExactTally.fromBytes(exact.toBytes().slice(0, -1))).toThrow("wrong length");
});
