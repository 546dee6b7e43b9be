import type { Declaration, Expression } from "../syntax/ast.js";
import { syntaxNodes } from "../syntax/walk.js";

/** Every name that a piece of syntax mentions as a value or a function, whatever it turns out to mean. */
export function namesIn(syntax: Expression | Declaration, names = new Set<string>()): Set<string> {
  for (const node of syntaxNodes([syntax])) {
    if (node.kind === "name") names.add(node.name);
    if (node.kind === "stage") names.add(node.object.text);
    if (node.kind === "produce") names.add(node.producer.text);
  }
  return names;
}

export function unwrapped(expression: Expression): Expression {
  return expression.kind === "parentheses" ? unwrapped(expression.inner) : expression;
}

/** The names of `a.b.c`. */
export function dottedPath(expression: Expression): string[] | undefined {
  if (expression.kind === "name") return [expression.name];
  const target = expression.kind === "field" ? dottedPath(expression.target) : undefined;
  return target && expression.kind === "field" ? [...target, expression.field.text] : undefined;
}

/** The name of the function that an expression calls. */
export function calledName(expression: Expression): string | undefined {
  return expression.kind === "call" && expression.callee.kind === "name" ? expression.callee.name : undefined;
}

/** The conditions that `a and b and c` joins. */
export function conjuncts(expression: Expression): Expression[] {
  const inner = unwrapped(expression);
  return inner.kind === "binary" && inner.operator === "and"
    ? [...conjuncts(inner.left), ...conjuncts(inner.right)]
    : [inner];
}
