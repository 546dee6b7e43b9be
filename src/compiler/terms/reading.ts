import type { EventKind } from "../../runtime/graph/steps.js";
import { assumingKind } from "./kinds.js";
import type { Bound, Node, Statement } from "./nodes.js";
import { type Clause, clauseTerms, FALSE, type Term, TRUE } from "./terms.js";

/** Finds the nodes that code reads: all of them, or those that events of one kind can reach. */
class Reader {
  readonly nodes = new Set<Node>();
  private readonly seen = new Set<Term>();

  constructor(private readonly kind: EventKind | undefined) {}

  statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind !== "each") this.terms(termsOf(statement));
      else if (this.clauses(statement.clauses)) this.statements(statement.body);
    }
  }

  terms(terms: readonly Term[]): void {
    for (const term of terms) {
      if (this.seen.has(term)) continue;
      this.seen.add(term);
      if ("node" in term) this.nodes.add(term.node);
      if (term.op !== "fold") this.terms(this.reachedArgs(term));
      else if (this.clauses(term.clauses)) this.terms(term.args);
    }
  }

  /** Whether anything gets past them. A cut does not count as a guard, since a stage may leave it out. */
  private clauses(clauses: readonly Clause[]): boolean {
    return clauses.every((clause) => {
      this.terms(clauseTerms(clause));
      return clause.kind === "for" || clause.cut !== undefined || this.settled(clause.test) !== FALSE;
    });
  }

  private reachedArgs({ op, args }: Term): readonly Term[] {
    if (op === "choose") {
      const test = this.settled(args[0]);
      return test ? [args[0], args[test === TRUE ? 1 : 2]] : args;
    }
    const last =
      op === "and" || op === "or" ? args.findIndex((arg) => this.settled(arg) === (op === "and" ? FALSE : TRUE)) : -1;
    return last < 0 ? args : args.slice(0, last + 1);
  }

  private settled(test: Term): Term | undefined {
    return this.kind && test.seesKind ? assumingKind(test, this.kind) : undefined;
  }
}

export function termsOf(statement: Statement): readonly Term[] {
  switch (statement.kind) {
    case "each":
      return [...statement.clauses.flatMap(clauseTerms), ...statement.body.flatMap(termsOf)];
    case "put":
      return statement.args;
    case "store":
      return statement.values;
    case "weigh":
      return [statement.value];
    case "keep":
      return statement.rank ? [...statement.key, statement.rank] : statement.key;
  }
}

/** What a node's own code reads. */
export function needsOf(node: Node, kind?: EventKind): Set<Node> {
  const reader = new Reader(kind);
  if ("body" in node) reader.statements(node.body);
  if (node.kind === "formula") reader.terms([node.value].flat());
  return reader.nodes;
}

function paramsOf(bounds: readonly Bound[]): Node[] {
  return bounds.flatMap((bound) => (typeof bound === "number" ? [] : [bound.param]));
}

/** What a node refers to apart from its code. */
function partsOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "column":
    case "stage":
    case "cutBits":
      return [node.of];
    case "memo":
      return [node.per];
    case "count":
      return [node.of, ...paramsOf([node.atLeast, ...node.atMost])];
    case "filter":
      return [node.parent, ...node.steps];
    case "manager":
      return [node.filter, ...node.plots, ...node.saves];
    case "variation":
      return node.replaces.flat();
    default:
      return [];
  }
}

/** These nodes and all that they depend on, each after its dependencies. */
export function nodesRead(...roots: Node[]): Set<Node> {
  const found = new Set<Node>();
  const visit = (node: Node | undefined): void => {
    if (!node || found.has(node)) return;
    for (const part of [...partsOf(node), ...needsOf(node)]) visit(part);
    found.add(node);
  };
  for (const root of roots) visit(root);
  return found;
}
