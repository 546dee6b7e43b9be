import * as t from "../../grammar/tokens.js";
import { textOf } from "../compiler/syntax/ast.js";
import { CLOSERS } from "../compiler/syntax/brackets.js";
import { layOut, type Statement } from "../compiler/syntax/layout.js";
import { parse } from "../compiler/syntax/parse.js";
import { endOf, isA, type Token, tokenize } from "../compiler/syntax/tokenize.js";
import { syntaxNodes } from "../compiler/syntax/walk.js";

/** Stands for the word that is being typed. */
const PLACEHOLDER = "wordBeingTyped";

/** The checker learns the type of whatever is passed to this, and tells it in its reference to the last word. */
export const PROBE = "probeForCompletion";
const PROBE_DECLARATION = `\nfunction ${PROBE}(probed) = probed`;

/** What a statement may still lack after the value that is being typed. */
const BRANCHES = ["", " else 0", " then 0 else 0"];
const CLAUSES = ["", " bins each", " over 0 bins each", " descending", " to 1"];

/** The statement that is being typed, in a text where a placeholder has taken the place of the word at the cursor. */
export interface Unfinished {
  readonly text: string;
  readonly statement: Statement;
  /** The statement whose body holds it. */
  readonly parent?: Statement;
  /** The statement's tokens up to the word. */
  readonly before: readonly Token[];
  /** The placeholder, or the string that the cursor is in. */
  readonly word: Token;
}

/** There is none in a comment or a number. */
export function unfinishedAt(written: string, offset: number): Unfinished | undefined {
  const touched = tokenize(written).code.find((token) => token.startOffset < offset && offset <= endOf(token));
  if (isA(touched, t.Numeral)) return undefined;
  const isWord = touched !== undefined && /^[\p{L}_]/u.test(touched.image);
  const [start, end] = isWord ? [touched.startOffset, endOf(touched)] : [offset, offset];
  const text = written.slice(0, start) + PLACEHOLDER + written.slice(end);
  const find = (statements: readonly Statement[], parent?: Statement): Unfinished | undefined => {
    for (const statement of statements) {
      const index = statement.tokens.findIndex((token) => token.startOffset <= start && start < endOf(token));
      if (index >= 0)
        return { text, statement, parent, before: statement.tokens.slice(0, index), word: statement.tokens[index] };
      const inner = statement.body && find(statement.body.statements, statement);
      if (inner) return inner;
    }
    return undefined;
  };
  return find(layOut(tokenize(text).code));
}

/** The text with the statement finished off so that it parses, if a plain ending will do. Offsets up to the word hold. */
function finished(unfinished: Unfinished): string {
  const { text, statement } = unfinished;
  const last = lastOnLine(unfinished);
  const open: string[] = [];
  for (const { image } of statement.tokens) {
    if (image === "(" || image === "[") open.unshift(CLOSERS[image]);
    else if (image === open[0]) open.shift();
  }
  const errorsIn = (candidate: string): number => parse({ path: "", text: candidate }).diagnostics.length;
  const [head, tail] = [text.slice(0, endOf(last)), text.slice(endOf(last))];
  const unfinishedErrors = errorsIn(text);
  if (unfinishedErrors === 0) return text;
  const endings = BRANCHES.flatMap((branch) => CLAUSES.map((clause) => branch + open.join("") + clause));
  return head + (endings.find((ending) => errorsIn(head + ending + tail) < unfinishedErrors) ?? "") + tail;
}

/**
 * A text to check in place of the unfinished one. It ends in a name whose fields are those on offer at the cursor: of
 * the value before the dot, or of the item in an object's body. Offsets up to the statement hold.
 */
export function probing(unfinished: Unfinished): string {
  const { statement, before, word } = unfinished;
  if (statement.place === "object" && !isA(before.at(-1), t.Dot)) {
    const [first] = statement.tokens;
    const end = endOf(lastOnLine(unfinished));
    return `${unfinished.text.slice(0, first.startOffset)}cut ${PROBE}(this)${unfinished.text.slice(end)}${PROBE_DECLARATION}`;
  }
  const text = finished(unfinished);
  for (const node of syntaxNodes(parse({ path: "", text }).tree.declarations)) {
    if (node.kind !== "field" || node.field.span.start !== word.startOffset) continue;
    const { start, end } = node.target.span;
    return `${text.slice(0, start)}${PROBE}(${textOf(node.target)})${text.slice(end)}${PROBE_DECLARATION}`;
  }
  return text + PROBE_DECLARATION;
}

function lastOnLine({ statement, word }: Unfinished): Token {
  return statement.tokens.findLast(({ startLine }) => startLine === word.startLine) ?? word;
}
