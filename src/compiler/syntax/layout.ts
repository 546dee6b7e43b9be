import * as t from "../../../grammar/tokens.js";
import { BODIES, belongsIn, hasKeywords, keywordMeant, type Place, placesOf } from "./places.js";
import { isA, startsLine, type Token } from "./tokenize.js";

const k = t.keyword;

export interface Statement {
  /** Up to the body. There is at least one. */
  readonly tokens: readonly Token[];
  readonly place: Place;
  readonly body?: Body;
}

export interface Body {
  /** Absent where the body was only indented. */
  readonly open?: Token;
  readonly close?: Token;
  readonly statements: readonly Statement[];
}

const WANTS_MORE = [t.Infix, t.Prefix, t.Comma, t.Colon, t.Dot, t.At, k.is, k.if, k.then, k.else, k.for];
const CONTINUES_LINE = new Set(["and", "or", "&&", "||", "then", "else"]);
/** Words that follow an expression in some statement, and start none. */
const CLAUSES = [k.from, k.to, k.bins, k.over, k.after, k.without, k.through, k.named, k.ascending, k.descending];

/** Splits tokens into statements and their bodies. It reports nothing, and finds what was meant despite missing braces. */
export function layOut(tokens: readonly Token[]): Statement[] {
  return new Layout(tokens).statements(["top"], () => false);
}

function fitsOnlyInside({ image }: Token, [place, outer]: readonly Place[]): boolean {
  const fits = keywordMeant(image, place) !== undefined || (place === "object" && image === "take");
  return fits && !keywordMeant(image, outer);
}

class Layout {
  private position = 0;
  private unclosedBraces: number;

  constructor(private readonly tokens: readonly Token[]) {
    const count = (image: string): number => tokens.filter((token) => token.image === image).length;
    this.unclosedBraces = count("{") - count("}");
  }

  private peek(ahead: number = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  /** `places` runs from the innermost to the top. */
  statements(places: readonly Place[], endsAt: (next: Token) => boolean): Statement[] {
    const statements: Statement[] = [];
    for (let next = this.peek(); next && !endsAt(next); next = this.peek()) {
      if (isA(next, t.Semicolon)) this.take();
      else statements.push(this.statement(places));
    }
    return statements;
  }

  private statement(places: readonly Place[]): Statement {
    const [place] = places;
    const first = this.tokens[this.position];
    if (isA(first, t.LBrace)) return { tokens: [first], place, body: this.skipBody() };
    if (isA(first, t.RBrace)) {
      this.unclosedBraces++;
      return { tokens: [this.take()], place };
    }
    const keyword = keywordMeant(first.image, place) ?? first.image;
    const rule = hasKeywords(place) ? BODIES.get(keyword) : undefined;
    // No kind of body lies within its own kind, which bounds the depth whatever the text.
    const inner = rule && !places.includes(rule.place) ? rule : undefined;
    const tokens = this.head(place, inner !== undefined && !belongsIn(keyword, "region"));
    if (isA(this.peek(), t.LBrace)) {
      return { tokens, place, body: inner ? this.bracedBody([inner.place, ...places]) : this.skipBody() };
    }
    return { tokens, place, body: inner && this.indentedBody(tokens, inner.required, [inner.place, ...places]) };
  }

  /** `colonEnds`: a colon at the end of the line is Python's way to open a body, not a label's. */
  private head(place: Place, colonEnds: boolean): Token[] {
    const tokens: Token[] = [];
    const open: Token[] = [];
    do {
      const token = this.take();
      tokens.push(token);
      if (isA(token, t.LParen, t.LBracket, t.LBrace)) open.push(token);
      if (isA(token, t.RParen, t.RBracket, t.RBrace)) open.pop();
    } while (this.goesOn(tokens, open.at(-1), place, colonEnds));
    return tokens;
  }

  private goesOn(tokens: readonly Token[], open: Token | undefined, place: Place, colonEnds: boolean): boolean {
    const next = this.peek();
    const last = tokens[tokens.length - 1];
    if (!next || isA(next, t.Semicolon)) return false;
    if (isA(next, t.RBrace)) return isA(open, t.LBrace);
    if (isA(next, t.LBrace)) return isA(last, k.in, t.LParen) || (tokens.length === 1 && isA(last, k.import));
    if (!startsLine(next, last) || CONTINUES_LINE.has(next.image)) return true;
    if (this.seesStatement() || (colonEnds && isA(last, t.Colon))) return false;
    if (open || isA(last, ...WANTS_MORE) || last.image === "\\") return true;
    const sourcesFollow =
      isA(tokens[0], k.object, k.hypothesis) && isA(last, k.from) && !isA(tokens.at(-2), k.from, k.in);
    return sourcesFollow || (hasKeywords(place) && isA(next, ...CLAUSES));
  }

  /** A keyword, then a name or a literal, is never part of an expression: the line before was left unfinished. */
  private seesStatement(): boolean {
    const [first, second] = [this.peek(), this.peek(1)];
    if (!first || !second || startsLine(second, first) || placesOf(first.image).length === 0) return false;
    if (isA(first, k.import) && isA(second, t.LBrace)) return true;
    return isA(second, t.Name, t.Text, t.Numeral) && !isA(second, ...CLAUSES);
  }

  private belongsOutside(next: Token, [place, ...outer]: readonly Place[]): boolean {
    if (belongsIn(next.image, place) || !outer.some((around) => belongsIn(next.image, around))) return false;
    return hasKeywords(place) || this.seesStatement();
  }

  /** Of a file's spare `}`, the one that the body goes on after. */
  private closesEarly(places: readonly Place[]): boolean {
    const after = this.peek(1);
    return this.unclosedBraces < 0 && after !== undefined && fitsOnlyInside(after, places);
  }

  private bracedBody(places: readonly Place[]): Body {
    const open = this.take();
    const statements = this.statements(places, (next) =>
      isA(next, t.RBrace) ? !this.closesEarly(places) : this.unclosedBraces > 0 && this.belongsOutside(next, places),
    );
    if (isA(this.peek(), t.RBrace)) return { open, statements, close: this.take() };
    this.unclosedBraces--;
    return { open, statements };
  }

  /** Braces that belong to nothing we know. */
  private skipBody(): Body {
    const open = this.take();
    for (let depth = 1; this.peek(); ) {
      const token = this.take();
      if (isA(token, t.LBrace)) depth++;
      if (isA(token, t.RBrace) && --depth === 0) return { open, statements: [], close: token };
    }
    return { open, statements: [] };
  }

  private indentedBody(head: readonly Token[], required: boolean, places: readonly Place[]): Body | undefined {
    const isIndented = ({ startColumn = 0, image }: Token): boolean =>
      startColumn > (head[0].startColumn ?? 0) && (hasKeywords(places[0]) || placesOf(image).length === 0);
    const expected = required || isA(head.at(-1), t.Colon);
    const isInside = (next: Token): boolean =>
      !isA(next, t.RBrace) && (fitsOnlyInside(next, places) || isIndented(next));
    const first = this.peek();
    const lacksOpener = this.unclosedBraces < 0;
    if (!first || !(expected || lacksOpener ? isInside(first) : fitsOnlyInside(first, places))) return undefined;
    const statements = this.statements(places, (next) => !isInside(next));
    if (!lacksOpener || !isA(this.peek(), t.RBrace)) return { statements };
    this.unclosedBraces++;
    return { statements, close: this.take() };
  }
}
