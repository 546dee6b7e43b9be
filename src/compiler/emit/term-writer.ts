import type { Node } from "../terms/nodes.js";
import type { TermType } from "../terms/operators.js";
import { type Clause, ENTRY, type Term, type TermOf } from "../terms/terms.js";
import { Block } from "./block.js";
import { fitOutputs, fitStatements } from "./fit-code.js";
import { Narrowing } from "./narrowing.js";
import { applied, atom, call, conditional, joined, negated, type Snippet, strided } from "./snippets.js";
import { literal, type Names, quote } from "./spelling.js";
import { nameFor } from "./term-names.js";
import type { Usage } from "./usage.js";

const LONGEST_INLINE = 90;
const WORTH_DEFERRING = 8;
const TYPES: Readonly<Record<TermType, string>> = {
  number: "number",
  boolean: "boolean",
  string: "string",
  list: "number[]",
  other: "unknown",
};
const BLANKS: Readonly<Record<TermType, string>> = {
  number: "0",
  boolean: "false",
  string: '""',
  list: "[]",
  other: "undefined",
};

export interface Surroundings {
  readonly names: Names;
  readonly usage: Usage;
  /** Loops and calls that an earlier attempt wrote more than once, and that should run only once. */
  readonly repeated: ReadonlySet<Term>;
  nodeName(node: Node): string;
  runtime(name: string): string;
  /** The variable that tells whether a selector's cut is in force. */
  cutSwitch(index: number): string;
}

function isStatement({ op }: Term): boolean {
  return op === "fold" || op === "lookup" || op === "call" || op === "fit";
}

function isTrivial(term: Term): boolean {
  const isAlias =
    term.op === "part" || (term.op === "apply" && (term.operator === "unsure" || term.operator === "emptyList"));
  return isAlias || (term.op === "read" && term.args.length === 0);
}

/** Writes terms as plain statements and expressions: shared ones get names, and loop-invariant ones are hoisted. */
export class TermWriter {
  /** How often each loop and call was written. */
  readonly written = new Map<Term, number>();
  private readonly variables = new Map<Term, string>([[ENTRY, "entry"]]);
  private readonly narrowing = new Narrowing();
  /** Set while a deferred value is written: its parts need no deferring of their own in this block. */
  private deferringIn: Block | undefined;

  constructor(
    public block: Block,
    private readonly around: Surroundings,
  ) {}

  bindVariable(variable: Term, name = this.around.names.claim(variable.name ?? "i")): string {
    this.variables.set(variable, name);
    return name;
  }

  within<T>(block: Block, write: () => T): T {
    const outer = this.block;
    this.block = block;
    const result = write();
    this.block = outer;
    return result;
  }

  expression(term: Term): Snippet {
    if (term.op === "constant") return atom(literal(term.value));
    if (term.op === "variable") return atom(this.variables.get(term) ?? "entry");
    if (term.op === "part") return atom(this.results(term.args[0])[term.index]);
    if (isTrivial(term)) return this.compute(term);
    const outside = this.block.outsideLoopsFor(term);
    const isHoisted = outside !== undefined && (this.around.usage.isHarmless(term, outside) || this.defers(term));
    if (isHoisted || isStatement(term) || this.around.usage.isShared(term) || this.block.find(term))
      return atom(this.results(term)[0]);
    const snippet = this.compute(term);
    const deservesName = snippet.text.length > LONGEST_INLINE || (term.name !== undefined && term.op !== "read");
    return deservesName ? atom(this.name(term, snippet)) : snippet;
  }

  /** Opens the clauses' loops and conditions around `body`. `accumulators` are what the body changes. */
  clauses(
    clauses: readonly Clause[],
    accumulators: readonly Term[],
    body: (loops: readonly Block[]) => void,
    loops: readonly Block[] = [],
  ): void {
    const opening = clauses.findIndex((clause) => clause.kind === "for" || loops.length === 0);
    for (const clause of opening < 0 ? clauses : clauses.slice(0, opening))
      if (clause.kind === "if") this.skipUnless(clause, loops);
    if (opening < 0) {
      body(loops);
      return;
    }
    const clause = clauses[opening];
    const header = clause.kind === "for" ? this.loopHeader(clause) : `if (${this.expression(clause.test).text})`;
    const inner = new Block(this.block, clause.kind === "for" ? [clause.variable, ...accumulators] : undefined);
    this.within(inner, () => {
      if (clause.kind === "for") this.nameKey(clause.key);
      this.clauses(clauses.slice(opening + 1), accumulators, body, inner.changes ? [...loops, inner] : loops);
    });
    inner.close(header);
  }

  /** An element's indices are looked up once, at the top of its loop. */
  private nameKey(key: readonly Term[]): void {
    for (const term of key) {
      const isLookedUp = (term.op === "read" || term.op === "choose" || term.op === "apply") && !term.fallible;
      if (isLookedUp && !isTrivial(term) && this.around.usage.isUsed(term)) this.results(term);
    }
  }

