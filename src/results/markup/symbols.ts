export const GREEK =
  "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ " +
  "mu μ nu ν xi ξ omicron ο pi π rho ρ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω " +
  "Alpha Α Beta Β Gamma Γ Delta Δ Epsilon Ε Zeta Ζ Eta Η Theta Θ Iota Ι Kappa Κ Lambda Λ Mu Μ Nu Ν Xi Ξ Omicron Ο " +
  "Pi Π Rho Ρ Sigma Σ Tau Τ Upsilon ϒ Phi Φ Chi Χ Psi Ψ Omega Ω";

const SIGNS =
  "ell ℓ hbar ħ pm ± mp ∓ times × cdot · upoint · to → rightarrow → Rightarrow → leftarrow ← leftrightarrow ↔ " +
  "uparrow ↑ downarrow ↓ geq ≥ ge ≥ leq ≤ le ≤ neq ≠ ne ≠ gt > lt < gg » ll « approx ≈ simeq ≈ sim ~ equiv ≡ " +
  "infty ∞ sum ∑ prod ∏ int ∫ partial ∂ nabla ∇ perp ⊥ parallel || cap ∩ circ ° degree ° prime ′ ast * star * " +
  "dagger † bullet • ldots … dots … langle ‹ rangle › LT ‹ GT › vert | mid | lvert | rvert | minus − plus +";

const WORDS = ["sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "log", "ln", "exp", "min", "max"];

/** Reads a table of words, two at a time. */
export function pairs(table: string): [string, string][] {
  return [...table.matchAll(/(\S+) (\S+)/g)].map(([, first, second]) => [first, second]);
}

/** What `#name` and `\name` stand for. */
export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...pairs(`${GREEK} ${SIGNS}`),
  ...WORDS.map((word): [string, string] => [word, word]),
  ["quad", "  "],
  ["left", ""],
  ["right", ""],
]);
