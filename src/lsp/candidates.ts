import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { builtinNames } from "../compiler/check/functions/builtins.js";
import type { Declaration, Region, Selector } from "../compiler/syntax/ast.js";
import { spelling, type Token, textOfToken } from "../compiler/syntax/tokenize.js";
import { syntaxNodes } from "../compiler/syntax/walk.js";
import type { Branch } from "../io/schema.js";
import { PROBE } from "./unfinished.js";
import { type Cursor, covers, referenceAt } from "./workspace.js";

const Kind = CompletionItemKind;

const DECLARED_KINDS: Readonly<Partial<Record<Declaration["kind"], CompletionItemKind>>> = {
  object: Kind.Class,
  hypothesis: Kind.Class,
  param: Kind.Constant,
  define: Kind.Variable,
  produce: Kind.Variable,
  function: Kind.Function,
  correction: Kind.Function,
};

export function item(name: string, kind: CompletionItemKind, detail?: string): CompletionItem {
  return { label: name, insertText: spelling(name), kind, detail };
}

/** The names of each kind that have a meaning at the cursor. */
export class Candidates {
  private readonly declarations: readonly Declaration[];
  private readonly branches: readonly Branch[];
  private readonly enclosing: Declaration | undefined;

  constructor(private readonly cursor: Cursor) {
    this.declarations = cursor.checked.program.trees.flatMap(({ declarations }) => declarations);
    this.branches = cursor.checked.schema?.branches ?? [];
    this.enclosing = cursor.tree.declarations.find(({ span }) => covers(span, cursor));
  }

  /** In the order in which the language looks a name up. */
  values(variables: readonly Token[]): CompletionItem[] {
    return [
      ...variables.map((token) => item(textOfToken(token), Kind.Variable)),
      ...this.fields(),
      ...this.regionDefines(),
      ...this.declarations.flatMap(declaredItems).filter(({ label }) => label !== PROBE),
      ...[...builtinNames, "pi", "isData", "isMC"].map((name) => item(name, Kind.Function)),
      ...["not", "if", "this", "true", "false"].map((label) => ({ label, kind: Kind.Keyword })),
      ...this.inputNames(),
    ];
  }

  /** Those of the probed value, which is the last word of the text. */
  fields(): CompletionItem[] {
    const probed = referenceAt({ ...this.cursor, offset: this.cursor.tree.file.text.length });
    return (probed?.fields() ?? []).map((name) => item(name, Kind.Field));
  }

  objects(): CompletionItem[] {
    return this.selectors().flatMap(declaredItems);
  }

  regions(): CompletionItem[] {
    const others = this.declarations.filter((declaration) => declaration !== this.enclosing);
    return others.flatMap((other) =>
      other.kind === "region" ? item(other.name.text, Kind.Module, other.title?.text) : [],
    );
  }

  labels(object: Token | undefined): CompletionItem[] {
    return object ? this.labelsOf(textOfToken(object)) : [];
  }

  /** The labelled rows of the enclosing region. */
  rows(): CompletionItem[] {
    return this.regionStatements().flatMap((statement) => {
      if (statement.kind === "cut") return labelItems([statement]);
      if (statement.kind !== "require") return [];
      const names = [...syntaxNodes([statement.condition])].flatMap((node) => (node.kind === "name" ? node.name : []));
      return names.flatMap((name) =>
        this.labelsOf(name).map((cut) => ({
          ...cut,
          label: `${name}.${cut.label}`,
          insertText: `${spelling(name)}.${cut.insertText}`,
        })),
      );
    });
  }

  triggers(): CompletionItem[] {
    const flags = this.branches.filter(({ type, list }) => type === "bool" && !list);
    return flags.map(({ name, description }) => ({ label: name, kind: Kind.Event, documentation: description }));
  }

  private selectors(): Selector[] {
    return this.declarations.filter(
      (found): found is Selector => found.kind === "object" || found.kind === "hypothesis",
    );
  }

  private labelsOf(object: string): CompletionItem[] {
    return labelItems(this.selectors().find(({ name }) => name.text === object)?.body ?? []);
  }

  private regionDefines(): CompletionItem[] {
    return this.regionStatements().flatMap((statement) =>
      statement.kind === "define" ? item(statement.name.text, Kind.Variable) : [],
    );
  }

  /** Those of the enclosing region and of its ancestors. */
  private regionStatements(): Region["body"] {
    const regions = this.declarations.filter((declaration) => declaration.kind === "region");
    const lineage = new Set(regions.filter((region) => region === this.enclosing));
    for (const { parent } of lineage) {
      const found = regions.find(({ name }) => name.text === parent?.text);
      if (found) lineage.add(found);
    }
    return [...lineage].flatMap(({ body }) => body);
  }

  inputNames(): CompletionItem[] {
    const groups = this.branches.flatMap(({ name, list }) => {
      const prefix = /^[^_.]+(?=[_.].)/.exec(name)?.[0];
      return prefix ? [[prefix, list ? "collection" : "record"] as const] : [];
    });
    return [
      ...[...new Map(groups)].map(([name, detail]) => item(name, Kind.Struct, detail)),
      ...this.branches.map(({ name, type, list, description }) => ({
        ...item(name, Kind.Property, list ? `list of ${type}` : type),
        documentation: description,
      })),
    ];
  }
}

function declaredItems(declaration: Declaration): CompletionItem[] {
  if (declaration.kind === "import") return declaration.names.map(({ text }) => item(text, Kind.Function, "import"));
  const kind = DECLARED_KINDS[declaration.kind];
  return kind && "name" in declaration && declaration.name ? [item(declaration.name.text, kind, declaration.kind)] : [];
}

function labelItems(statements: readonly (Selector["body"][number] | Region["body"][number])[]): CompletionItem[] {
  return statements.flatMap((cut) =>
    cut.kind === "cut" && cut.label ? item(cut.label.text, Kind.EnumMember, cut.title?.text) : [],
  );
}
