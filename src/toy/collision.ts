import { FourVector } from "./four-vector.js";
import type { GenPart } from "./nano-layout.js";
import type { Random } from "./random.js";

/** Particle Data Group codes. */
export const pdg = {
  down: 1,
  up: 2,
  strange: 3,
  charm: 4,
  bottom: 5,
  top: 6,
  electron: 11,
  muon: 13,
  tau: 15,
  tauNeutrino: 16,
  gluon: 21,
  z: 23,
  w: 24,
  zPrime: 32,
  pion: 211,
  rho: 213,
  a1: 20213,
  proton: 2212,
  gluino: 1000021,
  neutralino: 1000022,
} as const;

const masses = new Map<number, number>([
  [pdg.bottom, 4.8],
  [pdg.electron, 0.000511],
  [pdg.muon, 0.105658],
  [pdg.tau, 1.77686],
  [pdg.pion, 0.13957],
  [pdg.rho, 0.775],
  [pdg.a1, 1.23],
  [pdg.proton, 0.938272],
]);

/** Of the particles whose width does not matter here. */
export function massOf(pdgId: number): number {
  return masses.get(Math.abs(pdgId)) ?? 0;
}

/** Bits of `GenPart_statusFlags`. */
const flags = {
  prompt: 1 << 0,
  fromPromptTau: (1 << 2) | (1 << 3) | (1 << 4) | (1 << 5),
  hardProcess: 1 << 7,
  fromHardProcess: 1 << 8,
  firstCopy: 1 << 12,
  lastCopy: 1 << 13,
};
const onlyCopy = flags.firstCopy | flags.lastCopy;

/** Pythia's codes. */
export const statuses = { stable: 1, decayed: 2, intermediate: 22, outgoing: 23, copy: 62 };

export interface Particle extends GenPart {
  readonly index: number;
  readonly vector: FourVector;
}

/** One collision's generator record, to which processes add particles and their decays. */
export class Collision {
  readonly particles: Particle[] = [];

  constructor(readonly random: Random) {}

  add(pdgId: number, vector: FourVector, mother?: Particle): Particle {
    const fromTau = mother !== undefined && Math.abs(mother.pdgId) === pdg.tau;
    const origin = fromTau ? flags.fromPromptTau : flags.prompt | flags.hardProcess | flags.fromHardProcess;
    const isParton = Math.abs(pdgId) <= pdg.bottom || pdgId === pdg.gluon;
    const particle = this.record(
      pdgId,
      vector,
      isParton ? statuses.outgoing : statuses.stable,
      origin | onlyCopy,
      mother,
    );
    if (Math.abs(pdgId) === pdg.tau) this.decayTau(particle);
    return particle;
  }

  /** Adds a particle and a later copy of it, as showers leave them, and returns the copy. */
  addResonance(pdgId: number, vector: FourVector, mother?: Particle): Particle {
    const origin = flags.prompt | flags.fromHardProcess;
    const first = this.record(
      pdgId,
      vector,
      statuses.intermediate,
      origin | flags.hardProcess | flags.firstCopy,
      mother,
    );
    return this.record(pdgId, vector, statuses.copy, origin | flags.lastCopy, first);
  }

  decay(mother: Particle, firstId: number, secondId: number): void {
    const [first, second] = mother.vector.decay(this.random, massOf(firstId), massOf(secondId));
    this.add(firstId, first, mother);
    this.add(secondId, second, mother);
  }

  /** Radiates gluons, and returns a system of the given mass that recoils against them. */
  recoilingSystem(mass: number, meanGluons: number): FourVector {
    const { random } = this;
    let [px, py] = [random.normal(0, 6), random.normal(0, 6)];
    for (let left = random.poisson(random.exponential(meanGluons)); left > 0; left--) {
      const pt = Math.min(random.powerLaw(45, 4) - 30, 900);
      const gluon = FourVector.polar(pt, random.normal(0, 1.7), random.azimuth(), 0);
      this.add(pdg.gluon, gluon);
      px -= gluon.px;
      py -= gluon.py;
    }
    // Heavy systems need both partons to be energetic, so they are more central.
    return FourVector.withRapidity(px, py, random.normal(0, 0.3 * Math.log(13_000 / mass)), mass);
  }

  private decayTau(tau: Particle): void {
    tau.status = statuses.decayed;
    const sign = Math.sign(tau.pdgId);
    if (this.random.chance(0.648)) {
      const hadron = [pdg.pion, pdg.rho, pdg.a1][this.random.index([0.18, 0.55, 0.27])];
      this.decay(tau, -sign * hadron, sign * pdg.tauNeutrino);
      return;
    }
    const lepton = this.random.pick([pdg.electron, pdg.muon]);
    const pairMass = (massOf(pdg.tau) - massOf(lepton)) * this.random.unit() ** 0.7;
    const [charged, neutrinos] = tau.vector.decay(this.random, massOf(lepton), pairMass);
    const [first, second] = neutrinos.decay(this.random, 0, 0);
    this.add(sign * lepton, charged, tau);
    this.add(-sign * (lepton + 1), first, tau);
    this.add(sign * pdg.tauNeutrino, second, tau);
  }

  private record(pdgId: number, vector: FourVector, status: number, statusFlags: number, mother?: Particle): Particle {
    const { pt, eta, phi, mass } = vector;
    const index = this.particles.length;
    const genPartIdxMother = mother?.index ?? -1;
    const particle = { pt, eta, phi, mass, pdgId, status, statusFlags, genPartIdxMother, index, vector };
    this.particles.push(particle);
    return particle;
  }
}
