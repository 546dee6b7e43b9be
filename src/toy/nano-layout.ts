import { type EventOf, type ItemOf, kinematicFields } from "./layout.js";

/** The names, types and conventions are those of NanoAOD version 9. */

const leptonFields = { ...kinematicFields, charge: "int32", dxy: "float32", dz: "float32" } as const;

export const dataLayout = {
  run: "uint32",
  luminosityBlock: "uint32",
  event: "uint64",
  bunchCrossing: "uint32",
  Muon: {
    ...leptonFields,
    pdgId: "int32",
    pfRelIso03_all: "float32",
    pfRelIso04_all: "float32",
    looseId: "bool",
    mediumId: "bool",
    tightId: "bool",
  },
  Electron: {
    ...leptonFields,
    pdgId: "int32",
    pfRelIso03_all: "float32",
    cutBased: "int32",
    deltaEtaSC: "float32",
    hoe: "float32",
    sieie: "float32",
    lostHits: "uint8",
    dr03EcalRecHitSumEt: "float32",
    dr03HcalDepth1TowerSumEt: "float32",
    dr03TkSumPtHEEP: "float32",
  },
  Tau: {
    ...leptonFields,
    decayMode: "int32",
    idDeepTau2017v2p1VSjet: "uint8",
    idDeepTau2017v2p1VSe: "uint8",
    idDeepTau2017v2p1VSmu: "uint8",
  },
  Jet: {
    ...kinematicFields,
    jetId: "int32",
    puId: "int32",
    btagDeepFlavB: "float32",
    muEF: "float32",
    chEmEF: "float32",
    neEmEF: "float32",
  },
  MET_pt: "float32",
  MET_phi: "float32",
  PV_npvs: "int32",
  PV_npvsGood: "int32",
  PV_ndof: "float32",
  PV_x: "float32",
  PV_y: "float32",
  PV_z: "float32",
  fixedGridRhoFastjetAll: "float32",
  TrigObj: { pt: "float32", eta: "float32", phi: "float32", id: "int32", filterBits: "int32" },
  HLT_IsoMu24: "bool",
  HLT_IsoMu27: "bool",
  HLT_Mu50: "bool",
  HLT_Mu17: "bool",
  HLT_Ele32_WPTight_Gsf: "bool",
} as const;

export const simulationLayout = {
  ...dataLayout,
  Muon: { ...dataLayout.Muon, genPartIdx: "int32" },
  Electron: { ...dataLayout.Electron, genPartIdx: "int32" },
  Tau: { ...dataLayout.Tau, genPartFlav: "uint8" },
  Jet: { ...dataLayout.Jet, genJetIdx: "int32", hadronFlavour: "int32" },
  GenPart: { ...kinematicFields, pdgId: "int32", status: "int32", statusFlags: "int32", genPartIdxMother: "int32" },
  GenJet: { ...kinematicFields, hadronFlavour: "uint8" },
  GenMET_pt: "float32",
  GenMET_phi: "float32",
  Pileup_nTrueInt: "float32",
  genWeight: "float32",
  LHEScaleWeight: ["float32"],
  LHEPdfWeight: ["float32"],
} as const;

export const runsLayout = {
  run: "uint32",
  genEventCount: "int64",
  genEventSumw: "float64",
  genEventSumw2: "float64",
} as const;

/** Toy data has the same content; its generator branches are just not written. */
export type NanoEvent = EventOf<typeof simulationLayout>;
export type Muon = ItemOf<typeof simulationLayout.Muon>;
export type Electron = ItemOf<typeof simulationLayout.Electron>;
export type Tau = ItemOf<typeof simulationLayout.Tau>;
export type Jet = ItemOf<typeof simulationLayout.Jet>;
export type GenPart = ItemOf<typeof simulationLayout.GenPart>;
export type GenJet = ItemOf<typeof simulationLayout.GenJet>;
export type TrigObj = ItemOf<typeof simulationLayout.TrigObj>;
