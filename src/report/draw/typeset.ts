import { type Effect, type Markup, parseMarkup } from "../../results/markup/markup.js";
import { type Line, type Run, rounded, segment } from "./scene.js";
import { textWidth } from "./text-width.js";
import { TURNED } from "./turned-signs.js";

type Style = Pick<Run, "y" | "size" | "bold" | "italic">;

const SCRIPT_SIZE = 0.7;
/** How far a label shrinks before it is cut short. */
const SMALLEST = 0.68;
const TURNED_SIGN = new RegExp(`([${[...TURNED.keys()].join("")}])`);

/** One line of markup, shrunk and then cut short if it would be wider than `room`. */
export function typeset(source: string, size: number, room = Number.POSITIVE_INFINITY): Line {
  const parts = parseMarkup(source);
  const natural = setLine(parts, size);
  if (natural.width <= room) return natural;
  const fitting = (size * room) / natural.width;
  if (fitting >= size * SMALLEST) return setLine(parts, fitting);
  const small = size * SMALLEST;
  const cut = setLine(parts, small, room - small);
  const ellipsis = { text: "…", x: cut.width, y: 0, size: small, bold: false, italic: false, turned: false };
  return { ...cut, runs: [...cut.runs, ellipsis], width: cut.width + small };
}

/** Breaks at spaces outside braces and `$…$`. What is left at the last line is fitted there. */
export function typesetLines(source: string, size: number, room: number, most: number): Line[] {
  const lines: string[] = [];
  for (const word of wordsOf(source)) {
    const last = lines.length - 1;
    const joined = `${lines[last]} ${word}`;
    if (last >= 0 && (lines.length === most || typeset(joined, size).width <= room)) lines[last] = joined;
    else lines.push(word);
  }
  return lines.map((line) => typeset(line, size, room));
}

function wordsOf(source: string): string[] {
  const words = [""];
  let depth = 0;
  let inMath = false;
  for (const [token] of source.matchAll(/\\.|./gsu)) {
    if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (token === "$") inMath = !inMath;
    if (token === " " && depth <= 0 && !inMath) words.push("");
    else words[words.length - 1] += token;
  }
  return words.filter((word) => word !== "");
}

function setLine(parts: readonly Markup[], size: number, limit = Number.POSITIVE_INFINITY): Line {
  const setter = new LineSetter(limit);
  setter.sequence(parts, { y: 0, size, bold: false, italic: false });
  return { runs: setter.runs, strokes: setter.strokes, width: setter.x, size };
}

function isScript(part: Markup | undefined): part is Exclude<Markup, string> {
  return typeof part === "object" && (part.effect === "sub" || part.effect === "sup");
}

class LineSetter {
  readonly runs: Run[] = [];
  strokes = "";
  x = 0;
  private full = false;

  constructor(private readonly limit: number) {}

  sequence(parts: readonly Markup[], style: Style): void {
    let previousStart = this.x;
    parts.forEach((part, index) => {
      if (this.full) return;
      const previous = parts[index - 1];
      const end = this.x;
      // A subscript and a superscript stand one above the other.
      if (isScript(part) && isScript(previous) && previous.effect !== part.effect) this.x = previousStart;
      previousStart = this.x;
      if (typeof part === "string") for (const piece of part.split(TURNED_SIGN)) this.letters(piece, style);
      else this.apply(part.effect, part.body, style);
      this.x = Math.max(this.x, end);
    });
  }

  private letters(given: string, style: Style): void {
    const turned = TURNED.get(given);
    const signed = style.y < 0 ? given.replaceAll("-", "−") : given;
    const text = this.fitting(turned?.letter ?? signed, style);
    const width = textWidth(text, style.bold) * style.size;
    if (turned)
      this.runs.push({ ...style, text, x: this.x + width, y: style.y - turned.height * style.size, turned: true });
    else if (text.trim() !== "") this.runs.push({ ...style, text, x: this.x, turned: false });
    this.x += width;
  }

  private fitting(text: string, { size, bold }: Style): string {
    let kept = "";
    let end = this.x;
    for (const letter of text) {
      end += textWidth(letter, bold) * size;
      this.full ||= end > this.limit;
      if (this.full) break;
      kept += letter;
    }
    return kept;
  }

  private apply(effect: Effect, body: readonly Markup[], style: Style): void {
    const start = this.x;
    const firstRun = this.runs.length;
    if (effect === "sqrt") this.x += 0.55 * style.size;
    this.sequence(body, restyled(style, effect));
    const isTall = this.runs.slice(firstRun).some((run) => /[^acegmnopqrsuvwxyzαγεημνπρστυχω]/.test(run.text));
    this.strokes += ornament(effect, start, this.x, style, isTall);
  }
}

function restyled(style: Style, effect: Effect): Style {
  switch (effect) {
    case "sub":
      return { ...style, y: style.y + 0.24 * style.size, size: SCRIPT_SIZE * style.size };
    case "sup":
      return { ...style, y: style.y - 0.4 * style.size, size: SCRIPT_SIZE * style.size };
    case "bold":
      return { ...style, bold: true };
    case "italic":
      return { ...style, italic: true };
    case "upright":
      return { ...style, italic: false };
    default:
      return style;
  }
}

function ornament(effect: Effect, start: number, end: number, { y, size }: Style, isTall: boolean): string {
  const top = y - (isTall ? 0.84 : 0.68) * size;
  const [left, middle, right] = [start + 0.03 * size, (start + end) / 2, end];
  const at = (x: number, drop: number): string => `${rounded(x)} ${rounded(top + drop * size)}`;
  const unit = 0.17 * size;
  switch (effect) {
    case "overline":
      return segment(left, top, right, top);
    case "hat":
      return `M${at(middle - unit, 0.04)}L${at(middle, -0.1)}L${at(middle + unit, 0.04)}`;
    case "tilde":
      return `M${at(middle - 1.3 * unit, 0.02)}C${at(middle - unit / 2, -0.2)} ${at(middle + unit / 2, 0.16)} ${at(middle + 1.3 * unit, -0.06)}`;
    case "vec":
      return `M${at(left, -0.03)}L${at(right, -0.03)}M${at(right - unit, -0.13)}L${at(right, -0.03)}L${at(right - unit, 0.07)}`;
    case "slash":
      return segment(left, y + 0.1 * size, right, top);
    case "sqrt":
      return `M${rounded(left)} ${rounded(y - 0.35 * size)}L${rounded(left + unit)} ${rounded(y + 0.05 * size)}L${at(start + 0.5 * size, -0.04)}H${rounded(right)}`;
    default:
      return "";
  }
}