  private loopHeader({ variable, from, to }: Clause & { readonly kind: "for" }): string {
    const [start, end] = [this.expression(from).text, this.expression(to).text];
    const position = this.bindVariable(variable);
    const limit = /^[\w]+$/.test(end) ? undefined : this.around.names.claim(`${position}End`);
    return `for (let ${position} = ${start}${limit ? `, ${limit} = ${end}` : ""}; ${position} < ${limit ?? end}; ${position}++)`;
  }

  private labelOf(loop: Block, loops: readonly Block[]): string {
    if (loops.length === 1) return "";
    loop.label ??= this.around.names.claim(`each_${this.variables.get(loop.changes?.[0] as Term)}`);
    return ` ${loop.label}`;
  }

  /** A test that fails would fail again until one of its variables changes, so inner loops are left too. */
  private skipUnless({ test, cut }: Clause & { readonly kind: "if" }, loops: readonly Block[]): void {
    const home = this.block.homeOf(test);
    const skip = `continue${loops.includes(home) && home !== loops.at(-1) ? this.labelOf(home, loops) : ""};`;
    if (!cut) {
      this.block.add(`if (${negated(this.expression(test)).text}) ${skip}`);
      return;
    }
    const inner = new Block(this.block);
    const fails = negated(this.within(inner, () => this.expression(test)));
    const applies = this.around.cutSwitch(cut.index);
    this.block.add(...quote(cut.span));
    if (inner.lines.length === 0) {
      this.block.add(`if (${joined("and", [atom(applies), fails]).text}) ${skip}`);
    } else {
      inner.add(`if (${fails.text}) ${skip}`);
      inner.close(`if (${applies})`);
    }
  }

  /** The variables that hold a term, which is computed here or further out unless it already is. */
  private results(term: Term): readonly string[] {
    const known = this.block.find(term);
    if (known) return known;
    const outside = this.block.outsideLoopsFor(term);
    if (outside && this.around.usage.isHarmless(term, outside)) return this.within(outside, () => this.results(term));
    const names =
      (outside && this.defers(term)) || this.around.repeated.has(term)
        ? this.onFirstUse(term)
        : this.computeNamed(term);
    this.block.known.set(term, names);
    return names;
  }

  private defers(term: Term): boolean {
    if (isStatement(term)) return true;
    return term.op !== "need" && term.cost >= WORTH_DEFERRING && this.block.homeOf(term) !== this.deferringIn;
  }

  /** Hoists what must stay behind its guards: it is computed where it is first needed, and kept further out. */
  private onFirstUse(term: Term): readonly string[] {
    const home = this.block.homeOf(term);
    const { flag, names } = home.deferred.get(term) ?? this.declareDeferred(term, home);
    const inner = new Block(this.block);
    const outer = this.deferringIn;
    this.deferringIn = home;
    const values = this.within(inner, () => (isStatement(term) ? this.computeNamed(term) : [this.compute(term).text]));
    this.deferringIn = outer;
    names.forEach((name, index) => {
      inner.add(`${name} = ${values[index]};`);
    });
    inner.add(`${flag} = true;`);
    inner.close(`if (!${flag})`);
    return names;
  }

  private declareDeferred(term: Term, home: Block): { flag: string; names: readonly string[] } {
    const names: string[] = [];
    for (const { index, name, type } of this.outputsOf(term)) {
      names[index] = this.around.names.claim(name);
      const annotation =
        term.op === "call" && type === "other"
          ? `ReturnType<typeof ${this.around.nodeName(term.node)}> | undefined`
          : TYPES[type];
      home.add(`let ${names[index]}${type === "list" || type === "other" ? `: ${annotation}` : ""} = ${BLANKS[type]};`);
    }
    const deferred = { flag: this.around.names.claim(`has_${term.name ?? names.find(Boolean)}`), names };
    home.add(`let ${deferred.flag} = false;`);
    home.deferred.set(term, deferred);
    return deferred;
  }

  private outputsOf(term: Term): { index: number; name: string; type: TermType }[] {
    if (term.op === "fit") return fitOutputs(term, this.around.usage.partsOf(term));
    if (term.op !== "fold") return [{ index: 0, name: nameFor(term), type: term.type }];
    return term.accumulators.map(({ variable }, index) => ({
      index,
      name: variable.name ?? "total",
      type: variable.type,
    }));
  }

  private name(term: Term, snippet: Snippet): string {
    if (/^[A-Za-z]\w*$/.test(snippet.text)) return snippet.text;
    const name = this.around.names.claim(nameFor(term));
    this.block.add(`const ${name} = ${snippet.text};`);
    this.block.known.set(term, [name]);
    return name;
  }

