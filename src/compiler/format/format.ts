import * as t from "../../../grammar/tokens.js";
import type { SyntaxTree } from "../syntax/ast.js";
import { type Body, layOut, type Statement } from "../syntax/layout.js";
import { isA, startsLine, type Token, tokenize } from "../syntax/tokenize.js";
import { type Spacing, spacingIn } from "./spacing.js";

const INDENT = 2;
const COMMENT_GAP = 2;

/**
 * Lays out a file that has no syntax errors. Line breaks within a statement and one-line bodies are the author's and
 * stay, as does the column of a comment that follows code.
 */
export function format(tree: SyntaxTree): string {
  const { code, comments } = tokenize(tree.file.text);
  const printer = new Printer(comments, spacingIn(tree));
  printer.statements(layOut(code), 0, false);
  return printer.finish();
}

class Printer {
  private readonly lines: string[] = [];
  private last: Token | undefined;
  private commentsWritten = 0;

  constructor(
    private readonly comments: readonly Token[],
    private readonly spacing: Spacing,
  ) {}

  finish(): string {
    this.commentsBefore(Number.POSITIVE_INFINITY, 0);
    return this.lines.map((line) => `${line}\n`).join("");
  }

  /** `inline`: they are in braces that open and close on one line. */
  statements(statements: readonly Statement[], indent: number, inline: boolean): void {
    statements.forEach((statement, index) => {
      const [first] = statement.tokens;
      const before: Statement | undefined = statements[index - 1];
      this.commentsBefore(first.startOffset, indent);
      if (inline || (before && !before.body && !startsLine(first, this.last))) this.append(before ? "; " : " ", first);
      else this.startLine(indent, first);
      this.head(statement, indent);
      if (statement.body) this.body(statement.body, indent);
    });
  }

  private head({ tokens, body }: Statement, indent: number): void {
    // A heading that runs over several lines stands apart from its body.
    const continuation = indent + (body ? 2 * INDENT : INDENT);
    const open: { readonly bracket: Token; readonly indent: number }[] = [];
    let lineIndent = indent;
    for (const [index, token] of tokens.entries()) {
      const inner = open.at(-1);
      const closed = isA(token, t.RParen, t.RBracket, t.RBrace) ? open.pop() : undefined;
      if (index > 0 && startsLine(token, tokens[index - 1])) {
        const within = inner ? inner.indent + INDENT : continuation;
        this.commentsBefore(token.startOffset, within);
        lineIndent = closed?.indent ?? within;
        this.startLine(lineIndent, token);
      } else if (index > 0) {
        this.append(this.spacing(tokens[index - 1], token, inner?.bracket), token);
      }
      if (closed) lineIndent = closed.indent;
      if (isA(token, t.LParen, t.LBracket, t.LBrace)) open.push({ bracket: token, indent: lineIndent });
    }
  }

  private body({ open, close, statements }: Body, indent: number): void {
    if (!open || !close) throw new Error("cannot format a body that lacks a brace");
    const inline = !startsLine(close, open);
    this.commentsBefore(open.startOffset, indent);
    if (isA(this.last, t.Comment)) this.startLine(indent, open);
    else this.append(" ", open);
    this.statements(statements, indent + INDENT, inline);
    this.commentsBefore(close.startOffset, indent + INDENT);
    if (inline) this.append(statements.length > 0 ? " " : "", close);
    else this.startLine(indent, close);
  }

  private commentsBefore(offset: number, indent: number): void {
    for (; this.comments[this.commentsWritten]?.startOffset < offset; this.commentsWritten++) {
      const written = this.comments[this.commentsWritten];
      const comment = { ...written, image: written.image.trimEnd() };
      const gap = (comment.startColumn ?? 1) - 1 - (this.lines.at(-1)?.length ?? 0);
      if (startsLine(comment, this.last)) this.startLine(indent, comment);
      else this.append(" ".repeat(Math.max(COMMENT_GAP, gap)), comment);
    }
  }

  /** Any number of blank lines become one, and there are none just inside braces. */
  private startLine(indent: number, token: Token): void {
    const followsBlankLine = this.last?.endLine !== undefined && (token.startLine ?? 0) > this.last.endLine + 1;
    if (followsBlankLine && !isA(this.last, t.LBrace) && !isA(token, t.RBrace)) this.lines.push("");
    this.lines.push("");
    this.append(" ".repeat(indent), token);
  }

  private append(separator: string, token: Token): void {
    this.lines[this.lines.length - 1] += separator + token.image;
    this.last = token;
  }
}
