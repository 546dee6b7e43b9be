import type { Span } from "../syntax/ast.js";

export interface Fix {
  readonly span: Span;
  readonly replacement: string;
}

export interface Wording {
  readonly message: string;
  /** What to try. */
  readonly hint?: string;
}

export interface Extras {
  /** An edit that an editor can offer. */
  readonly fix?: Fix;
  readonly related?: readonly { readonly span: Span; readonly message: string }[];
}

export interface Diagnostic extends Wording, Extras {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly span: Span;
}

export interface CatalogueEntry<Details> {
  readonly severity: Diagnostic["severity"];
  /** One sentence for the manual. */
  readonly summary: string;
  readonly word: (details: Details) => Wording;
}

export function error<Details = undefined>(
  summary: string,
  word: (details: Details) => Wording,
): CatalogueEntry<Details> {
  return { severity: "error", summary, word };
}

export function warning<Details = undefined>(
  summary: string,
  word: (details: Details) => Wording,
): CatalogueEntry<Details> {
  return { severity: "warning", summary, word };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}
