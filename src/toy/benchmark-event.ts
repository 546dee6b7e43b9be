import { massOf, pdg } from "./collision.js";
import { byFallingPt, FourVector } from "./four-vector.js";
import { type EventOf, type ItemOf, kinematicFields } from "./layout.js";
import { type Random, repeat } from "./random.js";

const leptonFields = { ...kinematicFields, charge: "int32" } as const;

/** What the eight ADL benchmark queries read from the CMS single-muon open data of 2012. */
export const benchmarkLayout = {
  run: "int32",
  luminosityBlock: "uint32",
  event: "uint64",
  Muon: leptonFields,
  Electron: leptonFields,
  Jet: { ...kinematicFields, btag: "float32" },
  MET_pt: "float32",
  MET_phi: "float32",
} as const;

type Lepton = ItemOf<typeof leptonFields>;
type Jet = ItemOf<typeof benchmarkLayout.Jet>;

const muonMass = massOf(pdg.muon);

/** Multiplicities and spectra imitate that sample, and values keep all their bits, so that files compress alike. */
export function benchmarkEvent(random: Random, event: number): EventOf<typeof benchmarkLayout> {
  // Busy events have more of everything.
  const activity = (random.exponential(1) + random.exponential(1)) / 2;
  const muons = triggeringMuons(random);
  for (let left = random.poisson(0.2 * activity ** 2); left > 0; left--) {
    muons.push(lepton(random, 3 + random.exponential(6), muonMass));
  }
  const electrons = repeat(random.poisson(0.195 * activity), () =>
    lepton(random, Math.min(random.powerLaw(5, 2), 5 + random.exponential(100)), random.normal(0, 0.008)),
  );
  const jetCount = random.poisson(1.7 * activity);
  // Hard jets come together; in other events most are from pileup.
  const hardJetShare = random.chance(0.45) ? 0.9 : 0.05;
  return {
    run: 194_000 + Math.floor(event / 1e6),
    luminosityBlock: 1 + (Math.floor(event / 2000) % 500),
    event,
    Muon: byFallingPt(muons),
    Electron: byFallingPt(electrons),
    Jet: byFallingPt(repeat(jetCount, () => jet(random, hardJetShare))),
    MET_pt: 22.7 * Math.sqrt(random.exponential(2)),
    MET_phi: random.azimuth(),
  };
}

function triggeringMuons(random: Random): Lepton[] {
  const count = random.index([0.03, 0.935, 0.035]);
  if (count < 2) return repeat(count, () => lepton(random, 15 + 16 * Math.sqrt(random.exponential(2)), muonMass));
  const [px, py, rapidity] = [random.normal(0, 12), random.normal(0, 12), random.normal(0, 1)];
  const z = FourVector.withRapidity(px, py, rapidity, random.breitWigner(91.19, 4, 40, 200));
  return z.decay(random, muonMass, muonMass).map(({ pt, eta, phi }, index) => ({
    pt,
    eta,
    phi,
    mass: muonMass,
    charge: index === 0 ? 1 : -1,
  }));
}

function lepton(random: Random, pt: number, mass: number): Lepton {
  return { pt, eta: random.uniform(-2.3, 2.3), phi: random.azimuth(), mass, charge: random.sign() };
}

function jet(random: Random, hardShare: number): Jet {
  const pt = 15 + random.exponential(random.chance(hardShare) ? 42 : 6);
  // A third of the jets have no tracks to tag, which the sample marks with two constants.
  const btag = random.chance(0.65) ? random.unit() ** 2 : random.chance(0.7) ? -10 : -1;
  const eta = random.chance(0.55) ? random.normal(0, 1.3) : random.uniform(-4.3, 4.3);
  return { pt, eta, phi: random.azimuth(), mass: (2 + 0.14 * pt) * random.uniform(0.6, 1.4), btag };
}
