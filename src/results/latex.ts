import { oneLine } from "./text-table.js";

function inMath(characters: string, commands: string): [string, string][] {
  const names = commands.split(" ");
  return [...characters].map((character, n) => [character, `\\ensuremath{${names[n]}}`]);
}

/** What TeX would obey or misprint, and the symbols of physics that pdfLaTeX cannot read as UTF-8. */
const REPLACEMENTS = new Map<string, string>([
  ...[..."#$%&_{}"].map((character): [string, string] => [character, `\\${character}`]),
  // After a row's `\\`, a bare `[` or `*` would be its argument. In pairs, the others form ligatures.
  ...[..."[]*`'"].map((character): [string, string] => [character, `{${character}}`]),
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ['"', '\\texttt{"}'],
  ...inMath("<>|−′²³⁺⁻⁰", "< > | - ' ^2 ^3 ^+ ^- ^0"),
  ...inMath("αβγδεζηθικλ", "\\alpha \\beta \\gamma \\delta \\epsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda"),
  ...inMath("μµνξπρστυφϕχψω", "\\mu \\mu \\nu \\xi \\pi \\rho \\sigma \\tau \\upsilon \\phi \\phi \\chi \\psi \\omega"),
  ...inMath("ΓΔΘΛΞΠΣΥΦΨΩℓ", "\\Gamma \\Delta \\Theta \\Lambda \\Xi \\Pi \\Sigma \\Upsilon \\Phi \\Psi \\Omega \\ell"),
  ...inMath("→←≤≥≠≈±∓×·√∞", "\\to \\gets \\leq \\geq \\neq \\approx \\pm \\mp \\times \\cdot \\surd \\infty"),
]);

/** Text that LaTeX prints as it was typed. */
export function escapeLatex(text: string): string {
  return oneLine(text)
    .replace(/./gu, (character) => REPLACEMENTS.get(character) ?? character)
    .replace(/-(?=-)/g, "-{}")
    .replace(/(\p{L})\u0304/gu, "\\={$1}");
}
