import type { Reference } from "../../program.js";
import type { Expression, ExpressionOf, Span, Word } from "../../syntax/ast.js";
import { constant, not, read, TRUE } from "../../terms/terms.js";
import { type Context, isInLibrary } from "../context.js";
import { isCallable, valueOfEntry } from "../declarations.js";
import { builtinNames } from "../functions/builtins.js";
import type { Entry, Scope } from "../scope.js";
import { habitOf, nearest, replacing } from "../suggestions.js";
import { fieldNames, fieldOf } from "../values/items.js";
import { mapSequence } from "../values/sequences.js";
import { condition, describe, ERROR, type Item, real, sampleOf, type Value } from "../values/values.js";
import { wrongType } from "./expect.js";
import { evaluate } from "./expressions.js";

function itemOf(value: Value): Item | undefined {
  if (value.kind === "sequence") return itemOf(sampleOf(value));
  return value.kind === "item" ? value : undefined;
}

export function refer(
  context: Context,
  span: Span,
  value: Value,
  meaning: Pick<Reference, "kind" | "definition" | "branch">,
): Value {
  context.refer(span, () => ({
    ...meaning,
    type: describe(value).replace(/^(an?|the) /, ""),
    fields: () => {
      const item = itemOf(value);
      return item ? fieldNames(item) : [];
    },
  }));
  return value;
}

/** The declaration that a name means here, if any. */
export function findEntry(context: Context, name: string, scope: Scope): Entry | undefined {
  const regional = scope.defines?.get(name);
  // Within its own right side, a region's define still means the top-level declaration that it hides.
  const entry =
    regional && (regional !== scope.owner || !context.entries.has(name)) ? regional : context.entries.get(name);
  return scope.inOwnFrom && entry === scope.owner && context.input.has(name) ? undefined : entry;
}

export function useEntry(entry: Entry, scope: Scope): Entry {
  if (entry !== scope.owner) entry.used = true;
  scope.owner?.uses.add(entry);
  return entry;
}

function builtinConstant(context: Context, name: string): Value | undefined {
  const isData = context.options.dataOnly ? TRUE : read({ node: context.isData }, "boolean");
  if (name === "isData" || name === "isMC") return condition(name === "isData" ? isData : not(isData));
  return name === "pi" ? real(constant(Math.PI)) : undefined;
}

function inputValue(context: Context, { text, span }: Word, scope: Scope): Value | undefined {
  const value = context.input.value(text);
  if (!value) return undefined;
  if (itemOf(value)) scope.owner?.collections.add(text);
  return refer(context, span, value, { kind: "branch", branch: itemOf(value) ? undefined : text });
}

function failRefused(context: Context, span: Span, branch: string): void {
  const refusal = context.input.refusal(branch);
  if (refusal) context.fail("unreadable-branch", span, refusal);
}

function unknownName(context: Context, { text: name, span }: Word, scope: Scope, inInput = false): never {
  if (scope.self?.prefix !== undefined) failRefused(context, span, `${scope.self.prefix}_${name}`);
  failRefused(context, span, name);
  if (context.incomplete || scope.lostNames) context.abandon();
  const self = inInput ? undefined : scope.self;
  if (!self && builtinNames.includes(name)) context.fail("function-as-value", span, { name });
  const fields = self && fieldNames(self);
  const declared = inInput ? [] : [...scope.locals.keys(), ...(scope.defines?.keys() ?? []), ...context.entries.keys()];
  const near = nearest(name, [...(fields ?? []), ...declared, "isData", "isMC", ...context.input.names()]);
  const builtIn = context.options.schemaOrigin === "built-in";
  return context.fail(
    "unknown-name",
    span,
    { name, near, habit: habitOf(name), fields, noun: self?.noun, builtIn, dataOnly: context.options.dataOnly },
    replacing(span, near),
  );
}

