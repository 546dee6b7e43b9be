// biome-ignore-all format: the tables are easier to scan in rows
/** Letters by their width, in hundredths of the font size. Arimo, Arial and Liberation Sans share these widths. */
const REGULAR = byLetter({
  19: "'′", 22: "ijlι", 26: "|", 27: "∫", 28: " !,./:;I[\\]ftΙ", 32: "ℓ", 33: "()-`r{}·‹›²³", 35: "\"•", 39: "*",
  40: "τ°", 44: "ζ", 45: "εξ", 47: "^", 48: "ς", 49: "∂", 50: "Jcksvxyzγκλν↑↓", 52: "χ", 55: "Γυ±√≥≤≠≈ϑ",
  56: "#$0123456789?L_abdeghnopquδηθο«»–ħϕ†", 57: "ρ", 58: "+<=>~αβμ×≡−µ", 61: "FTZΖΤ", 62: "Σσ", 65: "Ξφ",
  67: "&ABEKPSVXYΑΒΔΕΚΛΡΥΧ", 69: "π", 71: "ψ∑∞", 72: "CDHNRUwΗΝΠ∩", 75: "Ω", 77: "ϒ", 78: "GOQΘΟω", 80: "Φ", 82: "∏",
  83: "MmΜ", 84: "Ψ", 89: "%", 94: "W", 100: "→←↔—…", 102: "@",
});

const BOLD = byLetter({
  24: "'′", 27: "∫", 28: " ,./I\\ijl|Ιι", 33: "!()-:;[]`ft·‹›²³", 35: "•", 39: "*r{}", 40: "°", 45: "ξτ", 46: "ζ",
  47: "\"ε", 49: "ℓ∂", 50: "z↑↓", 52: "ς", 54: "θ", 55: "±√≥≤≠≈", 56: "#$0123456789J_aceksvxyγκλν«»–†",
  58: "+<=>^~υχ×≡−ϑ", 60: "ΓΣµ", 61: "?FLTZbdghnopquΖΤαβδημοħ", 62: "ρ", 64: "Ξ", 67: "EPSVXYΕΛΡΥΧ", 68: "σ",
  71: "∑∞", 72: "&ABCDHKNRUΑΒΔΗΚΝΠφ∩", 75: "ψϕ", 77: "πϒ", 78: "GOQwΘΟ", 80: "Ω", 81: "Ψ", 82: "Φ∏", 83: "MΜ",
  84: "ω", 89: "%m", 94: "W", 98: "@", 100: "→←↔—…",
});

const FIRST_FULL_WIDTH = "\u2e80";

function byLetter(table: Record<number, string>): Map<string, number> {
  return new Map(Object.entries(table).flatMap(([width, letters]) => [...letters].map((l) => [l, Number(width) / 100])));
}

/** For a font of size 1. An accented letter is as wide as its base, and other scripts are estimated. */
export function textWidth(text: string, bold: boolean): number {
  const widths = bold ? BOLD : REGULAR;
  let total = 0;
  for (const letter of text) {
    total += widths.get(letter) ?? widths.get(letter.normalize("NFD")[0]) ?? (letter < FIRST_FULL_WIDTH ? 0.62 : 1);
  }
  return total;
}
