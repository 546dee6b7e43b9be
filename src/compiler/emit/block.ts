import { UserError } from "../../io/errors.js";
import type { Term } from "../terms/terms.js";

const MAX_LINES = 200_000;

/** A value that is computed on first use, and then reused for as long as its variables stay the same. */
export interface Deferred {
  readonly flag: string;
  readonly names: readonly string[];
}

/**
 * A block of generated code while it is being written. It joins its parent only when it is closed, so whatever is
 * hoisted into the parent meanwhile lands before it.
 */
export class Block {
  readonly lines: string[] = [];
  /** The variables that hold terms computed here. */
  readonly known = new Map<Term, readonly string[]>();
  readonly deferred = new Map<Term, Deferred>();
  label: string | undefined;
  private readonly size: { lines: number };

  constructor(
    readonly parent?: Block,
    /** Set for a loop: the variables that change from one turn to the next. */
    readonly changes?: readonly Term[],
  ) {
    this.size = parent?.size ?? { lines: 0 };
  }

  add(...lines: string[]): void {
    this.size.lines += lines.length;
    if (this.size.lines > MAX_LINES) {
      throw new UserError(
        `an expression expands into over ${MAX_LINES} lines of code; name its shared parts with \`define\``,
      );
    }
    for (const line of lines) this.lines.push(line);
  }

  close(header: string, footer = "}"): void {
    const lines = this.parent?.lines ?? [];
    lines.push(`${this.label ? `${this.label}: ` : ""}${header} {`.trimStart());
    for (const line of this.lines) lines.push(`  ${line}`);
    if (footer) lines.push(footer);
  }

  find(term: Term): readonly string[] | undefined {
    return this.known.get(term) ?? this.parent?.find(term);
  }

  /** The innermost block in which one of the term's variables changes, else the outermost. */
  homeOf(term: Term): Block {
    const isHere = !this.parent || this.changes?.some((variable) => term.free.includes(variable));
    return isHere ? this : (this.parent as Block).homeOf(term);
  }

  /** The block just outside the loops that do not change the term, if it is in any. */
  outsideLoopsFor(term: Term): Block | undefined {
    const home = this.homeOf(term);
    let outside: Block | undefined;
    for (let block: Block = this; block !== home; block = block.parent as Block)
      if (block.changes) outside = block.parent;
    return outside;
  }
}
