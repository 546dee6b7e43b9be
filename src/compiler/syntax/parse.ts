import { LimitError, MAX_CHAIN, MAX_NESTING } from "../../../grammar/expression-parser.js";
import { parser } from "../../../grammar/statement-parser.js";
import * as t from "../../../grammar/tokens.js";
import { diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Declaration, SourceFile, Span, SyntaxTree } from "./ast.js";
import { bodyFault, bracketFault } from "./brackets.js";
import { type Built, type Form, KEYWORD_FORMS, type Parts, PLACE_FORMS } from "./build-statement.js";
import { Node } from "./cst.js";
import { explainFailure } from "./habits.js";
import { layOut, type Statement } from "./layout.js";
import { MAX_SOURCE_BYTES, MAX_SYNTAX_ERRORS } from "./limits.js";
import { belongsIn, type Place } from "./places.js";
import { Reporter, SyntaxFault } from "./reporter.js";
import { salvage } from "./salvage.js";
import { explainStart, isMisplaced } from "./statement-start.js";
import { isA, repairTokens, type Token, tokenize } from "./tokenize.js";

export interface ParseResult {
  readonly tree: SyntaxTree;
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
}

interface Outcome {
  readonly built: readonly Built[Place][];
  readonly damaged: boolean;
}

export function parse(file: SourceFile): ParseResult {
  if (file.text.length > MAX_SOURCE_BYTES) {
    const span = { file, start: 0, end: 0 };
    const tree: SyntaxTree = { file, declarations: [{ kind: "broken", span }], comments: [] };
    return { tree, diagnostics: [diagnose("file-too-large", span, { megabytes: MAX_SOURCE_BYTES / 2 ** 20 })] };
  }
  const reporter = new Reporter(file);
  const { code, comments } = tokenize(file.text);
  const { built } = parseStatements(layOut(repairTokens(code, reporter)), reporter);
  const tree = { file, declarations: built as Declaration[], comments: comments.map((token) => reporter.span(token)) };
  return { tree, diagnostics: capped(reporter.diagnostics.sort((a, b) => a.span.start - b.span.start)) };
}

function capped(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MAX_SYNTAX_ERRORS) return diagnostics;
  const last = diagnose("too-many-errors", diagnostics[MAX_SYNTAX_ERRORS].span, { limit: MAX_SYNTAX_ERRORS });
  return [...diagnostics.slice(0, MAX_SYNTAX_ERRORS), last];
}

function parseStatements(statements: readonly Statement[], reporter: Reporter): Outcome {
  // A run of statements that has lost its heading is one mistake.
  const isRepeat = (index: number): boolean =>
    index > 0 && [index - 1, index].every((at) => isMisplaced(statements[at]) && !statements[at].body);
  const outcomes = statements.flatMap((statement, index) =>
    isRepeat(index) ? [] : parseStatement(statement, reporter),
  );
  return { built: outcomes.flatMap(({ built }) => built), damaged: outcomes.some(({ damaged }) => damaged) };
}

/** Reports at most one error for the statement itself, besides those in its body. */
function parseStatement(statement: Statement, reporter: Reporter): Outcome {
  const { place, body } = statement;
  const span = spanOf(statement, reporter);
  const lose = (tokens: readonly Token[]): Outcome => ({
    built: salvage(tokens, place, span, reporter),
    damaged: true,
  });
  if (reporter.diagnostics.length > MAX_SYNTAX_ERRORS) return lose(statement.tokens);

  const inner = parseStatements(body?.statements ?? [], reporter);
  const start = formOf(statement.tokens, place) ? undefined : explainStart(statement, reporter);
  if (start) reporter.diagnostics.push(start.diagnostic);
  const tokens = withoutBodyColon(start?.meant ?? statement.tokens, statement);
  const form = formOf(tokens, place);
  if (!form) return lose(tokens);

  const damaged = inner.damaged || (body !== undefined && !(body.open && body.close));
  const result = parseTokens(tokens, form, { span, body: () => inner.built as never[], damaged }, reporter);
  const fault =
    result instanceof SyntaxFault
      ? result.diagnostic
      : bodyFault({ ...statement, tokens: start?.meant ?? statement.tokens }, reporter);
  if (fault && !start) reporter.diagnostics.push(fault);
  if (result instanceof SyntaxFault) return lose(tokens);
  // Only objects and regions can say that they are incomplete. Anything else would be checked as if it were whole.
  return (damaged || fault) && !("damaged" in result) ? lose(tokens) : { built: [result], damaged: false };
}

function spanOf({ tokens, body }: Statement, reporter: Reporter): Span {
  const lastInside = body?.statements.at(-1);
  const head = reporter.span(tokens[0], body?.close ?? body?.open ?? tokens.at(-1));
  return lastInside && !body?.close ? { ...head, end: spanOf(lastInside, reporter).end } : head;
}

/** The colon of `region r:` is reported with the braces that it stands for. */
function withoutBodyColon(tokens: readonly Token[], { body }: Statement): readonly Token[] {
  return body && !body.open && isA(tokens.at(-1), t.Colon) ? tokens.slice(0, -1) : tokens;
}

function formOf([{ image }]: readonly Token[], place: Place): Form | undefined {
  return belongsIn(image, place) ? KEYWORD_FORMS[image] : PLACE_FORMS[place];
}

function parseTokens(
  tokens: readonly Token[],
  form: Form,
  parts: Parts,
  reporter: Reporter,
): Built[Place] | SyntaxFault {
  try {
    parser.input = [...tokens];
    const cst = parser[form.rule]();
    const [error] = parser.errors;
    if (!error) return form.build(new Node(cst, reporter.file), parts);
    return new SyntaxFault(bracketFault(tokens, reporter) ?? explainFailure(tokens, form.rule, error, reporter));
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    if (!(error instanceof LimitError)) throw error;
    const span = reporter.span(error.token);
    if (error.limit === "chain") return new SyntaxFault(diagnose("chain-too-long", span, { limit: MAX_CHAIN }));
    return new SyntaxFault(diagnose("nested-too-deeply", span, { limit: MAX_NESTING }));
  }
}
