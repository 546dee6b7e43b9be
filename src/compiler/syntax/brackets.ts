import * as t from "../../../grammar/tokens.js";
import { diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Statement } from "./layout.js";
import { BODIES, hasKeywords } from "./places.js";
import type { Reporter } from "./reporter.js";
import { isA, type Token } from "./tokenize.js";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** A quote or bracket without its partner explains a failed statement better than the token where parsing stopped. */
export function bracketFault(tokens: readonly Token[], reporter: Reporter): Diagnostic | undefined {
  const quote = tokens.find((token) => isA(token, t.UnclosedText));
  if (quote) return diagnose("unclosed-quote", reporter.span(quote), { written: quote.image });
  const open: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    if (isA(token, t.LParen, t.LBracket, t.LBrace)) open.push(token);
    if (!isA(token, t.RParen, t.RBracket, t.RBrace)) continue;
    const opener = open.pop();
    if (opener && CLOSERS[opener.image] === token.image) continue;
    if (opener) return unclosed(opener, reporter);
    const next = tokens[index + 1];
    if (token.image === "]" && isA(next, t.LBracket))
      return diagnose("range-operator", reporter.span(token, next), undefined);
    return unopened(token, reporter);
  }
  const opener = open.pop();
  return opener && unclosed(opener, reporter);
}

export function unopened(token: Token, reporter: Reporter): Diagnostic {
  const span = reporter.span(token);
  return diagnose("unopened-bracket", span, { closer: token.image }, { fix: { span, replacement: "" } });
}

function unclosed(token: Token, reporter: Reporter): Diagnostic {
  return diagnose("unclosed-bracket", reporter.span(token), { opener: token.image, closer: CLOSERS[token.image] });
}

/** What is wrong with the braces of a statement whose head is right. */
export function bodyFault({ tokens, body, place }: Statement, reporter: Reporter): Diagnostic | undefined {
  const keyword = tokens[0].image;
  const last = tokens[tokens.length - 1];
  const wanted = hasKeywords(place) ? BODIES.get(keyword) : undefined;
  if (!body?.open) {
    if (!body && !wanted?.required) return undefined;
    return diagnose("missing-braces", isA(last, t.Colon) ? reporter.span(last) : reporter.after(last), { keyword });
  }
  if (!wanted) return diagnose("unexpected-braces", reporter.span(body.open), { keyword });
  if (body.close) return undefined;
  const inside = body.statements.at(-1);
  const span = reporter.after(inside?.body?.close ?? inside?.tokens.at(-1) ?? body.open);
  const related = [{ span, message: "it probably ends here" }];
  return { ...unclosed(body.open, reporter), related, fix: { span, replacement: "\n}" } };
}
