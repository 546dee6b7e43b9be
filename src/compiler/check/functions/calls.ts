import { type Expression, type ExpressionOf, textOf } from "../../syntax/ast.js";
import type { Context } from "../context.js";
import { isCallable } from "../declarations.js";
import { evaluate } from "../expressions/expressions.js";
import { findEntry, useEntry } from "../expressions/names.js";
import { type Entry, emptyScope, type Scope, withLocals } from "../scope.js";
import { habitOf, nearest, replacing } from "../suggestions.js";
import { ERROR, type Value } from "../values/values.js";
import { builtinNames, builtins } from "./builtins.js";
import { callCorrection, callImported } from "./external-calls.js";

/** A call whose arguments are not yet evaluated. */
export class Call {
  readonly args: readonly Expression[];
  private readonly known = new Map<number, Value>();

  constructor(
    readonly context: Context,
    readonly name: string,
    readonly expression: ExpressionOf<"call">,
    readonly scope: Scope,
  ) {
    this.args = expression.args;
  }

  value(index: number): Value {
    const value = this.known.get(index) ?? evaluate(this.context, this.args[index], this.scope);
    this.known.set(index, value);
    return value;
  }

  /** Evaluates all arguments, so that each one's fault is reported. */
  values(): Value[] {
    return this.args.map((_, index) => this.value(index));
  }

  expect<T>(index: number, expect: (context: Context, value: Value, where: Expression) => T): T {
    return expect(this.context, this.values()[index], this.args[index]);
  }

  expectAll<T>(expect: (context: Context, value: Value, where: Expression) => T): T[] {
    return this.args.map((_, index) => this.expect(index, expect));
  }

  /** `usage` shows the parameters. */
  checkCount(usage: string, least: number, most = least): void {
    const given = this.args.length;
    if (given < least || given > most)
      this.context.fail("argument-count", this.expression.span, { name: this.name, usage, given });
  }
}

/** A function is checked anew at each call, with the types of that call's arguments. */
export function expandFunction(
  context: Context,
  entry: Entry,
  args: readonly Value[],
  caller: Scope,
  site?: Expression,
): Value {
  if (entry.declaration.kind !== "function") return ERROR;
  const { params, body } = entry.declaration;
  const calls = caller.calls ?? [];
  const repeated = calls.findIndex((call) => call.entry === entry);
  if (repeated >= 0) {
    const names = [...calls.slice(repeated), { entry }].map((call) => call.entry.name.text);
    context.fail("cycle", context.span, { names, hidesInput: false });
  }
  const span = site?.span ?? entry.name.span;
  const inner = { ...emptyScope(caller.home, caller.owner), calls: [...calls, { entry, span }] };
  const outer = context.callSite;
  context.callSite ??= site?.span;
  const value = evaluate(
    context,
    body,
    withLocals(
      inner,
      params.map((param, index) => [param, args[index] ?? ERROR]),
    ),
  );
  context.callSite = outer;
  return value;
}

function callDeclared(call: Call, entry: Entry): Value {
  const { context, scope, expression } = call;
  const { declaration } = useEntry(entry, scope);
  context.refer(expression.callee.span, () => ({
    kind: "declaration",
    definition: entry.name.span,
    type: declaration.kind,
  }));
  const args = call.values();
  if (declaration.kind === "correction") return callCorrection(call, entry);
  if (declaration.kind === "import") return callImported(call, entry);
  if (declaration.kind !== "function") return ERROR;
  call.checkCount(declaration.params.map(({ text }) => text).join(", "), declaration.params.length);
  return args.includes(ERROR) ? ERROR : expandFunction(context, entry, args, scope, expression);
}

function failMethodCall(context: Context, expression: ExpressionOf<"call">, callee: Expression, scope: Scope): never {
  const value =
    callee.kind === "field" && habitOf(callee.field.text) && expression.args.length > 0
      ? undefined
      : evaluate(context, callee, scope);
  if (value?.kind === "error") context.abandon();
  const name = callee.kind === "field" ? callee.field.text : textOf(callee);
  const fix = expression.args.length === 0 ? { span: expression.span, replacement: textOf(callee) } : undefined;
  return context.fail(
    "not-a-function",
    expression.span,
    { text: textOf(callee), habit: fix ? undefined : habitOf(name) },
    { fix },
  );
}

export function evaluateCall(context: Context, expression: ExpressionOf<"call">, scope: Scope): Value {
  const { callee } = expression;
  if (callee.kind !== "name") return failMethodCall(context, expression, callee, scope);
  const { name, span } = callee;
  const call = new Call(context, name, expression, scope);
  const entry = findEntry(context, name, scope);
  const builtin = builtins.get(name);
  if (entry && (isCallable(entry) || entry.declaration.kind === "broken")) return callDeclared(call, entry);
  if (builtin) {
    context.refer(span, () => ({ kind: "builtin", type: `function ${name}(${builtin.usage})` }));
    call.checkCount(builtin.usage, ...builtin.count);
    return builtin.evaluate(call);
  }
  if (entry || scope.locals.has(name) || (expression.args.length === 0 && scope.self))
    failMethodCall(context, expression, callee, scope);
  call.values();
  if (context.incomplete) context.abandon();
  const functions = [...context.entries.values()].filter(isCallable).map((callable) => callable.name.text);
  const near = nearest(name, [...functions, ...builtinNames]);
  return context.fail("unknown-function", span, { name, near, habit: habitOf(name) }, replacing(span, near));
}
