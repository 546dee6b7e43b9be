import type { IRecognitionException } from "chevrotain";
import { A_VALUE, END_OF_STATEMENT } from "../../../grammar/expression-parser.js";
import * as t from "../../../grammar/tokens.js";
import { type Code, type DetailsOf, diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type Span, textOf } from "./ast.js";
import { nearestWord } from "./places.js";
import type { Reporter } from "./reporter.js";
import { endOf, isA, type Token } from "./tokenize.js";

const k = t.keyword;

/** Where the parser stopped in a statement. */
interface Failure {
  readonly tokens: readonly Token[];
  /** Of `found`, or the number of tokens where the statement ended too soon. */
  readonly index: number;
  readonly found?: Token;
  readonly previous?: Token;
  readonly next?: Token;
  readonly expected: string;
  /** The innermost grammar rule. */
  readonly rule: string;
  readonly span: Span;
  readonly reporter: Reporter;
}

/** Recognises one mistake that people bring from other languages, or make in this one. */
type Habit = (failure: Failure) => Diagnostic | undefined;

function mended<C extends Code>(code: C, span: Span, details: DetailsOf<C>, replacement: string): Diagnostic {
  return diagnose(code, span, details, { fix: { span, replacement } });
}

function touches(first: Token | undefined, second: Token | undefined): boolean {
  return first !== undefined && endOf(first) === second?.startOffset;
}

const conditional: Habit = ({ found, span, tokens, index }) => {
  const isPython = isA(found, k.if) && tokens.slice(index).some((token) => isA(token, k.else));
  return found?.image === "?" || isPython ? diagnose("foreign-conditional", span, undefined) : undefined;
};

const namespace: Habit = ({ found, previous, next, reporter }) => {
  if (found?.image !== "::" || !previous || !next || !isA(next, t.Name)) return undefined;
  const meant = next.image[0].toLowerCase() + next.image.slice(1);
  return mended(
    "foreign-sign",
    reporter.span(previous, next),
    { written: `${previous.image}::${next.image}`, meant },
    meant,
  );
};

const lambda: Habit = ({ found, previous, span }) =>
  found?.image === "=>" || previous?.image === "lambda" ? diagnose("foreign-lambda", span, undefined) : undefined;

const strayCharacter: Habit = ({ found, span }) =>
  found && isA(found, t.Stray) ? diagnose("stray-character", span, { character: found.image }) : undefined;

const shoutedLogic: Habit = ({ found, previous, reporter }) => {
  const word = [found, previous].find(
    (token) => isA(token, t.Identifier) && /^(?:and|or|not)$/i.test(token?.image ?? ""),
  );
  const meant = word?.image.toLowerCase() ?? "";
  return word && mended("foreign-sign", reporter.span(word), { written: word.image, meant }, meant);
};

const numberSuffix: Habit = ({ found, previous, span }) => {
  if (!found || !previous || !isA(previous, t.Numeral)) return undefined;
  const isUnit = /^(?:[kMGT]?eV|[mcu]m|ns|rad|[pf]b)$/i.test(found.image);
  if (!isUnit && !(touches(previous, found) && /^(?:f|d|u?l{0,2})$/i.test(found.image))) return undefined;
  const fix = { span: { ...span, start: endOf(previous) }, replacement: "" };
  const details = { suffix: found.image, number: previous.image };
  // Dropping any other unit would change the number's meaning.
  const isSafe = !isUnit || /^GeV$/i.test(found.image);
  return diagnose(isUnit ? "number-with-unit" : "number-with-suffix", span, details, isSafe ? { fix } : {});
};

const absoluteBars: Habit = ({ found, expected, tokens, index, reporter }) => {
  if (found?.image !== "|" || expected !== A_VALUE) return undefined;
  const close = tokens.findIndex((token, at) => at > index + 1 && token.image === "|");
  if (close < 0) return undefined;
  const meant = `abs(${textOf({ span: reporter.span(tokens[index + 1], tokens[close - 1]) })})`;
  const span = reporter.span(found, tokens[close]);
  return mended("foreign-sign", span, { written: textOf({ span }), meant }, meant);
};

const braceList: Habit = ({ found, previous, span }) =>
  isA(previous, k.in) && isA(found, t.LBrace) ? diagnose("list-brackets", span, undefined) : undefined;

const tuple: Habit = ({ found, rule, span }) =>
  rule === "parentheses" && isA(found, t.Comma) ? diagnose("list-brackets", span, undefined) : undefined;

const rangeOperator: Habit = ({ found, previous, tokens, index, span }) => {
  const followsEmptyBrackets = isA(previous, t.RBracket) && isA(tokens[index - 2], t.LBracket) && found !== undefined;
  return followsEmptyBrackets || found?.image === "between" ? diagnose("range-operator", span, undefined) : undefined;
};

