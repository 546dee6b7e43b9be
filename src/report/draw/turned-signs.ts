/** Signs that the font lacks, each with the letter that gives it when turned over, and that letter's height. */
export const TURNED: ReadonlyMap<string, { readonly letter: string; readonly height: number }> = new Map([
  ["∓", { letter: "±", height: 0.6 }],
  ["⊥", { letter: "T", height: 0.69 }],
  ["∇", { letter: "Δ", height: 0.69 }],
]);
