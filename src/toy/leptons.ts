import { massOf, pdg } from "./collision.js";
import type { Conditions } from "./conditions.js";
import { type Direction, wrapAzimuth } from "./four-vector.js";
import type { Electron, Muon, Tau } from "./nano-layout.js";
import type { Random } from "./random.js";

/** What the detector takes for a lepton: a real one, or a part of a jet. */
export interface LeptonSource extends Direction {
  readonly pt: number;
  readonly charge: number;
  /** Its index in the generator record, or -1 for a part of a jet. */
  readonly genPartIdx: number;
}

export function measureMuon(random: Random, source: LeptonSource, conditions: Conditions): Muon {
  const { charge, genPartIdx } = source;
  const real = genPartIdx >= 0;
  const pt = source.pt * random.normal(1, (0.011 + 1e-4 * Math.min(source.pt, 1000)) * (1 + 0.15 * source.eta ** 2));
  const isolation = real ? random.exponential(0.8 / pt + 0.01) : random.exponential(0.5);
  const quality = random.unit() / conditions.muonEfficiency[Number(Math.abs(source.eta) > 1.2)] / (real ? 1 : 0.7);
  return {
    pt,
    eta: random.normal(source.eta, 0.001),
    phi: wrapAzimuth(random.normal(source.phi, 0.001)),
    mass: massOf(pdg.muon),
    charge,
    dxy: random.normal(0, real ? 0.002 : 0.02),
    dz: random.normal(0, real ? 0.005 : 0.03),
    pdgId: -charge * pdg.muon,
    pfRelIso03_all: 0.7 * isolation,
    pfRelIso04_all: isolation,
    looseId: quality < 0.998,
    mediumId: quality < 0.985,
    tightId: quality < 0.96,
    genPartIdx,
  };
}

export function measureElectron(random: Random, source: LeptonSource): Electron {
  const { charge, genPartIdx } = source;
  const real = genPartIdx >= 0;
  const inEndcap = Math.abs(source.eta) > 1.479;
  const pt = source.pt * random.normal(1, inEndcap ? 0.035 : 0.018);
  const nearbyEnergy = real ? random.exponential(0.9) : random.exponential(0.4 * pt);
  return {
    pt,
    eta: random.normal(source.eta, 0.001),
    phi: wrapAzimuth(random.normal(source.phi, 0.002)),
    mass: massOf(pdg.electron),
    charge,
    dxy: random.normal(0, (real ? 0.004 : 0.02) * (inEndcap ? 2 : 1)),
    dz: random.normal(0, real ? 0.01 : 0.04),
    pdgId: -charge * pdg.electron,
    pfRelIso03_all: nearbyEnergy / pt,
    cutBased: random.index(real ? [0.04, 0.04, 0.07, 0.1, 0.75] : [0.75, 0.12, 0.06, 0.04, 0.03]),
    deltaEtaSC: random.normal(0, 0.01),
    hoe: random.exponential(real ? 0.012 : 0.12),
    sieie: (inEndcap ? 0.024 : 0.009) * (1 + random.exponential(real ? 0.05 : 0.4)),
    lostHits: random.index(real ? [0.95, 0.04, 0.01] : [0.6, 0.25, 0.15]),
    dr03EcalRecHitSumEt: nearbyEnergy + random.exponential(1.5),
    dr03HcalDepth1TowerSumEt: nearbyEnergy * random.exponential(0.5),
    dr03TkSumPtHEEP: nearbyEnergy * random.uniform(0.5, 1.5),
    genPartIdx,
  };
}

const tauDecayModes = new Map<number, number>([
  [pdg.pion, 0],
  [pdg.rho, 1],
  [pdg.a1, 10],
]);

/** `hadron` is the code of what the tau decayed to, or seemed to. */
export function measureTau(random: Random, source: LeptonSource, hadron: number): Tau {
  const real = source.genPartIdx >= 0;
  const jetPoints = real
    ? Math.min(8, Math.floor(random.uniform(1, 14)))
    : Math.min(8, 1 + Math.floor(random.exponential(2)));
  return {
    pt: source.pt * random.normal(1, 0.06),
    eta: random.normal(source.eta, 0.005),
    phi: wrapAzimuth(random.normal(source.phi, 0.005)),
    mass: massOf(hadron),
    charge: source.charge,
    dxy: random.normal(0, 0.008),
    dz: random.normal(0, 0.02),
    decayMode: tauDecayModes.get(hadron) ?? 0,
    idDeepTau2017v2p1VSjet: workingPoints(jetPoints),
    idDeepTau2017v2p1VSe: workingPoints(Math.min(8, Math.floor(random.uniform(1, 25)))),
    idDeepTau2017v2p1VSmu: workingPoints(random.chance(0.99) ? 4 : 1),
    genPartFlav: real ? 5 : 0,
  };
}

/** A bit for each working point passed, from the loosest. */
function workingPoints(passed: number): number {
  return 2 ** passed - 1;
}
