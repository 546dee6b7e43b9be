import { type Spanned, textOf } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import type { Literal } from "../../terms/operators.js";
import { and, apply, choose, constant, literalOf, or, type Term, TRUE } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { elementAt, lengthOf } from "../values/sequences.js";
import type { Value } from "../values/values.js";
import { expectNumber, expectSequence, expectText } from "./expect.js";

function readParam(term: Term & { readonly op: "read" }, index: Term | undefined): Literal | undefined {
  const { node, path, offset = 0 } = term;
  const held = node.kind === "param" ? node.value : node.kind === "table" ? node.values : undefined;
  if (typeof held !== "object") return held;
  return path === ".length" ? held.length : held[Number(index && literalOf(index)) + offset];
}

/** The term's value with the params as they stand, if nothing else enters. The params that do are added to `params`. */
export function valueWithParams(term: Term, params = new Set<Node>()): Literal | undefined {
  const done = new Map<Term, Term>();
  const substitute = (inner: Term): Term => {
    const result = inner.free.length > 0 ? inner : (done.get(inner) ?? rebuild(inner, inner.args.map(substitute)));
    done.set(inner, result);
    return result;
  };
  const rebuild = (inner: Term, args: Term[]): Term => {
    if (inner.op === "apply") return apply(inner.operator, ...args);
    if (inner.op === "and" || inner.op === "or") return (inner.op === "and" ? and : or)(...args);
    if (inner.op === "choose") return choose(args[0], args[1], args[2]);
    if (inner.op !== "read") return inner;
    if (inner.node.kind === "param") params.add(inner.node);
    const value = readParam(inner, args[0]);
    return value === undefined ? inner : constant(value);
  };
  return literalOf(substitute(term));
}

/** For what shapes the generated code. A param may enter, and is then fixed. */
export function knownValue(
  context: Context,
  { term, present }: { term: Term; present: Term },
  where: Spanned,
): Literal {
  const value =
    valueWithParams(present, context.fixedParams) === true ? valueWithParams(term, context.fixedParams) : undefined;
  return value ?? context.fail("not-constant", where.span, { text: textOf(where) });
}

export function knownNumber(context: Context, value: Value, where: Spanned): number {
  const number = Number(knownValue(context, expectNumber(context, value, where), where));
  return Number.isFinite(number)
    ? number
    : context.fail("bad-value", where.span, { text: textOf(where), expected: "a finite number" });
}

export function knownText(context: Context, value: Value, where: Spanned): string {
  return String(knownValue(context, expectText(context, value, where), where));
}

export function knownElements(context: Context, value: Value, where: Spanned): readonly Value[] {
  const sequence = expectSequence(context, value, where);
  if (sequence.written) return sequence.written;
  if (!sequence.range) return context.fail("not-constant", where.span, { text: textOf(where) });
  const length = Number(knownValue(context, { term: lengthOf(sequence.range), present: sequence.present }, where));
  return Array.from({ length }, (_, index) => elementAt(sequence, constant(index), TRUE));
}

export function knownNumbers(context: Context, value: Value, where: Spanned): number[] {
  return knownElements(context, value, where).map((element) => knownNumber(context, element, where));
}
