import { UserError } from "../../io/errors.js";
import type { VariationOutline } from "../../runtime/outline.js";
import type { Warn } from "./channels.js";

export const TREATMENTS = ["envelope", "hessian", "replicas", "each", "ignore"] as const;
export type Treatment = (typeof TREATMENTS)[number];

export interface Shift {
  readonly up: number[];
  readonly down: number[];
}

export interface Nuisance {
  readonly name: string;
  shift(nominal: readonly number[], binsOf: (variation: string) => number[]): Shift;
}

/** How far up and down one bin moves, given how far each member moves it. */
type Spread = (deviations: readonly number[]) => [up: number, down: number];

const symmetric = (size: number): [number, number] => [size, -size];

const SPREADS: Record<"envelope" | "hessian" | "replicas", Spread> = {
  envelope: (deviations) => [Math.max(0, ...deviations), Math.min(0, ...deviations)],
  hessian: (deviations) => symmetric(Math.hypot(...deviations)),
  replicas: (deviations) => {
    const mean = deviations.reduce((total, deviation) => total + deviation, 0) / deviations.length;
    const degrees = Math.max(1, deviations.length - 1);
    return symmetric(Math.hypot(...deviations.map((deviation) => deviation - mean)) / Math.sqrt(degrees));
  },
};

export function nuisancesOf(
  variations: readonly VariationOutline[],
  treatments: ReadonlyMap<string, Treatment>,
  warn: Warn,
): Nuisance[] {
  const sources = [...new Set(variations.map(({ source }) => source))];
  for (const source of treatments.keys()) {
    if (sources.includes(source)) continue;
    throw new UserError(`--treat: nothing called ${source} is varied. There are: ${sources.join(", ") || "none"}`);
  }
  return sources.flatMap((source) => {
    const members = variations.filter((variation) => variation.source === source);
    const treatment = treatments.get(source);
    if (treatment === undefined) return [defaultNuisance(source, members, warn)];
    if (treatment === "ignore") return [];
    if (treatment === "each") return members.map((member) => mirrored(member.name, member));
    return [spreadOver(source, members, SPREADS[treatment])];
  });
}

function defaultNuisance(source: string, members: readonly VariationOutline[], warn: Warn): Nuisance {
  const [up, down] = ["up", "down"].map((side) => members.find(({ member }) => member.toLowerCase() === side));
  if (up && down && members.length === 2) {
    return { name: source, shift: (_, binsOf) => ({ up: binsOf(up.name), down: binsOf(down.name) }) };
  }
  if (members.length === 1) {
    warn(`${source} has one side only, so ${members[0].name} is mirrored about the nominal for the other`);
    return mirrored(source, members[0]);
  }
  warn(`${source} is not an up and down pair, so the envelope of its ${members.length} members is taken (see --treat)`);
  return spreadOver(source, members, SPREADS.envelope);
}

function mirrored(name: string, variation: VariationOutline): Nuisance {
  return {
    name,
    shift(nominal, binsOf) {
      const varied = binsOf(variation.name);
      const mirror = nominal.map((value, bin) => 2 * value - varied[bin]);
      return variation.member.toLowerCase() === "down" ? { up: mirror, down: varied } : { up: varied, down: mirror };
    },
  };
}

function spreadOver(name: string, members: readonly VariationOutline[], spread: Spread): Nuisance {
  return {
    name,
    shift(nominal, binsOf) {
      const varied = members.map((member) => binsOf(member.name));
      const moves = nominal.map((value, bin) => spread(varied.map((bins) => bins[bin] - value)));
      return {
        up: moves.map(([up], bin) => nominal[bin] + up),
        down: moves.map(([, down], bin) => nominal[bin] + down),
      };
    },
  };
}
