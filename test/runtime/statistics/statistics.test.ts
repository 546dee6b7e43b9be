import { xxhash64 as referenceHash } from "hash-wasm";
import { describe, expect, test } from "vitest";
import { chi2prob } from "../../../src/runtime/statistics/chi-square.js";
import { clopperPearson, poissonInterval } from "../../../src/runtime/statistics/intervals.js";
import { seededNormal, seededUniform } from "../../../src/runtime/statistics/seeded.js";
import { Word64 } from "../../../src/runtime/statistics/word64.js";
import { xxhash64 } from "../../../src/runtime/statistics/xxhash64.js";
import { distanceFromFlat, meanOf, widthOf } from "../../support/samples.js";

const TAIL = (1 - 0.6826894921370859) / 2;
const upTo = (n) => Array.from({ length: n }, (_, k) => k);

function poissonAtMost(count, mean) {
  let sum = 0;
  for (let k = 0, term = Math.exp(-mean); k <= count; term *= mean / ++k) sum += term;
  return sum;
}

function binomialAtMost(passed, total, p) {
  let sum = 0;
  for (let k = 0, term = (1 - p) ** total; k <= passed; term *= (((total - k) / ++k) * p) / (1 - p)) sum += term;
  return sum;
}

describe("chi2prob", () => {
  test("is a Poisson sum for even ndf, far into the tail", () => {
    for (const ndf of [2, 4, 10, 60]) {
      for (const chi2 of [1e-6, 0.5, 3, 11, 62, 900]) {
        expect(chi2prob(chi2, ndf) / poissonAtMost(ndf / 2 - 1, chi2 / 2)).toBeCloseTo(1, 11);
      }
    }
  });

  test("gives the normal distribution's tails for one degree of freedom", () => {
    expect(chi2prob(1, 1)).toBeCloseTo(0.3173105078629141, 13);
    expect(chi2prob(25, 1) / 5.733031437583878e-7).toBeCloseTo(1, 11);
  });

  test("has ROOT's values at the edges, and keeps NaN", () => {
    expect([chi2prob(0, 3), chi2prob(-1, 3), chi2prob(1, 0), chi2prob(Infinity, 3), chi2prob(NaN, 3)]).toEqual([
      1,
      0,
      0,
      0,
      NaN,
    ]);
  });
});

describe("intervals", () => {
  test.each([1, 2, 7, 300])("each Poisson limit for %i leaves one tail", (count) => {
    const { low, high } = poissonInterval(count);
    expect(poissonAtMost(count, high)).toBeCloseTo(TAIL, 9);
    expect(1 - poissonAtMost(count - 1, low)).toBeCloseTo(TAIL, 9);
  });

  test.each([
    [1, 2],
    [3, 10],
    [1, 500],
    [47, 50],
  ])("each limit for %i of %i leaves one tail", (passed, total) => {
    const { low, high } = clopperPearson(passed, total);
    expect(binomialAtMost(passed, total, high)).toBeCloseTo(TAIL, 9);
    expect(1 - binomialAtMost(passed - 1, total, low)).toBeCloseTo(TAIL, 9);
  });

  test("reach the boundary for no events, none passed and all passed", () => {
    expect(poissonInterval(0)).toEqual({ low: 0, high: expect.closeTo(-Math.log(TAIL), 9) });
    expect(poissonInterval(0, 0.8).high).toBeCloseTo(Math.LN10, 9);
    expect(clopperPearson(0, 10)).toEqual({ low: 0, high: expect.closeTo(1 - TAIL ** 0.1, 9) });
    expect(clopperPearson(10, 10)).toEqual({ low: expect.closeTo(TAIL ** 0.1, 9), high: 1 });
    expect(clopperPearson(0, 0)).toEqual({ low: 0, high: 1 });
  });

  test("become normal for large counts", () => {
    expect((poissonInterval(1e8).high - 1e8) / 1e4).toBeCloseTo(1, 3);
    expect((0.5 - clopperPearson(5e7, 1e8).low) / 5e-5).toBeCloseTo(1, 3);
  });

  test("take effective counts, and give NaN for impossible ones", () => {
    expect(poissonInterval(0.3).low).toBeGreaterThan(0);
    expect(poissonInterval(0.3).high).toBeGreaterThan(poissonInterval(0).high);
    expect(poissonInterval(0.3).high).toBeLessThan(poissonInterval(1).high);
    expect(poissonInterval(-1).low).toBeNaN();
    expect(clopperPearson(3, 2).high).toBeNaN();
  });
});

describe("seeded numbers", () => {
  test.each(upTo(14))("XXH64 of %i words agrees with hash-wasm", async (words) => {
    const halves = Int32Array.from(upTo(2 * words), (k) => Math.imul(k + words, 0x9e3779b9) ^ (k << 7));
    const hash = new Word64();
    xxhash64(halves, hash);
    expect(hash).toEqual(Word64.of(BigInt(`0x${await referenceHash(new Uint8Array(halves.buffer))}`)));
  });

  test("depend on each of the five numbers, and on nothing else", () => {
    const draws = upTo(5).map((changed) => seededUniform(...upTo(5).map((k) => (k === changed ? 1 : 0))));
    expect(new Set([...draws, seededUniform(0, 0, 0, 0, 0)]).size).toBe(6);
    expect(seededUniform(1, -0, 0, 0, 0)).toBe(draws[0]);
  });

  test("are flat and normal over consecutive events, and independent of each other", () => {
    const flat = upTo(20_000).map((event) => seededUniform(1, 7, event, 0, 0));
    const normal = upTo(20_000).map((event) => seededNormal(1, 7, event, 0, 0));
    expect(distanceFromFlat(flat)).toBeLessThan(0.014);
    expect(distanceFromFlat(normal.map((x) => 0.5 + (Math.sign(x) * (1 - chi2prob(x * x, 1))) / 2))).toBeLessThan(
      0.014,
    );
    expect(widthOf(normal)).toBeCloseTo(1, 1);
    expect(Math.abs(meanOf(normal.map((x, k) => (x * x - 1) * Math.abs(flat[k] - 0.5))))).toBeLessThan(0.01);
  });
});
