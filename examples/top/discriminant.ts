const cauchy = (value: number, peak: number, width: number): number => -Math.log1p(((value - peak) / width) ** 2);

/** The log of the odds that a jet with this tag comes from a b quark. */
const bOdds = (tag: number): number => Math.log((tag + 0.03) / (1.03 - tag));

/**
 * A log-likelihood that a jet assignment is the right one. A trained model goes here: any function of numbers
 * with this name replaces the library's.
 */
export function topDiscriminant(
  massW: number,
  massHad: number,
  massLep: number,
  tagLep: number,
  tagHad: number,
  tagQ1: number,
  tagQ2: number,
): number {
  // The difference is sharper than the top mass, because the W's mismeasurement cancels in it.
  const masses = cauchy(massW, 81, 9) + cauchy(massHad - massW, 92, 11) + cauchy(massLep, 172, 18);
  return 2 * masses + (bOdds(tagLep) + bOdds(tagHad) - bOdds(tagQ1) - bOdds(tagQ2)) / 2;
}
