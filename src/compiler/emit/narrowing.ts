import type { Term } from "../terms/terms.js";
import { atLeast, atom, BINDING, type Snippet } from "./snippets.js";

/**
 * After `n === 2`, TypeScript takes `n` for the literal 2, and rejects a later `n !== 3`. This keeps track of what one
 * function has compared with a constant, and casts it back to its type in later comparisons.
 */
export class Narrowing {
  private readonly compared = new Set<Term>();
  /** The comparisons of a list such as `n === 2 || n === 3`, while it is written: they do not narrow each other. */
  private alternatives: readonly Term[] = [];

  /** The operands of an equality, as it must write them. */
  operands(equality: Term, snippets: readonly Snippet[]): Snippet[] {
    const written = equality.args.map((arg, k) =>
      arg.op !== "constant" && this.mayBeLiteral(arg)
        ? atom(`(${atLeast(BINDING.prefix, snippets[k])} as ${arg.type})`)
        : snippets[k],
    );
    if (!this.alternatives.includes(equality)) this.note(equality);
    return written;
  }

  /** Writes an `and` or an `or`. */
  connective<T>({ op, args }: Term, write: () => T): T {
    const relation = op === "or" ? "===" : "!==";
    const outer = this.alternatives;
    this.alternatives = args.filter((arg) => arg.op === "apply" && arg.operator === relation);
    const result = write();
    for (const equality of this.alternatives) this.note(equality);
    this.alternatives = outer;
    return result;
  }

  private note({ args }: Term): void {
    if (args.some(({ op }) => op === "constant")) for (const arg of args) this.compared.add(unaliased(arg));
  }

  private mayBeLiteral(operand: Term): boolean {
    const term = unaliased(operand);
    if (term.op === "constant" || term.op === "call" || this.compared.has(term)) return true;
    return term.op === "choose" && this.mayBeLiteral(term.args[1]) && this.mayBeLiteral(term.args[2]);
  }
}

function unaliased(term: Term): Term {
  const isAlias = term.op === "apply" && (term.operator === "unsure" || term.operator === "orElse");
  return isAlias ? unaliased(term.args[0]) : term;
}
