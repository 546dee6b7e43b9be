import type { Axis, Plot } from "../../../src/compiler/syntax/ast.js";
import type { Sums } from "../../support/sums.js";
import { evaluate, type Scope } from "./expressions.js";
import type { Value } from "./items.js";
import { isLess, requireApart } from "./rounding.js";

export function fill(sums: Sums, path: string[], plot: Plot, scope: Scope, weight: number) {
  const expressions = [...plot.axes.map((axis) => axis.value), ...(plot.quantity ? [plot.quantity] : [])];
  const columns = expressions.map((expression) => evaluate(expression, scope));
  const fills = columns.find(Array.isArray)?.length ?? 1;
  for (let k = 0; k < fills; k++) {
    const values = columns.map((column) => (Array.isArray(column) ? column[k] : column));
    if (values.includes(undefined)) continue;
    if (values.some(Number.isNaN)) {
      sums.add(path, { nan: 1 });
      continue;
    }
    const cell = plot.axes.map((axis, a) => binOf(axis, values[a], scope));
    sums.add([...path, ...cell], { sumw: weight, sumw2: weight * weight });
    if (plot.quantity) sums.add([...path, ...cell], { sumwy: weight * Number(values.at(-1)) });
  }
}

/** A category, or a bin's number, where 0 is the underflow. */
function binOf({ bins }: Axis, value: Value, scope: Scope) {
  if (bins.kind === "each") return typeof value === "string" ? value : Number(value);
  const x = Number(value);
  if (bins.kind === "edges") return (evaluate(bins.edges, scope) as number[]).filter((edge) => !isLess(x, edge)).length;
  const [count, low, high] = [bins.count, bins.from, bins.to].map((each) => evaluate(each, scope) as number);
  const position = (count * (x - low)) / (high - low);
  requireApart(x, low + (Math.round(position) * (high - low)) / count);
  return Math.max(-1, Math.min(count, Math.floor(position))) + 1;
}
