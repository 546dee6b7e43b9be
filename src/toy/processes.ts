import { type Collision, massOf, type Particle, pdg } from "./collision.js";
import { FourVector } from "./four-vector.js";
import type { Random } from "./random.js";

interface Process {
  generate(collision: Collision): void;
  /** The share of events whose generator weight is negative. */
  readonly negativeShare: number;
}

const beamEnergy = 6500;
const chargedLeptons = [pdg.electron, pdg.muon, pdg.tau];
const lightLeptons = [pdg.electron, pdg.muon];

export const processes = {
  /** Z/γ* to electron, muon and tau pairs, with jets. */
  drellYan: { generate: drellYan, negativeShare: 0.1 },
  /** Every decay channel. */
  topPair: { generate: topPair, negativeShare: 0.01 },
  /** Leptonic decays only. */
  wJets: { generate: wJets, negativeShare: 0.1 },
  /** Pairs of b quarks, whose leptons lie inside jets. */
  qcd: { generate: bottomPair, negativeShare: 0 },
  /** A resonance of 400 GeV that decays to electron and muon pairs. */
  signal: { generate: zPrime, negativeShare: 0 },
  /** Gluino pairs that give a Z, jets and missing momentum. */
  gluinoPair: { generate: gluinoPair, negativeShare: 0 },
  /** A muon pair between two protons that stay whole. */
  exclusive: { generate: exclusivePair, negativeShare: 0 },
} satisfies Record<string, Process>;

export type SimulatedProcess = keyof typeof processes;

/** What toy data is made of. 1000 events stand for 1/pb, so the toy cross sections in pb are 1000 times these. */
export const dataMixture: readonly (readonly [SimulatedProcess, number])[] = [
  ["drellYan", 0.55],
  ["topPair", 0.25],
  ["wJets", 0.12],
  ["qcd", 0.08],
];

function zMass(random: Random): number {
  return random.breitWigner(91.19, 2.5, 50, 160);
}

function wMass(random: Random): number {
  return random.breitWigner(80.38, 2.09, 50, 110);
}

function decayToPair(collision: Collision, boson: Particle, flavours: readonly number[]): void {
  const flavour = collision.random.pick(flavours);
  collision.decay(boson, flavour, -flavour);
}

function decayW(collision: Collision, w: Particle, hadronicShare: number): void {
  const { random } = collision;
  const charge = Math.sign(w.pdgId);
  // The up-type partner of a quark or a charged lepton has the next code.
  const downType = random.pick(random.chance(hadronicShare) ? [pdg.down, pdg.strange] : chargedLeptons);
  collision.decay(w, -charge * downType, charge * (downType + 1));
}

function drellYan(collision: Collision): void {
  const { random } = collision;
  const mass = random.chance(0.1) ? Math.min(random.powerLaw(50, 2.8), 3000) : zMass(random);
  decayToPair(collision, collision.addResonance(pdg.z, collision.recoilingSystem(mass, 0.7)), chargedLeptons);
}

function wJets(collision: Collision): void {
  const { random } = collision;
  const charge = random.chance(0.57) ? 1 : -1;
  decayW(collision, collision.addResonance(charge * pdg.w, collision.recoilingSystem(wMass(random), 1.5)), 0);
}

function topPair(collision: Collision): void {
  const { random } = collision;
  const [first, second] = [0, 1].map(() => random.breitWigner(172.5, 1.4, 150, 195));
  const mass = first + second + random.exponential(50) + random.exponential(120);
  const tops = collision.recoilingSystem(mass, 0.9).decay(random, first, second);
  for (const [index, vector] of tops.entries()) {
    const sign = index === 0 ? 1 : -1;
    const top = collision.addResonance(sign * pdg.top, vector);
    const [w, bottom] = vector.decay(random, wMass(random), massOf(pdg.bottom));
    collision.add(sign * pdg.bottom, bottom, top);
    decayW(collision, collision.addResonance(sign * pdg.w, w, top), 2 / 3);
  }
}

function bottomPair(collision: Collision): void {
  const { random } = collision;
  const system = collision.recoilingSystem(Math.min(random.powerLaw(120, 4), 3000), 1);
  const [quark, antiquark] = system.decay(random, massOf(pdg.bottom), massOf(pdg.bottom));
  collision.add(pdg.bottom, quark);
  collision.add(-pdg.bottom, antiquark);
}

function zPrime(collision: Collision): void {
  const system = collision.recoilingSystem(collision.random.breitWigner(400, 12, 200, 800), 0.9);
  decayToPair(collision, collision.addResonance(pdg.zPrime, system), lightLeptons);
}

function gluinoPair(collision: Collision): void {
  const { random } = collision;
  const [gluinoMass, neutralinoMass] = [500, 100];
  const system = collision.recoilingSystem(2 * gluinoMass + random.exponential(300), 1);
  for (const [index, vector] of system.decay(random, gluinoMass, gluinoMass).entries()) {
    const gluino = collision.addResonance(pdg.gluino, vector);
    const [z, neutralino] = vector.decay(random, zMass(random), neutralinoMass);
    collision.add(pdg.neutralino, neutralino, gluino);
    decayToPair(collision, collision.addResonance(pdg.z, z, gluino), index === 0 ? lightLeptons : [pdg.down, pdg.up]);
  }
}

function exclusivePair(collision: Collision): void {
  const { random } = collision;
  const protons = [1, -1].map((side) => {
    const lostShare = 0.002 * 100 ** random.unit();
    const pt = Math.sqrt(random.exponential(0.25));
    const eta = side * Math.asinh(((1 - lostShare) * beamEnergy) / pt);
    return collision.add(pdg.proton, FourVector.polar(pt, eta, random.azimuth(), massOf(pdg.proton))).vector;
  });
  const kept = FourVector.sum(protons);
  const central = new FourVector(-kept.px, -kept.py, -kept.pz, 2 * beamEnergy - kept.energy);
  const [muon, antimuon] = central.decay(random, massOf(pdg.muon), massOf(pdg.muon));
  collision.add(pdg.muon, muon);
  collision.add(-pdg.muon, antimuon);
}
