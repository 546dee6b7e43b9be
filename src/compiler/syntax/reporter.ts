import { type Code, type DetailsOf, diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { SourceFile, Span, Word } from "./ast.js";
import { endOf, spanOfTokens, type Token, wordOf } from "./tokenize.js";

/** Makes the spans of one file and collects its syntax errors. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly file: SourceFile) {}

  span(first: Token, last: Token = first): Span {
    return spanOfTokens(this.file, first, last);
  }

  /** The empty span that follows a token. */
  after(token: Token): Span {
    return { file: this.file, start: endOf(token), end: endOf(token) };
  }

  word(token: Token): Word {
    return wordOf(this.file, token);
  }

  /** `replacement` is the text that mends the span. */
  report<C extends Code>(code: C, span: Span, details: DetailsOf<C>, replacement?: string): void {
    this.diagnostics.push(
      diagnose(code, span, details, replacement === undefined ? {} : { fix: { span, replacement } }),
    );
  }
}

/** Abandons the statement that is being built. */
export class SyntaxFault extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}
