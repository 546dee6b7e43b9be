import type { Declaration, Expression, ObjectStatement, Placement, RegionStatement } from "./ast.js";

export type SyntaxNode = Declaration | ObjectStatement | RegionStatement | Placement | Expression;

/** Every node in or under `roots` that has a kind and a span, each before its own children. */
export function* syntaxNodes(roots: readonly SyntaxNode[]): Generator<SyntaxNode> {
  const pending: unknown[] = [roots];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "object" || value === null || "file" in value) continue;
    if ("kind" in value && "span" in value) yield value as SyntaxNode;
    for (const child of Object.values(value).reverse()) pending.push(child);
  }
}
