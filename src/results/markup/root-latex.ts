import { type Effect, type Markup, parseMarkup } from "./markup.js";
import { GREEK, pairs } from "./symbols.js";

const SIGNS =
  "ℓ #it{l} ħ #hbar µ #mu Υ #Upsilon ± #pm ∓ #mp × #times · #upoint → #rightarrow ← #leftarrow ↔ #leftrightarrow " +
  "↑ #uparrow ↓ #downarrow ≥ #geq ≤ #leq ≠ #neq ≈ #approx ≡ #equiv ∞ #infty ∑ #sum ∏ #prod ∫ #int ∂ #partial " +
  "∇ #nabla ⊥ #perp ∩ #cap ° #circ • #bullet √ #surd − #minus ‹ #LT › #GT ⟨ #LT ⟩ #GT ∆ #Delta \\ #backslash " +
  "» >> « << ′ ' ’ ' – - — - … ... † +";

/** Where a letter has two names, the first is the one that ROOT draws in that shape. */
const COMMANDS: ReadonlyMap<string, string> = new Map([
  ...pairs(GREEK)
    .map(([name, letter]): [string, string] => [letter, `#${name}`])
    .reverse(),
  ...pairs(SIGNS),
  ["\u00a0", " "],
]);

/** By combining mark. */
const ACCENTS: ReadonlyMap<string, string> = new Map(
  pairs("\u0300 grave \u0301 acute \u0302 hat \u0303 tilde \u0304 bar \u0305 bar \u0307 dot \u0308 ddot \u030c check"),
);

const OPENERS: Record<Exclude<Effect, "upright">, string> = {
  sub: "_",
  sup: "^",
  bold: "#bf",
  italic: "#it",
  overline: "#bar",
  tilde: "#tilde",
  hat: "#hat",
  vec: "#vec",
  slash: "#slash",
  sqrt: "#sqrt",
};

/**
 * A label as ROOT's TLatex draws it. ROOT reads no UTF-8, and hands a label with a backslash to another typesetter,
 * which does not know `#`. A label with neither stays as typed, so all of ROOT's own markup passes.
 */
export function rootLatex(label: string): string {
  return /[\\$]|[^\x20-\x7e]/.test(label) ? written(parseMarkup(label)) : label;
}

function written(parts: readonly Markup[]): string {
  return parts
    .map((part) => {
      if (typeof part === "string") return spelled(part);
      return part.effect === "upright" ? written(part.body) : `${OPENERS[part.effect]}{${written(part.body)}}`;
    })
    .join("");
}

function spelled(text: string): string {
  return text
    .replace(/[⁰¹²³⁴-⁹⁺⁻]+/g, (raised) => `^{${raised.normalize("NFKC")}}`)
    .replace(/[₀-₉]+/g, (lowered) => `_{${lowered.normalize("NFKC")}}`)
    .replace(/\P{M}\p{M}*/gu, (letter) => COMMANDS.get(letter) ?? accented(letter));
}

/** A letter that ROOT cannot draw is kept, for the programs that can. */
function accented(letter: string): string {
  const [base, ...marks] = letter.normalize("NFD");
  const plain = COMMANDS.get(base) ?? base;
  if (!/^[\x20-\x7e]+$/.test(plain) || !marks.every((mark) => ACCENTS.has(mark))) return letter;
  return marks.reduce((inner, mark) => `#${ACCENTS.get(mark)}{${inner}}`, plain);
}
