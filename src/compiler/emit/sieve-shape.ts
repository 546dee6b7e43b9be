import type { Span } from "../syntax/ast.js";
import type { Node, Statement } from "../terms/nodes.js";
import type { Clause, Term } from "../terms/terms.js";
import { itemLoopOf } from "./item-loop.js";

/** A sieve computes every cut for every item, so together they must be cheap. */
const MOST_COST = 60;

type Cut = Required<Clause & { readonly kind: "if" }>;

/** An object of one input collection whose cuts and order depend on nothing but the item, and cannot fail. */
export interface SieveShape {
  readonly collection: Node;
  readonly variable: Term;
  readonly cuts: readonly Cut[];
  readonly rank?: Term;
  readonly span?: Span;
}

function isCut(clause: Clause): clause is Cut {
  return clause.kind === "if" && clause.cut !== undefined;
}

export function sieveShapeOf(node: Node, statements: readonly Statement[]): SieveShape | undefined {
  const loop = node.kind === "selector" && node.keeps !== "best" ? itemLoopOf(statements) : undefined;
  const keep = loop?.body[0];
  if (!loop || keep?.kind !== "keep" || !loop.clauses.every(isCut)) return undefined;
  const { collection, variable, clauses: cuts } = loop;
  const { key, rank, span } = keep;
  const terms = [...cuts.map(({ test }) => test), ...(rank ? [rank] : [])];
  const isOwn = ({ total, seesKind, free }: Term): boolean =>
    total && !seesKind && free.every((one) => one === variable);
  const isCheap = terms.reduce((sum, { cost }) => sum + cost, 0) <= MOST_COST;
  const fits = key.length === 1 && key[0] === variable && isCheap && terms.every(isOwn);
  return fits ? { collection, variable, cuts, rank, span } : undefined;
}
