import type { Clause } from "../terms/terms.js";

/**
 * Moves each cut of a selector to the outermost loop that has its members. A cut that can raise an error stays where
 * it is written, behind the cuts that guard it.
 */
export function hoistCuts(clauses: readonly Clause[]): Clause[] {
  const isMovable = (clause: Clause): boolean =>
    clause.kind === "if" && clause.cut !== undefined && !clause.test.fallible;
  const loops = clauses.filter((clause) => clause.kind === "for");
  const depthOf = (clause: Clause): number =>
    Math.max(
      0,
      loops.findLastIndex(({ variable }) => clause.kind === "if" && clause.test.free.includes(variable)),
    );
  const moved = clauses.filter((clause) => isMovable(clause) && depthOf(clause) < loops.length - 1);
  return clauses.flatMap((clause) => {
    if (clause.kind === "if") return moved.includes(clause) ? [] : [clause];
    return [...moved.filter((cut) => depthOf(cut) === loops.indexOf(clause) - 1), clause];
  });
}
