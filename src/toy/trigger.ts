import { pdg } from "./collision.js";
import type { Reconstruction } from "./detector.js";
import { wrapAzimuth } from "./four-vector.js";
import type { Electron, Muon, NanoEvent, TrigObj } from "./nano-layout.js";
import type { Random } from "./random.js";

type Decision = Pick<NanoEvent, "TrigObj" | Extract<keyof NanoEvent, `HLT_${string}`>>;

/** In `TrigObj_filterBits`: an isolated muon, or a tight electron. */
const isolatedBit = 1 << 1;
const singleMuonBit = 1 << 3;

export function runTrigger(random: Random, { muons, electrons }: Reconstruction, prescale: number): Decision {
  const efficiency = ({ eta }: Muon | Electron): number => (Math.abs(eta) < 1.2 ? 0.94 : 0.86);
  const objects = [...muons, ...electrons]
    .filter((lepton) => lepton.pt > 8 && random.chance(efficiency(lepton)))
    .map((lepton) => triggerObject(random, lepton));
  const fires = (id: number, threshold: number, bits = 0): boolean =>
    objects.some((object) => object.id === id && object.pt > threshold && (object.filterBits & bits) === bits);
  return {
    TrigObj: objects,
    HLT_IsoMu24: fires(pdg.muon, 24, isolatedBit),
    HLT_IsoMu27: fires(pdg.muon, 27, isolatedBit),
    HLT_Mu50: fires(pdg.muon, 50),
    HLT_Mu17: fires(pdg.muon, 17) && random.chance(1 / prescale),
    HLT_Ele32_WPTight_Gsf: fires(pdg.electron, 32, isolatedBit),
  };
}

/** The trigger measures more coarsely, which is what rounds a turn-on curve. */
function triggerObject(random: Random, lepton: Muon | Electron): TrigObj {
  const id = Math.abs(lepton.pdgId);
  return {
    pt: lepton.pt * random.normal(1, 0.05),
    eta: random.normal(lepton.eta, 0.01),
    phi: wrapAzimuth(random.normal(lepton.phi, 0.01)),
    id,
    filterBits: (lepton.pfRelIso03_all < 0.2 ? isolatedBit : 0) | (id === pdg.muon ? singleMuonBit : 0),
  };
}
