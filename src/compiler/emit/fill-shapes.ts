import type { Node, Statement } from "../terms/nodes.js";
import type { Clause, Term } from "../terms/terms.js";

// The shapes of plot that the runtime can fill faster than with one guarded call for each value.

/** What a loop of a plot does on each turn. */
interface Turn {
  readonly clauses: readonly Clause[];
  readonly body: readonly Statement[];
}

/** A value that costs more than this is worth a jump to avoid. */
const MOST_WASTED_COST = 4;

/** The arguments of `fill`, if calling it is all that the statements do. */
function onlyFill([statement, ...others]: readonly Statement[]): readonly Term[] | undefined {
  if (others.length > 0) return undefined;
  if (statement?.kind === "each" && statement.clauses.length === 0) return onlyFill(statement.body);
  return statement?.kind === "put" && statement.method === "fill" ? statement.args : undefined;
}

/** The input column, if each turn fills its value at `index` just as it is. */
export function columnFilledBy(index: Term, { clauses, body }: Turn): Node | undefined {
  const value = clauses.length === 0 ? onlyFill(body)?.[1] : undefined;
  if (value?.op !== "read" || value.node.kind !== "column") return undefined;
  const isPlain = !value.path && value.stride === 1 && value.offset === 0 && value.args[0] === index;
  return isPlain ? value.node : undefined;
}

/** Passes the last test to the runtime, where it guards only a cheap value that is safe to compute regardless. */
export function withoutJump(turn: Turn): Turn {
  const last = turn.clauses.at(-1);
  const args = onlyFill(turn.body);
  const isSafe = ({ total, cost }: Term): boolean => total && cost <= MOST_WASTED_COST;
  if (last?.kind !== "if" || last.test.seesKind || !args?.every(isSafe)) return turn;
  return { clauses: turn.clauses.slice(0, -1), body: [{ kind: "put", method: "fillIf", args: [...args, last.test] }] };
}
