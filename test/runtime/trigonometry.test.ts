import { expect, test } from "vitest";
import { cosine, hyperbolicSine, sine } from "../../src/runtime/trigonometry.js";

const evenly = Array.from({ length: 400_001 }, (_, k) => (k - 200_000) / 20_011);
const tiny = Array.from({ length: 300 }, (_, k) => 10 ** -k);
const halfway = Array.from({ length: 1100 }, (_, k) => k / 128);
const points = [...evenly, ...tiny, ...halfway, Math.PI, Math.PI / 2, Math.fround(Math.PI), 700];
const largest = (error) => points.reduce((most, x) => Math.max(most, Math.abs(error(x))), 0);

test("they agree with Math's as closely as stated", () => {
  expect(largest((x) => sine(x) - Math.sin(x))).toBeLessThan(3e-16);
  expect(largest((x) => cosine(x) - Math.cos(x))).toBeLessThan(3e-16);
  expect(largest((x) => (x === 0 ? hyperbolicSine(x) : hyperbolicSine(x) / Math.sinh(x) - 1))).toBeLessThan(1e-15);
});

test("mirrored particles cancel exactly", () => {
  expect(largest((x) => sine(x) + sine(-x))).toBe(0);
  expect(largest((x) => cosine(x) - cosine(-x))).toBe(0);
  expect(largest((x) => hyperbolicSine(x) + hyperbolicSine(-x))).toBe(0);
});

test("what is not finite stays so", () => {
  const odd = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  expect(odd.map(sine)).toEqual(odd.map(Math.sin));
  expect(odd.map(cosine)).toEqual(odd.map(Math.cos));
  expect(odd.map(hyperbolicSine)).toEqual(odd);
});