function fieldMeaning(context: Context, item: Item, name: string): Pick<Reference, "kind" | "definition" | "branch"> {
  const definition = item.declaredAt?.get(name);
  const branch = item.prefix === undefined || definition ? undefined : context.input.branchOf(item.prefix, name)?.name;
  return { kind: "field", definition, branch };
}

export function resolveName(context: Context, word: Word, scope: Scope): Value {
  const { text: name, span } = word;
  const local = scope.locals.get(name);
  if (local) return refer(context, span, local.value, { kind: "variable", definition: local.span });
  const entry = findEntry(context, name, scope);
  const field = scope.self && fieldOf(scope.self, name);
  if (scope.self && field) {
    if (entry && !isCallable(entry) && !entry.inLibrary && !isInLibrary(word)) {
      const related = [{ span: entry.name.span, message: "the declaration is here" }];
      context.fail("ambiguous-name", span, { name, noun: scope.self.noun }, { related });
    }
    return refer(context, span, field, fieldMeaning(context, scope.self, name));
  }
  if (entry) {
    const value = valueOfEntry(context, useEntry(entry, scope), scope);
    return refer(context, span, value, { kind: "declaration", definition: entry.name.span });
  }
  return inputValue(context, word, scope) ?? builtinConstant(context, name) ?? unknownName(context, word, scope);
}

function isUndeclared(context: Context, name: string, scope: Scope): boolean {
  return !scope.locals.has(name) && !findEntry(context, name, scope) && !scope.self?.names.includes(name);
}

/** Whether this is the `input` of `input.jet`. */
function isInputRoot(context: Context, expression: Expression, scope: Scope): boolean {
  return expression.kind === "name" && expression.name === "input" && isUndeclared(context, "input", scope);
}

/** The name in the input that an expression stands for, if it is no more than that. */
function inputNameOf(context: Context, expression: Expression, scope: Scope): string | undefined {
  if (expression.kind === "name") return isUndeclared(context, expression.name, scope) ? expression.name : undefined;
  return expression.kind === "field" && isInputRoot(context, expression.target, scope)
    ? expression.field.text
    : undefined;
}

function unknownField(context: Context, item: Item, { text: name, span }: Word): never {
  if (item.prefix !== undefined)
    failRefused(context, span, `${item.prefix}${item.prefix.includes(".") ? "." : "_"}${name}`);
  const fields = fieldNames(item);
  const near = nearest(name, fields);
  return context.fail(
    "unknown-field",
    span,
    { name, noun: item.noun, near, fields, habit: habitOf(name) },
    replacing(span, near),
  );
}

function selectField(context: Context, value: Value, expression: ExpressionOf<"field">): Value {
  const { target, field } = expression;
  if (value.kind === "item") return fieldOf(value, field.text) ?? unknownField(context, value, field);
  if (value.kind !== "sequence" || !itemOf(value)) {
    return wrongType(context, value, target, "something with fields", habitOf(field.text));
  }
  const list = mapSequence(
    value,
    (element) => context.attempt(field.span, () => selectField(context, element, expression)) ?? ERROR,
  );
  return sampleOf(list).kind === "error" ? ERROR : list;
}

export function resolveField(context: Context, expression: ExpressionOf<"field">, scope: Scope): Value {
  const { target, field } = expression;
  if (isInputRoot(context, target, scope) && (context.input.has(field.text) || !context.input.has("input"))) {
    return inputValue(context, field, scope) ?? unknownName(context, field, scope, true);
  }
  let owner = evaluate(context, target, scope);
  // A branch or a collection of the same name leaves a record's fields within reach.
  const inputName = inputNameOf(context, target, scope);
  const record = inputName === undefined ? undefined : context.input.record(inputName);
  const item = itemOf(owner);
  if (record && (!item || (record.names.includes(field.text) && !item.names.includes(field.text)))) owner = record;
  const value = selectField(context, owner, expression);
  const holder = itemOf(owner);
  return holder ? refer(context, field.span, value, fieldMeaning(context, holder, field.text)) : value;
}
