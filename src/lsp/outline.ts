import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import { type Declaration, type ObjectStatement, type RegionStatement, textOf } from "../compiler/syntax/ast.js";
import { parse } from "../compiler/syntax/parse.js";
import { normaliseText } from "../io/text.js";
import { rangeOf } from "./workspace.js";

type Statement = Declaration | ObjectStatement | RegionStatement;

const KINDS: Readonly<Partial<Record<Statement["kind"], SymbolKind>>> = {
  analysis: SymbolKind.Module,
  object: SymbolKind.Class,
  hypothesis: SymbolKind.Class,
  region: SymbolKind.Namespace,
  cut: SymbolKind.Boolean,
  require: SymbolKind.Boolean,
  param: SymbolKind.Constant,
  define: SymbolKind.Variable,
  produce: SymbolKind.Variable,
  fit: SymbolKind.Variable,
  function: SymbolKind.Function,
  correction: SymbolKind.Function,
  weight: SymbolKind.Number,
  plot: SymbolKind.Array,
  dataset: SymbolKind.Package,
  vary: SymbolKind.Enum,
  save: SymbolKind.File,
};

export function outline(text: string): DocumentSymbol[] {
  return parse({ path: "", text: normaliseText(text) }).tree.declarations.flatMap(symbolOf);
}

function symbolOf(statement: Statement): DocumentSymbol[] {
  const kind = KINDS[statement.kind];
  const word = "name" in statement ? statement.name : "label" in statement ? statement.label : undefined;
  const heading = word ?? ("condition" in statement ? statement.condition : undefined);
  if (!kind || !heading) return [];
  const keyword = /^\w+/.exec(textOf(statement))?.[0];
  const title = "title" in statement ? statement.title?.text : undefined;
  const body: readonly Statement[] = "damaged" in statement ? statement.body : [];
  const symbol = {
    name: textOf(heading).replace(/\s+/g, " "),
    detail: title ? `${keyword}: ${title}` : keyword,
    kind,
    range: rangeOf(statement.span),
    selectionRange: rangeOf(heading.span),
    children: body.flatMap(symbolOf),
  };
  return [symbol];
}
