import type { Span } from "../syntax/ast.js";
import { declarationMessages } from "./declaration-messages.js";
import type { CatalogueEntry, Diagnostic, Extras } from "./diagnostic.js";
import { expressionMessages } from "./expression-messages.js";
import { syntaxMessages } from "./syntax-messages.js";

/** Every diagnostic, by its stable code. */
export const catalogue = { ...syntaxMessages, ...declarationMessages, ...expressionMessages };

export type Code = keyof typeof catalogue;
export type DetailsOf<C extends Code> = Parameters<(typeof catalogue)[C]["word"]>[0];

export function diagnose<C extends Code>(code: C, span: Span, details: DetailsOf<C>, extras: Extras = {}): Diagnostic {
  const { severity, word } = catalogue[code] as CatalogueEntry<DetailsOf<C>>;
  return { code, severity, span, ...word(details), ...extras };
}
