import type { Node, Statement } from "../terms/nodes.js";
import { termsOf } from "../terms/reading.js";
import { type Clause, clauseTerms, ENTRY, type Term } from "../terms/terms.js";

/** A value of the event that costs more than this is better computed once than again for each item. */
const MOST_REPEATED_COST = 4;

/** A loop over the items of an input collection, and what it holds. */
export interface ItemLoop {
  readonly collection: Node;
  readonly variable: Term;
  readonly clauses: readonly Clause[];
  readonly body: readonly Statement[];
}

/** The collection whose `offsets[entry + offset]` a term is. */
function offsetsOf(term: Term, offset: number): Node | undefined {
  const isBound = term.op === "read" && term.path === ".offsets" && term.offset === offset && term.args[0] === ENTRY;
  return isBound && term.node.kind === "collection" ? term.node : undefined;
}

function hasCostlyEventPart(terms: readonly Term[], variable: Term): boolean {
  const reached = new Set(terms);
  for (const term of reached) {
    if (term.free.includes(variable)) for (const arg of term.args) reached.add(arg);
    else if (term.free.includes(ENTRY) && (term.cost > MOST_REPEATED_COST || term.op === "need")) return true;
  }
  return false;
}

/** Finds the loop, if all that the statements do can be done in one pass over the items of a whole batch. */
export function itemLoopOf(statements: readonly Statement[]): ItemLoop | undefined {
  const [statement] = statements;
  if (statements.length !== 1 || statement.kind !== "each") return undefined;
  const [loop, ...clauses] = statement.clauses;
  if (loop?.kind !== "for" || clauses.some(({ kind }) => kind === "for")) return undefined;
  const collection = offsetsOf(loop.from, 0);
  if (!collection || collection !== offsetsOf(loop.to, 1)) return undefined;
  const { body } = statement;
  const terms = [...clauses.flatMap(clauseTerms), ...body.flatMap(termsOf)];
  return hasCostlyEventPart(terms, loop.variable) ? undefined : { collection, variable: loop.variable, clauses, body };
}
