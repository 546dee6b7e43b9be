import { distance } from "fastest-levenshtein";
import type { Keyword } from "../../../grammar/tokens.js";

/** Where a statement stands: at the top of the file, or in one kind of braces. */
export type Place = "top" | "object" | "region" | "fit" | "vary" | "settings" | "save";

const PLOTS = ["plot", "profile", "efficiency"] as const;

/** The words that start a statement in each place. In the last three, statements start with the user's names. */
// biome-ignore format: a table
export const KEYWORDS_IN = {
  top: [
    "object", "hypothesis", "region", "define", "param", "function", "weight", ...PLOTS, "analysis", "input", "include",
    "import", "produce", "default", "order", "luminosity", "deduplicate", "dataset", "correction", "vary",
  ],
  object: ["cut", "define", "sort", "minimize", "maximize", "fit"],
  region: ["cut", "require", "define", "weight", ...PLOTS, "save", "blind"],
  fit: ["measure", "mass"],
  vary: [],
  settings: [],
  save: [],
} as const satisfies Record<Place, readonly Keyword[]>;

export type StatementKeyword = (typeof KEYWORDS_IN)[Place][number];

const PLACES = Object.keys(KEYWORDS_IN) as Place[];

/** What the braces of a statement hold, and whether it must have them. */
interface BodyRule {
  readonly place: Place;
  readonly required: boolean;
}

export const BODIES: ReadonlyMap<string, BodyRule> = new Map<string, BodyRule>([
  ["object", { place: "object", required: false }],
  ["hypothesis", { place: "object", required: false }],
  ["region", { place: "region", required: true }],
  ["fit", { place: "fit", required: true }],
  ["vary", { place: "vary", required: true }],
  ["dataset", { place: "settings", required: true }],
  ["save", { place: "save", required: true }],
  ...PLOTS.map((word) => [word, { place: "settings", required: false }] as const),
]);

/** What ADL, RDataFrame, Python and British spelling call our statements. */
// biome-ignore format: a table
const SYNONYMS: ReadonlyMap<string, StatementKeyword> = new Map(Object.entries({
  select: "cut", cmd: "cut", filter: "cut", where: "cut", reject: "cut", veto: "cut",
  histo: "plot", hist: "plot", histogram: "plot", histo1d: "plot",
  obj: "object", algo: "region", def: "define", let: "define", var: "define", const: "define", auto: "define",
  parameter: "param", lumi: "luminosity", sample: "dataset", minimise: "minimize", maximise: "maximize",
} as const));

export function hasKeywords(place: Place): boolean {
  return KEYWORDS_IN[place].length > 0;
}

export function belongsIn(word: string, place: Place): word is StatementKeyword {
  return (KEYWORDS_IN[place] as readonly string[]).includes(word);
}

export function placesOf(word: string): Place[] {
  return PLACES.filter((place) => belongsIn(word, place));
}

/** The keyword that a statement's first word is, or was probably meant to be. */
export function keywordMeant(word: string, place: Place): StatementKeyword | undefined {
  if (belongsIn(word, place)) return word;
  if (placesOf(word).length > 0) return undefined;
  const synonym = SYNONYMS.get(word.toLowerCase());
  return synonym && belongsIn(synonym, place) ? synonym : nearestWord(word, KEYWORDS_IN[place]);
}

export function nearestWord<W extends string>(word: string, candidates: readonly W[]): W | undefined {
  const lower = word.toLowerCase();
  const letters = (text: string): string => [...text].sort().join("");
  const isNear = (candidate: string): boolean =>
    distance(lower, candidate) <= (candidate.length > 5 ? 2 : 1) || letters(lower) === letters(candidate);
  return candidates
    .filter(({ length }) => Math.abs(length - word.length) <= 2)
    .filter(isNear)
    .sort((a, b) => distance(lower, a) - distance(lower, b))[0];
}

/** The words that start a line in the braces of a dataset, and of a plot. */
export const DATASET_SETTINGS = ["files", "data", "signal", "xsec", "sumw", "lumimask", "group", "color", "tree"];
export const STYLE_SETTINGS = ["log", "logx", "fold", "normalize", "xlabel", "ylabel", "ymin", "ymax"];
