import type { AxisOutline } from "../../../runtime/outline.js";
import type { Axis } from "../../syntax/ast.js";
import type { Context } from "../context.js";
import { knownNumber, knownNumbers } from "../expressions/constants.js";
import { expectInteger } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { plainText } from "../labels.js";
import type { Scope } from "../scope.js";
import type { Value } from "../values/values.js";

export const MAX_BINS = 1_000_000;

/** `value` is what the axis is filled with, or one element of it. */
export function checkAxis(
  context: Context,
  { value: expression, bins, span }: Axis,
  value: Value,
  scope: Scope,
): AxisOutline {
  const label = plainText(expression);
  if (bins.kind === "each") {
    if (value.kind !== "string") expectInteger(context, value, expression);
    return { label, type: value.kind === "string" ? "category_str" : "category_int" };
  }
  if (bins.kind === "edges") {
    const edges = knownNumbers(context, evaluate(context, bins.edges, scope), bins.edges);
    const falling = edges.findIndex((edge, index) => index > 0 && edge <= edges[index - 1]);
    if (edges.length < 2) context.fail("bad-bins", bins.edges.span, { reason: "A list of edges needs at least two" });
    if (falling > 0)
      context.fail("bad-bins", bins.edges.span, {
        reason: `Edges must rise, but ${edges[falling]} follows ${edges[falling - 1]}`,
      });
    return { label, type: "variable", edges };
  }
  const parts = [bins.count, bins.from, bins.to];
  const values = parts.map((part) => evaluate(context, part, scope));
  const [count, lower, upper] = parts.map((part, index) => knownNumber(context, values[index], part));
  if (!Number.isInteger(count) || count < 1)
    context.fail("bad-bins", bins.count.span, { reason: `The number of bins must be 1, 2, 3, …, not ${count}` });
  if (lower >= upper) {
    const range = { ...span, start: bins.from.span.start, end: bins.to.span.end };
    const fix =
      lower > upper ? { span: range, replacement: `${plainText(bins.to)} to ${plainText(bins.from)}` } : undefined;
    context.fail("bad-bins", range, { reason: `The range must rise, but it runs from ${lower} to ${upper}` }, { fix });
  }
  return { label, type: "regular", bins: count, lower, upper };
}
