import { distance } from "fastest-levenshtein";
import type { Extras } from "../diagnostics/diagnostic.js";
import type { Span } from "../syntax/ast.js";
import { spelling } from "../syntax/tokenize.js";

/** The candidate that `name` most likely is a slip for. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const lower = name.toLowerCase();
  const letters = (text: string): string => [...text].sort().join("");
  let best: string | undefined;
  let least = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 0.5;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > 3) continue;
    const other = candidate.toLowerCase();
    const edits = distance(lower, other);
    const swapped = edits === 2 && letters(lower) === letters(other);
    const score = (swapped ? 1 : edits) + (candidate[0] === name[0] ? 0 : 0.25);
    if (score < least && (name.length > 2 || edits === 0)) [best, least] = [candidate, score];
  }
  return best;
}

export function replacing(span: Span, name: string | undefined): Extras {
  return name === undefined ? {} : { fix: { span, replacement: spelling(name) } };
}

const SIZE = "Write count(collection).";
const SUM = "Write sum(jet.pt), or sum(j.pt for j in jet if …).";
const MASS = "The field is mass: muon[0].mass, or (a + b).mass for a pair.";
const ABS = "Write abs(x).";
const FIELD = "Fields follow a dot: muon[0].pt, or just pt in an object's body.";

/** What other tools call things, in lower case. */
const HABITS: ReadonlyMap<string, string> = new Map([
  ...["size", "len", "length", "num", "numof", "n", "counts"].map((name) => [name, SIZE] as const),
  ...["m", "invariantmass", "invmass", "mass"].map((name) => [name, MASS] as const),
  ...["pt", "eta", "phi", "q"].map((name) => [name, FIELD] as const),
  ...["np", "numpy", "ak", "awkward", "math", "tmath", "std", "root"].map(
    (name) => [name, "Functions need no prefix: abs(x), sqrt(x), sum(list), count(collection)."] as const,
  ),
  ...["events", "ev", "df"].map((name) => [name, "Branches and collections need no prefix: Jet.pt, MET.pt."] as const),
  ...["dr", "delta_r", "deltar"].map((name) => [name, "Write deltaR(a, b)."] as const),
  ...["dphi", "delta_phi", "deltaphi"].map((name) => [name, "Write deltaPhi(a, b)."] as const),
  ...["none", "null", "nullptr", "nan"].map(
    (name) => [name, "Test for a missing value with exists(x), or replace it with x ?? 0."] as const,
  ),
  ...["argmin", "argmax"].map((name) => [name, "minby(j.pt for j in jet) and maxby(…) give the item itself."] as const),
  ...["where", "ifelse"].map((name) => [name, "Write if condition then a else b."] as const),
  ...["concatenate", "concat"].map((name) => [name, "Write union(a, b)."] as const),
  ...["combinations", "comb", "cartesian"].map((name) => [name, "Write object pair from (a, b) in muon."] as const),
  ...["sorted", "argsort", "sort"].map((name) => [name, "Put `sort pt descending` in an object."] as const),
  ...["int", "trunc"].map(
    (name) => [name, "Write floor(x) or round(x). A condition counts as 0 or 1 as it is."] as const,
  ),
  ...["boost", "boostcm_of"].map((name) => [name, "restFrame(x, frame) is x as seen from the frame at rest."] as const),
  ...["test_bit", "testbit"].map((name) => [name, "Write bit(x, n)."] as const),
  ["sum", "Write sum(collection) for the four-vector, or sum(jet.pt)."],
  [
    "charge",
    "Charge is a field of particles and candidates. For a sum, write a.charge + b.charge, or sum(muon.charge).",
  ],
  ["product", "Write prod(list)."],
  ["nearest", "Write closest(x, collection)."],
  ["metric_table", "Loop over the others: all(deltaR(this, m) > 0.4 for m in muon)."],
  ["take", "Write jet[0:2] for the first two, or [Jet[i] for i in indices]."],
  ["daughter", "Members have names: in object z from (a, b) in muon, write a.pt."],
  ["theta", "The polar angle is atan2(pt, pz)."],
  ["et", "The transverse energy is energy * pt / p."],
  ["fabs", ABS],
  ["absolute", ABS],
  ["abseta", "Write abs(eta)."],
  ["fht", SUM],
  ["ht", SUM],
  ["deta", "Write deltaEta(a, b)."],
  ["ln", "Write log(x)."],
  ["power", "Write x^2, or pow(x, y)."],
  ["at", "Write jet[0]."],
  ["e", "The energy of a four-vector is its field energy."],
  ["true", "Write true, in lower case."],
  ["false", "Write false, in lower case."],
  ["self", "The item at hand is this."],
  ["m_pi", "Write pi."],
]);

export function habitOf(name: string): string | undefined {
  return HABITS.get(name.toLowerCase());
}
