import { Collision } from "./collision.js";
import { type Conditions, dataConditions, simulationConditions } from "./conditions.js";
import { Reconstruction } from "./detector.js";
import type { NanoEvent } from "./nano-layout.js";
import { dataMixture, processes, type SimulatedProcess } from "./processes.js";
import { type Random, repeat } from "./random.js";
import { runTrigger } from "./trigger.js";

const pdfMembers = 10;
const pileupWidth = 9;
const dataShares = dataMixture.map(([, share]) => share);
/** The first bunch of each train of 48. */
const bunchTrains = [60, 400, 950, 1300, 1840, 2200, 2730, 3100];

export function simulatedEvent(random: Random, process: SimulatedProcess, event: number): NanoEvent {
  return generate(random, process, simulationConditions, event);
}

/** `progress` is the share of the sample that came before. */
export function dataEvent(random: Random, progress: number, event: number): NanoEvent {
  return generate(random, dataMixture[random.index(dataShares)][0], dataConditions(progress), event);
}

function generate(random: Random, process: SimulatedProcess, conditions: Conditions, event: number): NanoEvent {
  const collision = new Collision(random);
  processes[process].generate(collision);
  const pileup = Math.max(1, random.normal(conditions.meanPileup, pileupWidth));
  const seen = new Reconstruction(collision, conditions, pileup);
  const vertices = 1 + random.poisson(0.75 * pileup);
  const hardness = Math.log1p((seen.genJets.at(0)?.pt ?? 0) / 50);
  return {
    run: conditions.run,
    luminosityBlock: conditions.luminosityBlock,
    event,
    bunchCrossing: random.pick(bunchTrains) + Math.floor(random.uniform(0, 48)),
    Muon: seen.muons,
    Electron: seen.electrons,
    Tau: seen.taus,
    Jet: seen.jets,
    MET_pt: seen.met.pt,
    MET_phi: seen.met.phi,
    PV_npvs: vertices,
    PV_npvsGood: Math.max(1, vertices - random.poisson(0.5)),
    PV_ndof: random.exponential(40) + random.exponential(40),
    PV_x: random.normal(0.01, 0.002),
    PV_y: random.normal(0.04, 0.002),
    PV_z: random.normal(0, 3.6),
    fixedGridRhoFastjetAll: Math.max(0, random.normal(0.6 * pileup, 2)),
    GenPart: collision.particles,
    GenJet: seen.genJets,
    GenMET_pt: seen.genMet.pt,
    GenMET_phi: seen.genMet.phi,
    Pileup_nTrueInt: pileup,
    genWeight: random.chance(processes[process].negativeShare) ? -2.5 : 2.5,
    LHEScaleWeight: scaleWeights(hardness),
    LHEPdfWeight: pdfWeights(hardness),
    ...runTrigger(random, seen, conditions.prescale),
  };
}

/** Renormalisation scale times ½, 1 and 2; within each, factorisation scale likewise. */
function scaleWeights(hardness: number): number[] {
  return repeat(9, (member) => {
    const [renormalisation, factorisation] = [Math.floor(member / 3) - 1, (member % 3) - 1];
    return Math.exp(-renormalisation * (0.02 + 0.04 * hardness) + factorisation * (0.02 - 0.02 * hardness));
  });
}

/** The nominal set, then its eigenvectors. */
function pdfWeights(hardness: number): number[] {
  return repeat(1 + pdfMembers, (member) => 1 + 0.006 * Math.sin(member * (2 + 0.5 * hardness)));
}
