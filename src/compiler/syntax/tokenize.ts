import { type IToken, type TokenType, tokenMatcher } from "chevrotain";
import * as t from "../../../grammar/tokens.js";
import type { SourceFile, Span, Word } from "./ast.js";
import type { Reporter } from "./reporter.js";

export type Token = IToken;

export interface Tokens {
  readonly code: readonly Token[];
  readonly comments: readonly Token[];
}

/** Signs of other languages and of typeset text, and how they are written here. */
// biome-ignore format: a table
const SPELLINGS: ReadonlyMap<string, string> = new Map(Object.entries({
  "===": "==", "!==": "!=", "=/=": "!=", "~=": "!=", "<>": "!=", "≠": "!=",
  "=>": ">=", "≥": ">=", "⩾": ">=", "=<": "<=", "≤": "<=", "⩽": "<=",
  "->": ".", "~": "!", "¬": "!", "∧": "&&", "∨": "||",
  "−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "÷": "/",
}));

export function isA(token: Token | undefined, ...types: TokenType[]): boolean {
  return token !== undefined && types.some((type) => tokenMatcher(token, type));
}

export function endOf(token: Token): number {
  return (token.endOffset ?? token.startOffset) + 1;
}

export function startsLine(token: Token, previous: Token | undefined): boolean {
  return token.startLine !== previous?.endLine;
}

/** The token at the same place, read as if `image` had been written there. */
export function respelt(token: Token, image: string): Token {
  const type = t.keywordTypes.get(image) ?? t.lexer.tokenize(image).tokens[0].tokenType;
  return { ...retyped(token, type), image };
}

function retyped(token: Token, tokenType: TokenType): Token {
  return { ...token, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0 };
}

/** Without quotes, backticks or escapes. */
export function textOfToken(token: Token): string {
  if (isA(token, t.Text)) return token.image.slice(1, -1).replaceAll('\\"', '"');
  return isA(token, t.QuotedName) ? token.image.slice(1, -1) : token.image;
}

export function spanOfTokens(file: SourceFile, first: Token, last: Token = first): Span {
  return { file, start: first.startOffset, end: endOf(last) };
}

export function wordOf(file: SourceFile, token: Token): Word {
  return { text: textOfToken(token), span: spanOfTokens(file, token) };
}

/** Never fails: what is not part of the language stays as a token for `repairTokens` or the parser to report. */
export function tokenize(text: string): Tokens {
  const code: Token[] = [];
  const comments: Token[] = [];
  for (const token of t.lexer.tokenize(text).tokens) {
    if (isA(token, t.Comment)) comments.push(token);
    else code.push(token.tokenType === t.Identifier ? classifyWord(token, code.at(-1)) : token);
  }
  return { code, comments };
}

function classifyWord(token: Token, previous: Token | undefined): Token {
  token.image = token.image.replace(/\p{Cf}/gu, "");
  const isField = isA(previous, t.Dot) && !startsLine(token, previous);
  const type = isField ? undefined : t.keywordTypes.get(token.image);
  return type ? retyped(token, type) : token;
}

/** Reports foreign comments, signs and quotes, and puts what was meant in their place so that parsing goes on. */
export function repairTokens(tokens: readonly Token[], reporter: Reporter): Token[] {
  return tokens.flatMap((token, index) => {
    if (!isA(token, t.ForeignComment, t.ForeignText, t.ForeignSign)) return token;
    const span = reporter.span(token);
    const written = token.image;
    if (isA(token, t.ForeignComment)) {
      const next = tokens[index + 1];
      const endsLine = next === undefined || startsLine(next, token);
      const replacement = written.replace(/^\/\/+|^\/\*+|\s*\*+\/$/g, "").replace(/^(?:\s*\*)?/gm, "#");
      reporter.report("foreign-comment", span, { opener: written.slice(0, 2) }, endsLine ? replacement : undefined);
      return [];
    }
    if (isA(token, t.ForeignText)) {
      const meant = `"${written.slice(1, -1).replaceAll('"', '\\"')}"`;
      reporter.report("foreign-quotes", span, { meant }, meant);
      return [{ ...retyped(token, t.Text), image: meant }];
    }
    const meant = SPELLINGS.get(written);
    // `TMath::Abs(x)` and `j => j.pt` have no sign to stand in for them; the parser stops there and explains.
    if (meant === undefined || (written === "=>" && isLambda(tokens, index))) return [token];
    const replacement = meant === "!" ? "not " : meant;
    reporter.report("foreign-sign", span, { written, meant: replacement.trim() }, replacement);
    return [respelt(token, meant)];
  });
}

function isLambda(tokens: readonly Token[], arrow: number): boolean {
  return isA(tokens[arrow + 1], t.Name) && tokens[arrow - 1]?.image === tokens[arrow + 1].image;
}

/** A name as it must be written: in backticks, unless it is a plain word that is not reserved. */
export function spelling(name: string): string {
  const [first] = tokenize(name).code;
  return isA(first, t.Name) && first.image === name ? name : `\`${name}\``;
}
