import { type Particle, pdg } from "./collision.js";
import type { Conditions } from "./conditions.js";
import { byFallingPt, deltaR, wrapAzimuth } from "./four-vector.js";
import type { GenJet, Jet } from "./nano-layout.js";
import type { Random } from "./random.js";

const jetRadius = 0.4;
const tightJetId = 0b010;
const tightJetIdWithLeptonVeto = 0b110;
const tightPileupId = 0b111;

/** Joins each parton to the hardest one nearby. */
export function clusterPartons(random: Random, partons: Particle[]): GenJet[] {
  const cones: Particle[][] = [];
  for (const parton of byFallingPt(partons)) {
    const cone = cones.find(([seed]) => deltaR(seed, parton) < jetRadius);
    if (cone) cone.push(parton);
    else cones.push([parton]);
  }
  return byFallingPt(cones.map((cone) => genJetOf(random, cone)).filter((jet) => jet.pt > 10 && Math.abs(jet.eta) < 5));
}

function genJetOf(random: Random, cone: readonly Particle[]): GenJet {
  const { pt, eta, phi, mass } = cone.map((parton) => parton.vector).reduce((sum, vector) => sum.plus(vector));
  const holds = (flavour: number): boolean => cone.some((parton) => Math.abs(parton.pdgId) === flavour);
  const hadronFlavour = [pdg.bottom, pdg.charm].find(holds) ?? 0;
  return { pt, eta, phi, mass: Math.max(mass, 2 + pt * random.uniform(0.04, 0.12)), hadronFlavour };
}

export function measureJet(random: Random, truth: GenJet, genJetIdx: number, conditions: Conditions): Jet {
  const resolution =
    Math.sqrt(0.05 ** 2 + 0.8 / truth.pt) * conditions.jetResolution[Number(Math.abs(truth.eta) > 2.5)];
  const response = Math.max(0.1, random.normal(1, resolution));
  return {
    pt: truth.pt * response,
    eta: random.normal(truth.eta, 0.02),
    phi: wrapAzimuth(random.normal(truth.phi, 0.02)),
    mass: truth.mass * response,
    jetId: random.chance(0.99) ? tightJetIdWithLeptonVeto : 0,
    puId: random.chance(0.95) ? tightPileupId : 0,
    btagDeepFlavB: bTag(random, Math.abs(truth.eta) < 2.5 ? truth.hadronFlavour : 0),
    muEF: 0,
    chEmEF: 0,
    neEmEF: random.uniform(0.05, 0.5),
    genJetIdx,
    hadronFlavour: truth.hadronFlavour,
  };
}

/** At the medium working point, 0.28, about 78% of b jets, 13% of c jets and 1.5% of light jets pass. */
function bTag(random: Random, hadronFlavour: number): number {
  if (hadronFlavour === pdg.bottom) return random.chance(0.7) ? 1 - 0.7 * random.unit() ** 4 : 0.38 * random.unit();
  const tailShare = hadronFlavour === pdg.charm ? 0.28 : 0.032;
  return random.chance(tailShare) ? random.unit() ** 2 : Math.min(1, random.exponential(0.02));
}

export function pileupJet(random: Random, conditions: Conditions): Jet {
  const pt = 12 + random.exponential(5);
  const truth = { pt, eta: random.uniform(-4.7, 4.7), phi: random.azimuth(), mass: 0.2 * pt, hadronFlavour: 0 };
  const jet = measureJet(random, truth, -1, conditions);
  jet.puId = random.chance(0.1) ? tightPileupId : 0;
  return jet;
}

/** As in real NanoAOD, an isolated lepton is clustered as a jet too, so that analyses must remove the overlap. */
export function jetAroundLepton({ pt, eta, phi }: Pick<Jet, "pt" | "eta" | "phi">, flavour: number): Jet {
  return {
    pt: pt + 2,
    eta,
    phi,
    mass: 3,
    jetId: tightJetId,
    puId: tightPileupId,
    btagDeepFlavB: 0.02,
    muEF: flavour === pdg.muon ? 0.95 : 0,
    chEmEF: flavour === pdg.electron ? 0.95 : 0,
    neEmEF: 0,
    genJetIdx: -1,
    hadronFlavour: 0,
  };
}
