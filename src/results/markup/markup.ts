import { SYMBOLS } from "./symbols.js";

export type Effect =
  "sub" | "sup" | "bold" | "italic" | "upright" | "overline" | "tilde" | "hat" | "vec" | "slash" | "sqrt";

export type Markup = string | { readonly effect: Effect; readonly body: readonly Markup[] };

const EFFECTS: ReadonlyMap<string, Effect> = new Map(
  Object.entries({
    bold: "bf mathbf textbf boldsymbol",
    italic: "it mathit textit emph mathcal",
    upright: "rm mathrm textrm text mathsf mbox operatorname",
    overline: "bar overline",
    tilde: "tilde widetilde",
    hat: "hat widehat",
    vec: "vec",
    slash: "slash slashed",
    sqrt: "sqrt",
  } satisfies Partial<Record<Effect, string>>).flatMap(([effect, names]) =>
    names.split(" ").map((name): [string, Effect] => [name, effect as Effect]),
  ),
);

/** Longer labels are cut, which also bounds their nesting. */
const LONGEST = 600;
const ESCAPABLE = "#$%&_{}^\\";
const SPACES = ",;: ";

/** Reads ROOT's and LaTeX's markup. What is neither, such as `HLT_IsoMu24` or `#jets`, stays as typed. */
export function parseMarkup(source: string): Markup[] {
  const printable = source
    .slice(0, LONGEST)
    .normalize()
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
  return new MarkupReader(printable).sequence();
}

/** Makes `text` come out of `parseMarkup` as it is: for names and values, which nobody wrote as markup. */
export function literal(text: string): string {
  return text.replace(/[#$_{}^\\]/g, "\\$&");
}

export function plainText(source: string): string {
  const flatten = (parts: readonly Markup[]): string =>
    parts.map((part) => (typeof part === "string" ? part : flatten(part.body))).join("");
  return flatten(parseMarkup(source));
}

class MarkupReader {
  private at = 0;
  private inMath = false;
  /** Where the last command or script ended: a script may follow there without braces. */
  private afterMarkup = -1;

  constructor(private readonly source: string) {}

  sequence(closer?: string): Markup[] {
    const parts: Markup[] = [];
    while (this.at < this.source.length && this.source[this.at] !== closer) {
      for (const part of this.item()) {
        const last = parts.length - 1;
        if (typeof part === "string" && typeof parts[last] === "string") parts[last] += part;
        else parts.push(part);
      }
    }
    return parts;
  }

  private item(): Markup[] {
    const letter = String.fromCodePoint(this.source.codePointAt(this.at) ?? 0);
    if (letter === "{") return this.inMath ? this.group() : ["{", ...this.group(), this.closedGroup() ? "}" : ""];
    this.at += letter.length;
    if (letter === "\\" || letter === "#") return this.command(letter);
    if (letter === "_" || letter === "^") return this.script(letter);
    if (letter === "$" && (this.inMath || /(?<!\\)\$/.test(this.rest()))) {
      this.inMath = !this.inMath;
      return [];
    }
    return [letter === "~" && this.inMath ? " " : letter];
  }

  private rest(): string {
    return this.source.slice(this.at);
  }

  private group(): Markup[] {
    this.at++;
    const body = this.sequence("}");
    this.at++;
    return body;
  }

  private closedGroup(): boolean {
    return this.at <= this.source.length;
  }

  private argument(): Markup[] {
    if (this.source[this.at] === " ") this.at++;
    if (this.at >= this.source.length) return [];
    return this.source[this.at] === "{" ? this.group() : this.item();
  }

  private command(introducer: string): Markup[] {
    const word = /^[A-Za-z]+/.exec(this.rest())?.[0];
    if (word === undefined) return [introducer === "\\" ? this.escaped() : introducer];
    // ROOT needs no space after a symbol (`#DeltaR`), but `#muons` and `#events` are words.
    const name = [word, /^[A-Za-z][a-z]*/.exec(word)?.[0] ?? "", word.slice(0, -1)].find(
      (start) => SYMBOLS.has(start) || (start === word && (EFFECTS.has(word) || word === "frac")),
    );
    if (name === undefined) return [introducer];
    this.at += name.length;
    const parts = this.expand(name);
    this.afterMarkup = this.at;
    return parts;
  }

  private expand(name: string): Markup[] {
    if (name === "frac") return [...bracketed(this.argument()), "/", ...bracketed(this.argument())];
    const effect = EFFECTS.get(name);
    if (effect) return [{ effect, body: this.argument() }];
    if (this.rest().startsWith("{}")) this.at += 2;
    else if (/^(Delta|delta|Sigma|sum)$/.test(name) && /^ (\\|[A-Za-z](?![A-Za-z]))/.test(this.rest())) this.at++;
    return [SYMBOLS.get(name) ?? ""];
  }

  private escaped(): string {
    const next = this.source[this.at];
    if (next === undefined || !`${ESCAPABLE}${SPACES}!`.includes(next)) return "\\";
    this.at++;
    if (next === "!") return "";
    return SPACES.includes(next) ? " " : next;
  }

  private script(sign: string): Markup[] {
    const body = this.scriptBody(sign);
    if (!body) return [sign];
    this.afterMarkup = this.at;
    return [{ effect: sign === "_" ? "sub" : "sup", body }];
  }

  /** Outside `$…$`, a script without braces is taken only where it cannot be part of a name. */
  private scriptBody(sign: string): Markup[] | undefined {
    if (this.inMath || this.source[this.at] === "{") return this.argument();
    const before = this.source.slice(0, this.at - 1);
    const followsSymbol = this.afterMarkup === before.length || /(^|[^\w.])\p{L}$/u.test(before);
    if (followsSymbol && /^[\\#][A-Za-z]/.test(this.rest())) return this.argument();
    const power = sign === "^" ? /^(-?\d+(\.\d+)?|[-+*])/.exec(this.rest()) : null;
    const short = power ?? (followsSymbol ? /^[\p{L}\d](?![\p{L}\d_])/u.exec(this.rest()) : null);
    if (!short) return undefined;
    this.at += short[0].length;
    return [short[0]];
  }
}

function bracketed(parts: Markup[]): Markup[] {
  return parts.some((part) => typeof part === "string" && /[-+ ]/.test(part)) ? ["(", ...parts, ")"] : parts;
}
