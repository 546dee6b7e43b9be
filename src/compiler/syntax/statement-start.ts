import * as t from "../../../grammar/tokens.js";
import { diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { textOf } from "./ast.js";
import { unopened } from "./brackets.js";
import type { Statement } from "./layout.js";
import { belongsIn, hasKeywords, KEYWORDS_IN, keywordMeant, placesOf } from "./places.js";
import type { Reporter } from "./reporter.js";
import { isA, respelt, type Token } from "./tokenize.js";

interface Explanation {
  readonly diagnostic: Diagnostic;
  /** The statement as it was probably meant, so that what it declares is known. */
  readonly meant?: readonly Token[];
}

function readsAsValue([first, second]: readonly Token[]): boolean {
  return !isA(first, t.Name) || isA(second, t.Infix, t.Dot, t.LBracket, t.Colon);
}

export function isMisplaced({ tokens, place }: Statement): boolean {
  const word = tokens[0].image;
  return hasKeywords(place) && !belongsIn(word, place) && placesOf(word).length > 0 && !readsAsValue(tokens);
}

/** Explains a statement that does not start with one of its place's keywords. */
export function explainStart(statement: Statement, reporter: Reporter): Explanation {
  const { tokens, place } = statement;
  const [first] = tokens;
  const span = reporter.span(first);
  const word = first.image;
  const details = { word, place, keywords: KEYWORDS_IN[place] };
  if (isA(first, t.RBrace)) return { diagnostic: unopened(first, reporter) };
  if (isA(first, t.Stray)) return { diagnostic: diagnose("stray-character", span, { character: word }) };
  if (isA(first, t.Infix)) return { diagnostic: diagnose("leading-operator", span, { operator: word }) };
  if (word === "take" || word === "using") return { diagnostic: diagnose("adl-take", span, undefined) };

  if (isMisplaced(statement)) {
    return { diagnostic: diagnose("misplaced-statement", span, { word, place, places: placesOf(word) }) };
  }
  const respelling = readsAsValue(tokens) ? undefined : explainKeyword(statement, reporter);
  if (respelling) return respelling;

  const keyword = missingKeyword(statement);
  if (!keyword) return { diagnostic: diagnose("unknown-statement", span, details) };
  const fix = { span: { ...span, end: span.start }, replacement: `${keyword} ` };
  return {
    diagnostic: diagnose("missing-keyword", span, { keyword }, { fix }),
    meant: [respelt(first, keyword), ...tokens],
  };
}

function explainKeyword({ tokens, place }: Statement, reporter: Reporter): Explanation | undefined {
  const [first, ...rest] = tokens;
  const word = first.image;
  const isFunction = word === "def" && place === "top" && isA(rest[1], t.LParen);
  const keyword = isFunction ? "function" : keywordMeant(word, place);
  if (!keyword) return undefined;
  const meant = [respelt(first, keyword), ...rest];
  const span = reporter.span(first);
  if (!/^(?:reject|veto)$/i.test(word) || rest.length === 0) {
    return {
      diagnostic: diagnose("wrong-keyword", span, { word, keyword }, { fix: { span, replacement: keyword } }),
      meant,
    };
  }
  const replacement = `cut not (${textOf({ span: reporter.span(rest[0], rest.at(-1)) })})`;
  const fix = { span: reporter.span(first, rest.at(-1)), replacement };
  return { diagnostic: diagnose("wrong-keyword", span, { word, keyword: replacement }, { fix }) };
}

function missingKeyword({ tokens, place }: Statement): "define" | "cut" | undefined {
  if (isA(tokens[0], t.Name) && isA(tokens[1], t.Equals) && belongsIn("define", place)) return "define";
  const isCondition = !isA(tokens[1], t.Name, t.Numeral, t.Text) || isA(tokens[0], t.Prefix);
  return isCondition && belongsIn("cut", place) && !isA(tokens[0], t.LBrace) ? "cut" : undefined;
}
