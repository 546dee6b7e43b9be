import type { RowOutline } from "../../runtime/outline.js";
import { type Cut, type Spanned, textOf } from "../syntax/ast.js";
import type { Context } from "./context.js";

const LONGEST_LABEL = 40;

const WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ">=": "ge",
    "<=": "le",
    "==": "eq",
    "!=": "ne",
    ">": "gt",
    "<": "lt",
    "=": "eq",
    "&&": "and",
    "||": "or",
    "!": "not",
    "-": "minus",
  }),
);

/** The source text on one line, without comments. */
export function plainText(syntax: Spanned): string {
  return textOf(syntax)
    .replace(/("(?:\\"|[^"])*"|`[^`]*`)|#.*/g, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

/** `abs(eta) < 2.4` becomes `abs_eta_lt_2p4`. */
function labelFor(text: string): string {
  const tokens = text.match(/\d+\.\d+|[\p{L}\p{N}_]+|[<>=!]=|&&|\|\||[<>=!-]/gu) ?? [];
  let label = "";
  for (const token of tokens) {
    const word = WORDS.get(token) ?? token.replace(".", "p");
    if (label !== "" && label.length + word.length >= LONGEST_LABEL) break;
    label += label === "" ? word : `_${word}`;
  }
  return (/^[\p{L}_]/u.test(label) ? label : `cut_${label}`).slice(0, LONGEST_LABEL).replace(/_$/, "");
}

/** The labels of an object's cuts, or of a region's rows. Generated ones avoid every written one, later ones too. */
export class Labels {
  private readonly taken: Set<string>;

  constructor(context: Context, cuts: readonly Cut[], inherited: readonly string[] = []) {
    const written = context.distinct(
      "label",
      cuts.flatMap(({ label }) => label ?? []),
      (label) => label,
    );
    for (const label of written) if (inherited.includes(label.text)) context.reportRepeat("row", label, undefined);
    this.taken = new Set([...inherited, ...written.map(({ text }) => text)]);
  }

  unique(wanted: string): string {
    let label = wanted;
    for (let copy = 2; this.taken.has(label); copy++) label = `${wanted}_${copy}`;
    this.taken.add(label);
    return label;
  }

  of({ label, title, condition }: Cut): RowOutline {
    const text = plainText(condition);
    return { label: label?.text ?? this.unique(labelFor(text)), title: title?.text ?? text };
  }
}
