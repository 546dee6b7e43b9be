import type { Node } from "../terms/nodes.js";
import { operatorInfo } from "../terms/operators.js";
import type { Term } from "../terms/terms.js";
import type { Block } from "./block.js";

/** How the terms of one function are used. */
export class Usage {
  private readonly counts = new Map<Term, number>();
  private readonly parts = new Map<Term, Set<number>>();
  private readonly common = new Map<Term, readonly Term[]>();
  private readonly waiting = new Map<Term, boolean>();

  constructor(
    roots: readonly Term[],
    /** Nodes that events of one kind do not have. */
    private readonly sometimesAbsent: ReadonlySet<Node>,
  ) {
    const pending = [...roots];
    for (let term = pending.pop(); term; term = pending.pop()) {
      const count = (this.counts.get(term) ?? 0) + 1;
      this.counts.set(term, count);
      if (count > 1) continue;
      if (term.op === "part")
        this.parts.set(term.args[0], (this.parts.get(term.args[0]) ?? new Set<number>()).add(term.index));
      for (const arg of term.args) pending.push(arg);
    }
  }

  isUsed(term: Term): boolean {
    return this.counts.has(term);
  }

  isShared(term: Term): boolean {
    return (this.counts.get(term) ?? 0) > 1;
  }

  partsOf(whole: Term): number[] {
    return [...(this.parts.get(whole) ?? [])].sort((a, b) => a - b);
  }

  /** The parts that both sides of a choice are sure to compute, innermost first. */
  commonOf(choice: Term): readonly Term[] {
    const known = this.common.get(choice);
    if (known) return known;
    const [yes, no] = [this.certainIn(choice.args[1]), this.certainIn(choice.args[2])];
    const common = [...yes].filter((term) => no.has(term));
    this.common.set(choice, common);
    return common;
  }

  private certainIn(term: Term, found = new Set<Term>()): Set<Term> {
    if (found.has(term) || term.op === "constant" || term.op === "variable") return found;
    const isConditional = term.op === "and" || term.op === "or" || term.op === "choose";
    for (const arg of term.op === "fold" ? [] : isConditional ? term.args.slice(0, 1) : term.args)
      this.certainIn(arg, found);
    for (const shared of term.op === "choose" ? this.commonOf(term) : []) found.add(shared);
    return found.add(term);
  }

  /** It may be computed in an outer block, ahead of the conditions that guard it. */
  isHarmless(term: Term, block: Block, seen = new Set<Term>()): boolean {
    if (seen.has(term) || block.find(term)) return true;
    if (term.total && !this.mustWait(term)) return true;
    seen.add(term);
    const { fallible, unchecked } =
      term.op === "apply" ? operatorInfo(term.operator) : { fallible: false, unchecked: false };
    const isPure = ["apply", "and", "or", "choose", "part"].includes(term.op) && !fallible && !unchecked;
    const isAccess = (term.op === "read" || term.op === "need") && !this.sometimesAbsent.has(term.node);
    return (
      (isPure || (isAccess && term.total && !isSelecting(term))) &&
      term.args.every((arg) => this.isHarmless(arg, block, seen))
    );
  }

  /** It reads what some events lack, or has an object selected that few of them may need. */
  private mustWait(term: Term): boolean {
    const waits =
      this.waiting.get(term) ??
      (("node" in term && (this.sometimesAbsent.has(term.node) || isSelecting(term))) ||
        term.args.some((arg) => this.mustWait(arg)));
    this.waiting.set(term, waits);
    return waits;
  }
}

function isSelecting(term: Term): boolean {
  return term.op === "need" && term.node.kind !== "memo";
}
