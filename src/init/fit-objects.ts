import { spelling } from "../compiler/syntax/tokenize.js";
import { type Fields, groupBranches } from "../io/collections.js";
import type { EventFile } from "../io/event-file.js";
import { type BranchSample, quantile, sampleBranch } from "./sample.js";
import { binsCovering, freshName } from "./spelling.js";

/** What the starter analysis says of one collection. Names and expressions are in the language's spelling. */
export interface StarterObject {
  readonly name: string;
  readonly collection: string;
  readonly isLepton: boolean;
  /** The fields to turn from MeV into GeV. */
  readonly inMeV: readonly string[];
  readonly ptMin: number;
  readonly ptBins: string;
  /** For the mass of a pair. */
  readonly massBins: string;
  readonly identification?: string;
  readonly charge?: string;
  /** The leptons that it must keep away from. */
  readonly cleanedOf: readonly string[];
  /** The shares of events with at least one item, and with two. */
  readonly withOne: number;
  readonly withTwo: number;
}

const FAMILIAR = [
  { name: "muon", pattern: /^(muons?|mu)$/i, isLepton: true },
  { name: "electron", pattern: /^(electrons?|ele?)$/i, isLepton: true },
  { name: "lepton", pattern: /^(leptons?|leps?)$/i, isLepton: true },
  { name: "photon", pattern: /^(photons?|ph)$/i, isLepton: false },
  { name: "jet", pattern: /^jets?$/i, isLepton: false },
];
const MOST_UNFAMILIAR = 3;
const ENERGY_FIELD = /^(pt|px|py|pz|e|energy|mass)$/i;
const IDENTIFICATION_FIELD = /^(is)?(tight|medium)(id)?$/i;
/** No typical particle has this many GeV. */
export const SURELY_MEV = 2000;

/** Objects for the usual collections that hold anything or, if there are none, for the first few with four-vectors. */
export async function fitObjects(file: EventFile): Promise<StarterObject[]> {
  const candidates = [...groupBranches(file.schema).collections].filter(([, fields]) => isFourVector(fields));
  const familiar = FAMILIAR.flatMap(({ name, pattern, isLepton }) => {
    const found = candidates.find(([collection]) => pattern.test(collection));
    return found ? [{ name, isLepton, found }] : [];
  });
  const unfamiliar = candidates.map((found) => ({ name: found[0].toLowerCase(), isLepton: false, found }));
  const taken = new Set(["pt", "eta", "pair"]);
  const objects: StarterObject[] = [];
  for (const { name, isLepton, found } of familiar.length > 0 ? familiar : unfamiliar.slice(0, MOST_UNFAMILIAR)) {
    const [collection, fields] = found;
    const sample = await sampleBranch(
      file,
      fields.get(fieldLike(fields, /^pt$/i) ?? fieldLike(fields, /^px$/i) ?? "")?.name ?? "",
    );
    objects.push({
      name: freshName(name, new Set([...taken, ...fields.keys()])),
      collection: spelling(collection),
      isLepton,
      cleanedOf:
        name === "jet" ? objects.filter((other) => other.isLepton && other.withOne > 0).map((other) => other.name) : [],
      ...kinematicsOf(fields, sample, name === "jet" ? 30 : 20),
      ...selectorsOf(fields),
    });
    taken.add(objects[objects.length - 1].name);
  }
  const filled = objects.filter(({ withOne }) => withOne > 0);
  return filled.length > 0 ? filled : objects;
}

function fieldLike(fields: Fields, pattern: RegExp): string | undefined {
  return [...fields.keys()].find((field) => pattern.test(field));
}

function isFourVector(fields: Fields): boolean {
  const has = (...names: string[]): boolean => names.every((name) => fieldLike(fields, new RegExp(`^${name}$`, "i")));
  return has("pt", "eta", "phi") || has("px", "py", "pz", "e");
}

type Kinematics = Pick<StarterObject, "inMeV" | "ptMin" | "ptBins" | "massBins" | "withOne" | "withTwo">;

function kinematicsOf(fields: Fields, sample: BranchSample, usualPtMin: number): Kinematics {
  const sizes = { ...sample, values: sample.values.map(Math.abs).sort((a, b) => a - b) };
  const unit = quantile(sizes, 0.75) > SURELY_MEV ? 1000 : 1;
  const isSoft = sizes.values.length > 0 && quantile(sizes, 0.9) / unit < usualPtMin;
  const ptMin = isSoft ? Number((quantile(sizes, 0.25) / unit).toPrecision(1)) : usualPtMin;
  const highPt = Math.max((1.5 * quantile(sizes, 0.97)) / unit, 5 * ptMin);
  const share = (least: number): number =>
    sample.lengths.filter((length) => length >= least).length / (sample.lengths.length || 1);
  return {
    inMeV: unit === 1 ? [] : [...fields.keys()].filter((field) => ENERGY_FIELD.test(field)),
    ptMin,
    ptBins: binsCovering(0, highPt),
    massBins: binsCovering(0, 1.5 * highPt),
    withOne: share(1),
    withTwo: share(2),
  };
}

function selectorsOf(fields: Fields): Pick<StarterObject, "identification" | "charge"> {
  const flags = new Map([...fields].filter(([, { type }]) => type === "bool"));
  return { identification: fieldLike(flags, IDENTIFICATION_FIELD), charge: fieldLike(fields, /^charge$/i) };
}