  private computeNamed(term: Term): readonly string[] {
    if (isStatement(term)) this.written.set(term, (this.written.get(term) ?? 0) + 1);
    if (term.op === "fold") return this.fold(term);
    if (term.op !== "need" && term.op !== "fit" && term.op !== "lookup") return [this.name(term, this.compute(term))];
    const node = this.around.nodeName(term.node);
    const args = (term.op === "need" ? term.args : term.args.slice(1)).map((arg) => this.expression(arg));
    if (term.op === "need") {
      this.block.add(`${call(`${node}.need`, args).text};`);
      return [];
    }
    if (term.op === "lookup") {
      this.block.add(
        ...args.map(
          ({ text }, k) => `${node}.${term.args[k + 1].type === "string" ? "strings" : "numbers"}[${k}] = ${text};`,
        ),
      );
      return [this.name(term, call(`${node}.evaluate`, []))];
    }
    this.block.add(
      ...fitStatements(
        term,
        node,
        args.map(({ text }) => text),
      ),
    );
    const names: string[] = [];
    for (const { index, name, path } of fitOutputs(term, this.around.usage.partsOf(term))) {
      names[index] = this.around.names.claim(name);
      this.block.add(`const ${names[index]} = ${node}.${path};`);
    }
    return names;
  }

  private fold({ clauses, accumulators, once }: TermOf<"fold">): string[] {
    const names = accumulators.map(({ variable, initial }) => {
      const start = this.expression(initial).text;
      const name = this.bindVariable(variable);
      this.block.add(`let ${name}${variable.type === "list" ? ": number[]" : ""} = ${start};`);
      return name;
    });
    this.clauses(
      clauses,
      accumulators.map(({ variable }) => variable),
      (loops) => {
        const updates = accumulators.map(({ next }) => this.expression(next).text);
        this.block.add(...updates.map((update, index) => `${names[index]} = ${update};`));
        if (once) this.block.add(`break${this.labelOf(loops[0], loops)};`);
      },
    );
    return names;
  }

  private compute(term: Term): Snippet {
    const args = (from = 0): Snippet[] => term.args.slice(from).map((arg) => this.expression(arg));
    if (term.op === "apply") {
      const isEquality = term.operator === "===" || term.operator === "!==";
      return applied(term.operator, isEquality ? this.narrowing.operands(term, args()) : args(), this.around.runtime);
    }
    if (term.op === "call") return call(this.around.nodeName(term.node), args(1));
    if (term.op === "and" || term.op === "or") {
      const {
        op,
        args: [first, ...rest],
      } = term;
      return this.narrowing.connective(term, () => this.connective(op, this.expression(first), rest));
    }
    if (term.op !== "read") return this.choice(term);
    const [index, need] = term.args;
    if (need) this.results(need);
    const array = `${this.around.nodeName(term.node)}${term.path ?? ""}`;
    return atom(index ? `${array}[${strided(this.expression(index), term.stride ?? 1, term.offset ?? 0)}]` : array);
  }

  /** Stays one expression for as long as its operands need no statements. Later ones nest, and so share with it. */
  private connective(op: "and" | "or", first: Snippet, operands: readonly Term[], declared?: string): Snippet {
    const parts = [first];
    for (let next = 0; next < operands.length; next++) {
      const inner = new Block(this.block);
      const snippet = this.within(inner, () => this.expression(operands[next]));
      if (inner.lines.length === 0) {
        parts.push(snippet);
        continue;
      }
      const result = declared ?? this.around.names.claim("passes");
      this.block.add(`${declared ?? `let ${result}: boolean`} = ${joined(op, parts).text};`);
      const rest = this.within(inner, () => this.connective(op, snippet, operands.slice(next + 1), result));
      if (rest.text !== result) inner.add(`${result} = ${rest.text};`);
      inner.close(`if (${op === "and" ? "" : "!"}${result})`);
      return atom(result);
    }
    return joined(op, parts);
  }

  private choice(term: Term): Snippet {
    const test = this.expression(term.args[0]);
    for (const common of this.around.usage.commonOf(term)) {
      if (this.around.usage.isShared(common) && !isTrivial(common)) this.results(common);
    }
    const branches = [new Block(this.block), new Block(this.block)];
    const [yes, no] = branches.map((branch, k) => this.within(branch, () => this.expression(term.args[k + 1])));
    if (branches.every(({ lines }) => lines.length === 0)) return conditional(test, yes, no);
    const result = this.around.names.claim(nameFor(term));
    this.block.add(`let ${result}: ${TYPES[term.type]};`);
    branches[0].add(`${result} = ${yes.text};`);
    branches[1].add(`${result} = ${no.text};`);
    branches[0].close(`if (${test.text})`, "");
    branches[1].close("} else");
    return atom(result);
  }
}
