import type { IRecognitionException } from "chevrotain";
import { A_VALUE, END_OF_STATEMENT } from "../../../grammar/expression-parser.js";
import type { RuleName } from "../../../grammar/statement-parser.js";
import * as t from "../../../grammar/tokens.js";
import { type Code, type DetailsOf, diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type Span, textOf } from "./ast.js";
import { nearestWord } from "./places.js";
import type { Reporter } from "./reporter.js";
import { endOf, isA, type Token } from "./tokenize.js";

const k = t.keyword;

// biome-ignore format: a list
const NAMED_STATEMENTS = [
  k.analysis, k.param, k.define, k.function, k.produce, k.dataset, k.correction, k.vary, k.object, k.hypothesis, k.fit,
  k.region, k.cut, k.weight, k.plot, k.profile, k.efficiency, k.save,
];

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
  readonly statementRule: RuleName;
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

const namespace: Habit = ({ found, previous, tokens, index, reporter }) => {
  let last = index + 1;
  while (tokens[last + 1]?.image === "::") last += 2;
  const name = tokens[last];
  if (found?.image !== "::" || !previous || !isA(name, t.Name)) return undefined;
  const meant = name.image[0].toLowerCase() + name.image.slice(1);
  const span = reporter.span(previous, name);
  return mended("foreign-sign", span, { written: textOf({ span }), meant }, meant);
};

const TREE_FORMULAS: ReadonlyMap<string, string> = new Map([
  ["Alt", "Jet[0].pt ?? 0"],
  ["Sum", "sum(j.pt for j in Jet)"],
  ["Max", "max(Jet.pt)"],
  ["Min", "min(Jet.pt)"],
  ["Length", "count(Jet)"],
]);

/** `Sum$(…)`, as in TTree::Draw. */
const treeFormula: Habit = ({ found, previous, reporter }) => {
  const meant = TREE_FORMULAS.get(previous?.image ?? "");
  if (found?.image !== "$" || !previous || !meant) return undefined;
  return diagnose("foreign-sign", reporter.span(previous, found), { written: `${previous.image}$`, meant });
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

const rangeOperator: Habit = ({ found, tokens, reporter }) => {
  const at = tokens.findIndex((token, index) => isA(token, t.LBracket) && isA(tokens[index + 1], t.RBracket));
  if (at > 0 && !isA(tokens[at - 1], t.Infix))
    return diagnose("range-operator", reporter.span(tokens[at], tokens[at + 1]), undefined);
  return found?.image === "between" ? diagnose("range-operator", reporter.span(found), undefined) : undefined;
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
const unquotedName: Habit = ({ tokens, index, reporter }) => {
  if (tokens.length < 2 || !isA(tokens[0], ...NAMED_STATEMENTS)) return undefined;
  let last = 1;
  while (touches(tokens[last], tokens[last + 1]) && !isA(tokens[last + 1], t.Colon, t.Text, t.Equals)) last++;
  const stoppedInName = isA(tokens[0], k.cut) ? isA(tokens[last + 1], t.Colon, t.Text) : index <= last;
  const span = reporter.span(tokens[1], tokens[last]);
  const name = textOf({ span });
  const isPlain = last === 1 && isA(tokens[1], t.Name);
  if (!stoppedInName || isPlain || !/^[\p{L}\d_][\p{L}\d_+-]*$/u.test(name)) return undefined;
  return mended("name-needs-backticks", span, { name, reserved: t.keywordTypes.has(name) }, `\`${name}\``);
};

const settingSign: Habit = ({ found, index, statementRule, span }) =>
  statementRule === "setting" && index === 1 && isA(found, t.Equals, t.Colon)
    ? mended("unexpected-token", span, { expected: A_VALUE, found: found?.image, example: "setting" }, "")
    : undefined;

const casesWithComma: Habit = ({ found, tokens, index, statementRule, reporter }) => {
  const comma = tokens[index - 2];
  if (statementRule !== "varyCase" || !isA(found, t.Colon) || !isA(comma, t.Comma)) return undefined;
  const details = { expected: "`;` or a new line before the next variation", example: "vary" };
  return mended("unexpected-token", reporter.span(comma), details, ";");
};

const titleWithoutLabel: Habit = ({ tokens, index, found, reporter }) =>
  isA(tokens[0], k.cut) && index === 2 && isA(tokens[1], t.Text) && isA(found, t.Colon)
    ? diagnose("unexpected-token", reporter.span(tokens[1]), { expected: "a label before the title", example: "cut" })
    : undefined;

const sortDirection: Habit = ({ tokens, found, previous, expected, rule, span }) => {
  if (rule !== "sort" || !expected.includes("ascending")) return undefined;
  if (previous?.image === "by" || (!found && isA(tokens[1], t.Minus)))
    return diagnose("sort-direction", span, undefined);
  if (!found) return mended("sort-direction", span, undefined, " descending");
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
  treeFormula,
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
  titleWithoutLabel,
  settingSign,
  casesWithComma,
];

export function explainFailure(
  tokens: readonly Token[],
  statementRule: RuleName,
  error: IRecognitionException,
  reporter: Reporter,
): Diagnostic {
  const position = tokens.indexOf(error.token);
  const index = position < 0 ? tokens.length : position;
  const [previous, found, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const span = found ? reporter.span(found) : reporter.after(previous);
  const rules = { statementRule, rule: error.context.ruleStack.at(-1) ?? statementRule };
  const failure: Failure = { tokens, index, found, previous, next, expected: error.message, ...rules, span, reporter };
  for (const habit of HABITS) {
    const diagnostic = habit(failure);
    if (diagnostic) return diagnostic;
  }
  return unexpected(failure);
}

function unexpected(failure: Failure): Diagnostic {
  const { found, previous, expected, span } = failure;
  const details = { expected, found: found?.image, previous: previous?.image, example: exampleFor(failure) };
  const replacement = found && replacementFor(found, expected);
  return replacement
    ? mended("unexpected-token", span, details, replacement)
    : diagnose("unexpected-token", span, details);
}

/** An example of the statement helps only where the fault is in its shape, not in one of its values. */
function exampleFor({ tokens, expected, rule, statementRule }: Failure): string | undefined {
  if (rule === "conditional") return "if";
  if (expected === A_VALUE || (expected === END_OF_STATEMENT && isA(tokens[0], k.cut, k.define))) return undefined;
  return ["varyCase", "setting", "savedItems"].includes(statementRule) ? statementRule : tokens[0].image;
}

/** A misspelt keyword, or one of `:` and `=` for the other. */
function replacementFor(found: Token, expected: string): string | undefined {
  const wanted = /^`([^`]+)`$/.exec(expected)?.[1];
  if (!wanted) return undefined;
  if (wanted === ":" || wanted === "=") return /^(?::|==?)$/.test(found.image) ? wanted : undefined;
  return isA(found, t.Name) && t.keywordTypes.has(wanted) ? nearestWord(found.image, [wanted]) : undefined;
}
