import { describe, expect, test } from "vitest";
import { ValueFault } from "../../../src/runtime/event-error.js";
import { KinematicFit } from "../../../src/runtime/fit/kinematic-fit.js";
import { bytesPerCall } from "../../support/allocation.js";
import { distanceFromFlat, meanOf, widthOf } from "../../support/samples.js";
import {
  fittedMass,
  HADRONIC_TOP,
  LEPTON,
  LEPTONIC_TOP,
  measureToyEvent,
  NEUTRINO,
  Q1,
  Q2,
  TOP_MASS,
  topPairFit,
  W_MASS,
} from "./toy-top-pairs.js";

const EVENTS = 4000;
const NEUTRINO_PZ = 3 * NEUTRINO + 2;

describe.each([
  ["fixed", 3],
  ["equal", 2],
] as const)("toy top pairs with %s top masses", (topMass, ndf) => {
  const fit = topPairFit(topMass);
  const fits = Array.from({ length: EVENTS }, (_, event) => {
    measureToyEvent(fit, event);
    fit.solve();
    return { converged: fit.converged, probability: fit.probability, fitted: [...fit.fitted], pulls: [...fit.pulls] };
  }).filter(({ converged }) => converged);

  test("converge", () => {
    expect(fits.length / EVENTS).toBeGreaterThan(0.998);
    expect(fit.ndf).toBe(ndf);
  });

  test("satisfy the constraints", () => {
    const misses = fits.flatMap((each) => [
      fittedMass(each, [LEPTON, NEUTRINO]) - W_MASS,
      fittedMass(each, [Q1, Q2]) - W_MASS,
      fittedMass(each, LEPTONIC_TOP) - fittedMass(each, HADRONIC_TOP),
      topMass === "fixed" ? fittedMass(each, HADRONIC_TOP) - TOP_MASS : 0,
    ]);
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-5);
  });

  test("have pulls of unit width", () => {
    for (let coordinate = 0; coordinate < 18; coordinate++) {
      const pulls = fits.map((each) => each.pulls[coordinate]).filter((pull) => !Number.isNaN(pull));
      if (coordinate === NEUTRINO_PZ) {
        expect(pulls).toEqual([]);
        continue;
      }
      expect(pulls.length / EVENTS).toBeGreaterThan(0.95);
      expect(widthOf(pulls)).toBeCloseTo(1, 1);
      // The curvature of the W constraint shifts the lepton's pt by about a seventh of a standard deviation.
      expect(Math.abs(meanOf(pulls))).toBeLessThan(coordinate === 3 * LEPTON ? 0.2 : 0.1);
    }
  });

  test("have a flat probability", () => {
    expect(distanceFromFlat(fits.map((each) => each.probability))).toBeLessThan(1.95 / Math.sqrt(EVENTS));
  });
});

function pairFit(kinds, measured, resolutions, mass, constraints = [{ members: [0, 1] }]) {
  const fit = new KinematicFit({ particles: kinds, constraints });
  fit.measured.set(measured);
  fit.resolutions.set(resolutions);
  fit.masses.fill(mass);
  fit.solve();
  return fit;
}

describe("two particles", () => {
  const polar = ["polar", "polar"];
  const backToBack = [45, 0, 0, 0, 45, 0, Math.PI, 0];

  test("share the correction when they are alike", () => {
    const fit = pairFit(polar, backToBack, [5, 0, 0, 5, 0, 0], 80);
    expect(fit.chi2).toBeCloseTo(2, 6);
    expect([...fit.fitted]).toEqual([40, 0, 0, 40, -40, 0, 0, 40].map((x) => expect.closeTo(x, 4)));
    expect([...fit.pulls]).toEqual([
      expect.closeTo(-Math.SQRT2, 4),
      NaN,
      NaN,
      expect.closeTo(-Math.SQRT2, 4),
      NaN,
      NaN,
    ]);
  });

  test("leave a fixed one where it is", () => {
    const fit = pairFit(polar, backToBack, [0, 0, 0, 5, 0, 0], 60);
    expect([fit.fitted[0], fit.fitted[4], fit.chi2]).toEqual([45, expect.closeTo(-20, 5), expect.closeTo(25, 5)]);
  });

  test.each([-1, 1])("find the neutrino's root on side %i of the start", (side) => {
    const fit = pairFit(["polar", "cartesian"], [30, 0, 0, 0, -30, 0, side * 20, 0], [1, 0, 0, 5, 5, Infinity], 80);
    expect(fit.fitted[6]).toBeCloseTo(side * Math.sqrt((3200 / 30 - 30) ** 2 - 900), 4);
    expect([fit.chi2, fit.ndf]).toEqual([expect.closeTo(0, 6), 0]);
  });

  test("pull the transverse mass down to the W mass where there is no real root", () => {
    const fit = pairFit(["polar", "cartesian"], [40, 1, 0, 0, -60, 0, -30, 0], [0, 0, 0, 10, 0, Infinity], 80);
    expect([fit.chi2, fit.fitted[4], fit.fitted[6]]).toEqual(
      [4, -40, 40 * Math.sinh(1)].map((x) => expect.closeTo(x, 3)),
    );
  });

  test.each([
    ["a mass below threshold", [45, 0, 0, 50, 45, 0, 3, 50], [5, 0.1, 0.1, 5, 0.1, 0.1], undefined],
    ["nothing free", backToBack, [0, 0, 0, 0, 0, 0], undefined],
    ["a NaN measurement", [NaN, ...backToBack.slice(1)], [5, 0, 0, 5, 0, 0], undefined],
    ["the same constraint twice", backToBack, [5, 0, 0, 5, 0, 0], [{ members: [0, 1] }, { members: [1, 0] }]],
  ])("give no χ² with %s", (_, measured, resolutions, constraints) => {
    const fit = pairFit(polar, measured, resolutions, 80, constraints);
    expect([fit.converged, fit.chi2, fit.probability, fit.fitted[0]]).toEqual([false, NaN, NaN, measured[0]]);
  });

  test.each([-1, NaN])("refuse a resolution of %d", (resolution) => {
    expect(() => pairFit(polar, backToBack, [5, 0, 0, 5, resolution, 0], 80)).toThrow(
      new ValueFault(`the eta resolution of particle 2 of a fit is ${resolution}; it must be zero or more`),
    );
  });
});

test("a fit does not depend on the one before it", () => {
  const [used, fresh] = [topPairFit("fixed"), topPairFit("fixed")];
  measureToyEvent(used, 1);
  used.resolutions.fill(0, 0, 3);
  used.solve();
  for (const fit of [used, fresh]) {
    measureToyEvent(fit, 2);
    fit.solve();
  }
  expect([used.chi2, used.fitted, used.pulls]).toEqual([fresh.chi2, fresh.fitted, fresh.pulls]);
});

test("solving allocates nothing", () => {
  const code = `
    import { measureToyEvent, topPairFit } from "./toy-top-pairs.js";
    const fits = Array.from({ length: 20 }, (_, event) => topPairFit(event % 2 ? "fixed" : "equal"));
    fits.forEach((fit, event) => measureToyEvent(fit, event));
    const call = (k) => fits[k % 20].solve();`;
  // One boxed double would be 16 bytes.
  expect(bytesPerCall(code, import.meta.dirname, 3000)).toBeLessThan(8);
});
