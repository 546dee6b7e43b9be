import type { Declaration, Define, Word } from "../syntax/ast.js";
import type { Home } from "../terms/nodes.js";
import { ENTRY, named } from "../terms/terms.js";
import { type Context, isInLibrary } from "./context.js";
import { evaluate } from "./expressions/expressions.js";
import { keepIfCostly, keepIfVaried } from "./expressions/memos.js";
import { checkSelector } from "./objects/selectors.js";
import { stageValue } from "./objects/stages.js";
import { checkParam } from "./params.js";
import { checkProducer } from "./producers.js";
import { type Entry, emptyScope, type Scope } from "./scope.js";
import { isBareVector } from "./values/items.js";
import { ERROR, type Value } from "./values/values.js";
import { namedVector } from "./values/vectors.js";

export function newEntry(name: Word, declaration: Declaration, scope?: Scope): Entry {
  return {
    name,
    declaration,
    scope,
    inLibrary: isInLibrary(declaration),
    uses: new Set(),
    collections: new Set(),
    used: false,
  };
}

export function collectEntries(context: Context): void {
  const entries = context
    .declared("object", "hypothesis", "param", "define", "function", "correction", "import", "produce")
    .flatMap((declaration) =>
      (declaration.kind === "import" ? declaration.names : [declaration.name]).map((name) =>
        newEntry(name, declaration),
      ),
    );
  for (const entry of context.distinct("name", entries, ({ name }) => name))
    context.entries.set(entry.name.text, entry);
  for (const broken of context.declared("broken")) {
    if (broken.name && !context.entries.has(broken.name.text))
      context.entries.set(broken.name.text, newEntry(broken.name, broken));
  }
}

export function isCallable({ declaration: { kind } }: Entry): boolean {
  return kind === "function" || kind === "correction" || kind === "import";
}

export function variedDefineKey(name: string): string {
  return `define ${name}`;
}

/** Gives the value's terms the name that the analysis gives it. */
export function withName(value: Value, name: string): Value {
  if (value.kind === "number") named(value.term, name);
  if (value.kind === "boolean") named(value.holds, name);
  const vector = value.kind === "item" && isBareVector(value) ? value.vector() : undefined;
  if (value.kind !== "item" || !vector) return value;
  const labelled = namedVector(vector, name);
  return { ...value, vector: () => labelled };
}

function checkDefine(context: Context, entry: Entry, { name, value: expression, span }: Define): Value {
  const home: Home = entry.scope?.home ?? { kind: "define", name: name.text };
  const scope = { ...(entry.scope ?? emptyScope(home)), owner: entry };
  const value = withName(evaluate(context, expression, scope), name.text);
  const site = { name: name.text, home, span, index: ENTRY };
  const varied = keepIfVaried(context, variedDefineKey(name.text), site, value, () => entry.scope ?? emptyScope(home));
  return (varied ?? keepIfCostly(site, value))?.(ENTRY) ?? value;
}

export function valueOfEntry(context: Context, entry: Entry, scope: Scope): Value {
  const { declaration } = entry;
  switch (declaration.kind) {
    case "object":
    case "hypothesis": {
      const selector = checkSelector(context, entry);
      return selector ? stageValue(selector, scope.staged?.has(selector.node) ? "row" : undefined) : ERROR;
    }
    case "param":
      return checkParam(context, entry)?.value ?? ERROR;
    case "define":
      return context.once(entry, () => checkDefine(context, entry, declaration)) ?? ERROR;
    case "produce":
      return context.once(entry, () => checkProducer(context, entry, declaration)) ?? ERROR;
    case "broken":
      return ERROR;
    default:
      return context.fail("function-as-value", context.span, { name: entry.name.text });
  }
}
