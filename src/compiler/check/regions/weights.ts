import type { Expression, Weight } from "../../syntax/ast.js";
import { each, type NodeOf } from "../../terms/nodes.js";
import { when } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { expectNumber } from "../expressions/expect.js";
import { evaluate, skipsForData } from "../expressions/expressions.js";
import type { Scope } from "../scope.js";
import { double } from "../values/scalars.js";
import type { Value } from "../values/values.js";

export interface CheckedWeight {
  readonly syntax: Weight;
  readonly node: NodeOf<"weight">;
  readonly value: Value;
  readonly scope: Scope;
}

export function weightBody(context: Context, value: Value, where: Expression): NodeOf<"weight">["body"] {
  const number = expectNumber(context, value, where);
  return [each(when(number.present), { kind: "weigh", value: double(number) })];
}

/** Undefined for a weight that is faulty, or left out for data alone. */
export function checkWeight(context: Context, syntax: Weight, scope: Scope): CheckedWeight | undefined {
  const { label, on, span, value: expression } = syntax;
  context.refer(label.span, () => ({ kind: "label", type: "weight", definition: label.span }));
  if (skipsForData(context, expression, on === "simulation")) return undefined;
  return context.attempt(span, () => {
    const value = evaluate(context, expression, scope);
    const node = {
      kind: "weight",
      name: label.text,
      home: scope.home,
      span,
      on,
      body: weightBody(context, value, expression),
    } as const;
    return { syntax, node, value, scope };
  });
}
