import { gammaTail } from "./special-functions.js";

/** The probability of a χ² at least this large. As in ROOT's `TMath::Prob`, it is 0 for χ² < 0 and for ndf ≤ 0. */
export function chi2prob(chi2: number, ndf: number): number {
  if (Number.isNaN(chi2) || Number.isNaN(ndf)) return Number.NaN;
  return ndf <= 0 || chi2 < 0 ? 0 : gammaTail(ndf / 2, chi2 / 2);
}