const generatorShape: Habit = ({ found, previous, expected, rule, tokens, index, span }) => {
  if (rule === "members" && expected === "`in`" && isA(found, t.Comma))
    return diagnose("generator-sources", span, undefined);
  if (rule === "members" && isA(previous, t.Comma) && !isA(found, t.Name))
    return diagnose("generator-sources", span, undefined);
  if (!isA(found, k.for)) return undefined;
  const isSecond = expected !== END_OF_STATEMENT && tokens.slice(0, index).some((token) => isA(token, k.for));
  return diagnose(isSecond ? "generator-sources" : "bare-generator", span, undefined);
};

/** `cut 2jets:`, `plot jet-pt:`, `object in from`. */
const unquotedName: Habit = ({ tokens, index, expected, reporter }) => {
  const end = tokens.findIndex(
    (token, at) => at > 1 && (isA(token, t.Colon, t.Text, t.Equals) || !touches(tokens[at - 1], token)),
  );
  const last = (end < 0 ? tokens.length : end) - 1;
  const isLabel = isA(tokens[0], k.cut)
    ? isA(tokens[last + 1], t.Colon, t.Text)
    : index <= last && /^(?:a name|a label|`|the end)/.test(expected);
  const takesName = !isA(
    tokens[0],
    k.sort,
    k.require,
    k.minimize,
    k.maximize,
    k.luminosity,
    k.import,
    k.function,
    k.default,
    k.order,
  );
  if (!isLabel || !takesName || last < 1 || isA(tokens[0], t.Identifier) || (last === 1 && isA(tokens[1], t.Name)))
    return undefined;
  const span = reporter.span(tokens[1], tokens[last]);
  const name = textOf({ span });
  if (!/^[\p{L}\d_][\p{L}\d_+-]*$/u.test(name)) return undefined;
  return mended("name-needs-backticks", span, { name, reserved: t.keywordTypes.has(name) }, `\`${name}\``);
};

const sortDirection: Habit = ({ found, previous, expected, rule, span }) => {
  if (rule !== "sort" || !expected.includes("ascending")) return undefined;
  if (!found) return mended("sort-direction", span, undefined, " descending");
  if (previous?.image === "by") return diagnose("sort-direction", span, undefined);
  const meant = /^asc/i.test(found.image) ? "ascending" : /^de[sc]/i.test(found.image) ? "descending" : undefined;
  return meant ? mended("sort-direction", span, undefined, meant) : undefined;
};

const labelColon: Habit = ({ tokens, index, found, previous, reporter }) => {
  if (
    !previous ||
    index !== 2 ||
    !isA(tokens[0], k.cut) ||
    !isA(previous, t.Name) ||
    !isA(found, t.Name, k.not, t.Bang)
  )
    return undefined;
  return mended("unexpected-token", reporter.after(previous), { expected: "`:` after the label", example: "cut" }, ":");
};

const HABITS: readonly Habit[] = [
  conditional,
  namespace,
  lambda,
  strayCharacter,
  shoutedLogic,
  unquotedName,
  numberSuffix,
  absoluteBars,
  braceList,
  tuple,
  rangeOperator,
  generatorShape,
  sortDirection,
  labelColon,
];

export function explainFailure(tokens: readonly Token[], error: IRecognitionException, reporter: Reporter): Diagnostic {
  const position = tokens.indexOf(error.token);
  const index = position < 0 ? tokens.length : position;
  const [previous, found, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const span = found ? reporter.span(found) : reporter.after(previous);
  const rule = error.context.ruleStack.at(-1) ?? "";
  const failure: Failure = { tokens, index, found, previous, next, expected: error.message, rule, span, reporter };
  for (const habit of HABITS) {
    const diagnostic = habit(failure);
    if (diagnostic) return diagnostic;
  }
  return unexpected(failure, error.context.ruleStack[0]);
}

function unexpected({ tokens, found, previous, expected, rule, span }: Failure, statementRule: string): Diagnostic {
  const inValue = expected === A_VALUE || (expected === END_OF_STATEMENT && isA(tokens[0], k.cut, k.define));
  const example =
    rule === "conditional"
      ? "if"
      : inValue
        ? undefined
        : rule === "varyCase" || statementRule === "setting"
          ? rule
          : tokens[0].image;
  const details = { expected, found: found?.image, previous: previous?.image, example };
  const replacement = found && replacementFor(found, expected);
  return replacement
    ? mended("unexpected-token", span, details, replacement)
    : diagnose("unexpected-token", span, details);
}

/** A misspelt keyword, or one of `:` and `=` for the other. */
function replacementFor(found: Token, expected: string): string | undefined {
  const wanted = /^`([^`]+)`$/.exec(expected)?.[1];
  if (!wanted) return undefined;
  if (wanted === ":" || wanted === "=") return /^(?::|==?)$/.test(found.image) ? wanted : undefined;
  return isA(found, t.Name) && t.keywordTypes.has(wanted) ? nearestWord(found.image, [wanted]) : undefined;
}
