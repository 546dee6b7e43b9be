import { KinematicFit } from "../../../src/runtime/fit/kinematic-fit.js";
import { seededNormal, seededUniform } from "../../../src/runtime/statistics/seeded.js";

export const [W_MASS, TOP_MASS] = [80.4, 172.5];
/** The order of the particles. */
export const [LEPTON, NEUTRINO, B_LEPTONIC, Q1, Q2, B_HADRONIC] = [0, 1, 2, 3, 4, 5];
const MASSES = [0.106, 0, 4.8, 0, 0, 4.8];
export const LEPTONIC_TOP = [LEPTON, NEUTRINO, B_LEPTONIC];
export const HADRONIC_TOP = [Q1, Q2, B_HADRONIC];

/** Both W masses, and both top masses or their equality. */
export function topPairFit(topMass: "fixed" | "equal") {
  const tops =
    topMass === "fixed"
      ? [{ members: LEPTONIC_TOP }, { members: HADRONIC_TOP }]
      : [{ members: LEPTONIC_TOP, equals: HADRONIC_TOP }];
  const fit = new KinematicFit({
    particles: MASSES.map((_, particle) => (particle === NEUTRINO ? "cartesian" : "polar")),
    constraints: [{ members: [LEPTON, NEUTRINO] }, { members: [Q1, Q2] }, ...tops],
  });
  fit.masses.fill(TOP_MASS).fill(W_MASS, 0, 2);
  return fit;
}

const onShell = (p, mass) => [...p, Math.hypot(...p, mass)];

function boost([px, py, pz, energy], parent, mass) {
  const along = px * parent[0] + py * parent[1] + pz * parent[2];
  const factor = (along / (parent[3] + mass) + energy) / mass;
  return [
    px + factor * parent[0],
    py + factor * parent[1],
    pz + factor * parent[2],
    (energy * parent[3] + along) / mass,
  ];
}

function decay(parent, mass, first, second, flat) {
  const p = Math.sqrt((mass ** 2 - (first + second) ** 2) * (mass ** 2 - (first - second) ** 2)) / (2 * mass);
  const [theta, phi] = [Math.acos(2 * flat() - 1), 2 * Math.PI * flat()];
  const direction = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
  return [
    onShell(
      direction.map((x) => p * x),
      first,
    ),
    onShell(
      direction.map((x) => -p * x),
      second,
    ),
  ].map((child) => boost(child, parent, mass));
}

/** Fills the fit with a smeared toy event, the neutrino's pz starting at its true value. `blur` scales resolutions. */
export function measureToyEvent(fit, event, blur = 1) {
  let draws = 0;
  const flat = () => seededUniform(event, draws++, 0, 0, 0);
  const normal = () => seededNormal(event, draws++, 0, 0, 0);
  const top = (first) => {
    const momentum = onShell([90 * normal(), 90 * normal(), 200 * normal()], TOP_MASS);
    const [w, b] = decay(momentum, TOP_MASS, W_MASS, MASSES[B_LEPTONIC], flat);
    return [...decay(w, W_MASS, MASSES[first], 0, flat), b];
  };
  let truth: number[][];
  do truth = [...top(LEPTON), ...top(Q1)];
  while (truth.some(([px, py]) => Math.hypot(px, py) < 20));
  truth.forEach(([px, py, pz], particle) => {
    const pt = Math.hypot(px, py);
    const point = particle === NEUTRINO ? [px, py, pz] : [pt, Math.asinh(pz / pt), Math.atan2(py, px)];
    const widths =
      particle === NEUTRINO
        ? [10, 10, Infinity]
        : particle === LEPTON
          ? [0.02 * pt, 0.001, 0.001]
          : [0.1 * pt, 0.02, 0.02];
    const resolutions = widths.map((width) => width * blur);
    fit.resolutions.set(resolutions, 3 * particle);
    fit.measured.set(
      [...point.map((x, k) => (resolutions[k] < Infinity ? x + resolutions[k] * normal() : x)), MASSES[particle]],
      4 * particle,
    );
  });
}

export function fittedMass({ fitted }, members) {
  const [px, py, pz, energy] = [0, 1, 2, 3].map((c) =>
    members.reduce((sum, member) => sum + fitted[4 * member + c], 0),
  );
  return Math.sqrt(energy ** 2 - px ** 2 - py ** 2 - pz ** 2);
}
