import { type Collision, type Particle, pdg, statuses } from "./collision.js";
import type { Conditions } from "./conditions.js";
import { byFallingPt, FourVector } from "./four-vector.js";
import { clusterPartons, jetAroundLepton, measureJet, pileupJet } from "./jets.js";
import { type LeptonSource, measureElectron, measureMuon, measureTau } from "./leptons.js";
import type { Electron, GenJet, Jet, Muon, Tau } from "./nano-layout.js";
import { type Random, repeat } from "./random.js";

const invisibles: readonly number[] = [12, 14, 16, pdg.neutralino];
const tauHadrons: readonly number[] = [pdg.pion, pdg.rho, pdg.a1];
const lowestJetPt = 15;

/** The detector's view of one collision. Collections are sorted by falling pT. */
export class Reconstruction {
  readonly muons: Muon[] = [];
  readonly electrons: Electron[] = [];
  readonly taus: Tau[] = [];
  readonly jets: Jet[];
  readonly genJets: GenJet[];
  readonly genMet: FourVector;
  /** Only its transverse part has a meaning. */
  met: FourVector;
  private readonly random: Random;

  constructor(
    { random, particles }: Collision,
    private readonly conditions: Conditions,
    pileup: number,
  ) {
    this.random = random;
    const stable = particles.filter((particle) => particle.status === statuses.stable);
    const partons = particles.filter((particle) => particle.status === statuses.outgoing);
    this.genJets = clusterPartons(random, partons);
    this.genMet = FourVector.sum(
      stable.filter(({ pdgId }) => invisibles.includes(Math.abs(pdgId))).map((p) => p.vector),
    );
    const noise = 6 + 0.25 * pileup;
    this.met = this.genMet.plus(new FourVector(random.normal(0, noise), random.normal(0, noise), 0, 0));
    this.jets = repeat(random.poisson(pileup / 60), () => pileupJet(random, conditions));
    for (const particle of stable) this.seeStable(particle);
    for (const [index, genJet] of this.genJets.entries()) this.seeJet(genJet, index);
    this.jets = byFallingPt(this.jets.filter((jet) => jet.pt > lowestJetPt));
    byFallingPt(this.muons);
    byFallingPt(this.electrons);
    byFallingPt(this.taus);
  }

  private seeStable({ pt, eta, phi, pdgId, index }: Particle): void {
    const flavour = Math.abs(pdgId);
    // A lepton's code has the opposite sign to its charge; a hadron's has the same.
    const charge = Math.sign(pdgId) * (tauHadrons.includes(flavour) ? 1 : -1);
    const lepton = this.seeLepton({ pt, eta, phi, charge, genPartIdx: index }, flavour);
    if (!lepton) return;
    this.jets.push(jetAroundLepton(lepton, flavour));
    this.mismeasure(pt - lepton.pt, phi);
  }

  private seeJet(genJet: GenJet, index: number): void {
    const { random } = this;
    const jet = measureJet(random, genJet, index, this.conditions);
    this.jets.push(jet);
    this.mismeasure(genJet.pt - jet.pt, genJet.phi);
    const leptonShare = genJet.hadronFlavour === pdg.bottom ? 0.2 : 0.04;
    const kind = random.index([leptonShare, leptonShare, 0.08, 1]);
    const flavour = [pdg.muon, pdg.electron, random.pick(tauHadrons)].at(kind);
    if (flavour === undefined) return;
    const share = tauHadrons.includes(flavour) ? random.uniform(0.5, 0.9) : 0.8 * random.unit() ** 1.5;
    const eta = random.normal(jet.eta, 0.05);
    this.seeLepton({ pt: share * genJet.pt, eta, phi: jet.phi, charge: random.sign(), genPartIdx: -1 }, flavour);
  }

  private seeLepton(source: LeptonSource, flavour: number): Muon | Electron | Tau | undefined {
    const { random } = this;
    const found = (lowestPt: number, largestEta: number, efficiency: number): boolean =>
      source.pt > lowestPt && Math.abs(source.eta) < largestEta && random.chance(efficiency);
    if (flavour === pdg.muon && found(3, 2.4, 0.99))
      return add(this.muons, measureMuon(random, source, this.conditions));
    if (flavour === pdg.electron && found(5, 2.5, 0.96)) return add(this.electrons, measureElectron(random, source));
    if (tauHadrons.includes(flavour) && found(18, 2.3, 0.85))
      return add(this.taus, measureTau(random, source, flavour));
    return undefined;
  }

  /** What a measurement misses shows up as missing momentum. */
  private mismeasure(missedPt: number, phi: number): void {
    this.met = this.met.plus(new FourVector(missedPt * Math.cos(phi), missedPt * Math.sin(phi), 0, 0));
  }
}

function add<T>(items: T[], item: T): T {
  items.push(item);
  return item;
}
