import { expect, it } from "vitest";
import { FourVector, wrapAzimuth } from "../../src/toy/four-vector.js";
import { Random, repeat } from "../../src/toy/random.js";

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

it("gives decay products their masses, and conserves the parent", () => {
  const random = new Random(1, "test");
  const top = FourVector.polar(300, -1.5, 2, 172.5);
  for (const [w, b] of repeat(100, () => top.decay(random, 80.4, 4.8))) {
    expect(w.mass).toBeCloseTo(80.4, 8);
    expect(b.mass).toBeCloseTo(4.8, 7);
    expect(w.plus(b).pt).toBeCloseTo(300, 9);
  }
});

it("decays isotropically", () => {
  const random = new Random(2, "test");
  const products = repeat(20_000, () => new FourVector(0, 0, 0, 2).decay(random, 0, 0)[0]);
  for (const axis of ["px", "py", "pz"] as const) {
    expect(Math.abs(mean(products.map((product) => product[axis])))).toBeLessThan(0.015);
    expect(Math.abs(mean(products.map((product) => product[axis] ** 2)) - 1 / 3)).toBeLessThan(0.01);
  }
});

it("wraps azimuths", () => {
  expect(wrapAzimuth(4)).toBeCloseTo(4 - 2 * Math.PI, 12);
  expect(wrapAzimuth(-3)).toBe(-3);
});

it("draws distributions with the right mean and variance", () => {
  const random = new Random(3, "test");
  const cases = [
    [() => random.normal(5, 2), 5, 4],
    [() => random.exponential(3), 3, 9],
    [() => random.poisson(4), 4, 4],
    [() => random.index([0.2, 0.8]), 0.8, 0.16],
  ] as const;
  for (const [draw, expectedMean, expectedVariance] of cases) {
    const values = repeat(50_000, draw);
    expect(Math.abs(mean(values) / expectedMean - 1)).toBeLessThan(0.02);
    expect(Math.abs(mean(values.map((value) => (value - expectedMean) ** 2)) / expectedVariance - 1)).toBeLessThan(
      0.05,
    );
  }
});
