import type { Filled } from "./contenders/outcome.js";

/**
 * Throws unless each of `theirs` has the fills of our histogram of that name, and its bins too where it has any.
 * `tolerance` is the share of the fills by which they may differ.
 */
export function checkAgreement(
  what: string,
  ours: Record<string, Filled>,
  theirs: Record<string, Filled> = {},
  tolerance = 0,
): void {
  if (Object.keys(theirs).length === 0) throw new Error(`${what}: there is no histogram to compare`);
  for (const [name, other] of Object.entries(theirs)) {
    // The key of a plot in a region starts with the region's name.
    const own = ours[name] ?? Object.entries(ours).find(([key]) => key.endsWith(`/${name}`))?.[1];
    const difference = own ? differenceOf(own, other, Math.ceil(tolerance * own.fills)) : "selgen has no such plot";
    if (difference) throw new Error(`${what} disagree on ${name}: ${difference}`);
  }
}

function differenceOf(own: Filled, other: Filled, allowed: number): string | undefined {
  const differs = (a: number, b: number): boolean => !(Math.abs(a - b) <= allowed);
  if (differs(own.fills, other.fills)) return `${own.fills} fills against ${other.fills}`;
  if (!other.bins) return undefined;
  const { bins = [] } = own;
  if (bins.length !== other.bins.length) return `${bins.length} bins against ${other.bins.length}`;
  const bin = other.bins.findIndex((value, index) => differs(bins[index], value));
  return bin < 0 ? undefined : `${bins[bin]} against ${other.bins[bin]} in bin ${bin}`;
}
