import { ValueFault } from "../../runtime/event-error.js";
import type { Span } from "../syntax/ast.js";
import type { Node } from "./nodes.js";
import { COSTLY, type Literal, type Operator, operatorInfo, type TermType } from "./operators.js";

// Terms are what is left of an expression once vectors, items, lists and missing values have been taken apart: plain
// numbers, booleans and strings. Equal terms are one object, which is how subexpressions come to be shared.

export type Clause =
  | {
      readonly kind: "for";
      readonly variable: Term;
      readonly from: Term;
      readonly to: Term;
      readonly key: readonly Term[];
    }
  | { readonly kind: "if"; readonly test: Term; readonly cut?: { readonly index: number; readonly span: Span } };

export interface Accumulator {
  readonly variable: Term;
  readonly initial: Term;
  /** May refer to its own variable, but to no other accumulator's. */
  readonly next: Term;
}

export interface Fold {
  readonly clauses: readonly Clause[];
  readonly accumulators: readonly Accumulator[];
  /** The loops end with the first update. */
  readonly once?: boolean;
}

/** `node` + `path` + `[stride * index + offset]`, where the index is the first argument. */
export interface Access {
  readonly node: Node;
  readonly path?: string;
  readonly stride?: number;
  readonly offset?: number;
}

type Shape =
  | { readonly op: "constant"; readonly value: Literal }
  | { readonly op: "variable" }
  | { readonly op: "apply"; readonly operator: Operator }
  /** These evaluate their later arguments only where the first lets them. */
  | { readonly op: "and" | "or" | "choose" }
  /** A second argument is the `need` that must run first. */
  | ({ readonly op: "read" } & Access)
  | { readonly op: "need" | "lookup" | "call" | "fit"; readonly node: Node }
  | ({ readonly op: "fold" } & Fold)
  /** One result of a fold or a fit. */
  | { readonly op: "part"; readonly index: number };

export type Term = Shape & {
  readonly id: number;
  readonly type: TermType;
  readonly args: readonly Term[];
  /** The variables that it depends on. */
  readonly free: readonly Term[];
  readonly cost: number;
  readonly fallible: boolean;
  /** It can be evaluated wherever its variables are bound, without the conditions that guard it. */
  readonly total: boolean;
  /** It depends on whether the events are data. */
  readonly seesKind: boolean;
  /** What generated code should call it. */
  name?: string;
  /** What to call it if it needs a name and has none. */
  hint?: string;
};

export type TermOf<Op extends Term["op"]> = Term & { readonly op: Op };

interface Traits {
  readonly cost?: number;
  readonly fallible?: boolean;
  readonly total?: boolean;
  readonly bound?: readonly Term[];
}

let created = 0;
// A term is filed under its node or its youngest argument, so it is forgotten along with them.
const interned = new WeakMap<object, Map<string, Term>>();

function create(shape: Shape, type: TermType, args: readonly Term[], traits: Traits = {}): Term {
  const free = [...new Set(args.flatMap((arg) => arg.free))].filter((variable) => !traits.bound?.includes(variable));
  const fallible = traits.fallible === true || args.some((arg) => arg.fallible);
  const total = !fallible && traits.total !== false && args.every((arg) => arg.total);
  const cost = Math.min(
    1e6,
    args.reduce((sum, arg) => sum + arg.cost, traits.cost ?? 1),
  );
  const seesKind = (shape.op === "read" && shape.node.kind === "isData") || args.some((arg) => arg.seesKind);
  return { ...shape, id: created++, type, args, free, cost, fallible, total, seesKind };
}

function identify(term: Term): string {
  return term.op === "constant"
    ? `${typeof term.value}${Object.is(term.value, -0) ? "-" : ""}${JSON.stringify(String(term.value))}`
    : `#${term.id}`;
}

function intern(label: string, shape: Shape, type: TermType, args: readonly Term[], traits?: Traits): Term {
  const youngest = args.reduce<Term | undefined>(
    (best, arg) => (arg.op === "constant" || (best && best.id > arg.id) ? best : arg),
    undefined,
  );
  const owner = "node" in shape ? shape.node : youngest;
  if (!owner) return create(shape, type, args, traits);
  const known = interned.get(owner) ?? new Map<string, Term>();
  const key = `${label}(${args.map(identify)})`;
  const term = known.get(key) ?? create(shape, type, args, traits);
  interned.set(owner, known.set(key, term));
  return term;
}

export const TRUE = create({ op: "constant", value: true }, "boolean", [], { cost: 0 });
export const FALSE = create({ op: "constant", value: false }, "boolean", [], { cost: 0 });

export function constant(value: Literal): Term {
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  return create({ op: "constant", value }, typeof value === "number" ? "number" : "string", [], { cost: 0 });
}

export const ZERO = constant(0);
export const ONE = constant(1);

export function literalOf(term: Term): Literal | undefined {
  return term.op === "constant" ? term.value : undefined;
}

export function variable(name: string, type: TermType = "number"): Term {
  const free: Term[] = [];
  const term = { ...create({ op: "variable" }, type, [], { cost: 0 }), free, name };
  free.push(term);
  return term;
}

/** The event's position in its batch. */
export const ENTRY = variable("entry");

export function named(term: Term, name: string): Term {
  if (term.op !== "constant") term.name ??= name;
  return term;
}

function computed(operator: Operator, args: readonly Term[]): Term | undefined {
  const { compute } = operatorInfo(operator);
  if (!compute || !args.every((arg) => arg.op === "constant")) return undefined;
  try {
    return constant(compute(...(args.map(literalOf) as never[])));
  } catch (error) {
    // The fault is left for the events that reach it.
    if (error instanceof ValueFault) return undefined;
    throw error;
  }
}

function simplified(operator: Operator, [a, b]: readonly Term[]): Term | undefined {
  if (operator === "not" && a.op === "apply" && a.operator === "not") return a.args[0];
  if (operator === "not" && a.op === "apply" && (a.operator === "===" || a.operator === "!==")) {
    return apply(a.operator === "===" ? "!==" : "===", ...a.args);
  }
  if ((operator === "+" || operator === "-") && literalOf(b) === 0) return a;
  if (operator === "+" && literalOf(a) === 0) return b;
  if (operator === "*" && literalOf(a) === 1) return b;
  if (operator === "exactly" && literalOf(b) === 0) return a;
  const { type, spelling } = operatorInfo(operator);
  if (
    type === "boolean" &&
    spelling === "infix" &&
    a.op === "choose" &&
    a.args[1].op === "constant" &&
    b.op === "constant"
  ) {
    return choose(a.args[0], apply(operator, a.args[1], b), apply(operator, a.args[2], b));
  }
  return undefined;
}

export function apply(operator: Operator, ...args: Term[]): Term {
  const { type, cost, fallible, unchecked } = operatorInfo(operator);

  const shape = { op: "apply", operator } as const;
  const resultType = operator === "orElse" ? args[1].type : type;
  return (
    computed(operator, args) ??
    simplified(operator, args) ??
    intern(operator, shape, resultType, args, { cost, fallible, total: !unchecked })
  );
}

export const plus = (a: Term, b: Term): Term => apply("+", a, b);
export const minus = (a: Term, b: Term): Term => apply("-", a, b);
export const times = (a: Term, b: Term): Term => apply("*", a, b);
export const over = (a: Term, b: Term): Term => apply("/", a, b);
export const square = (a: Term): Term => times(a, a);
export const less = (a: Term, b: Term): Term => apply("<", a, b);
export const not = (a: Term): Term => apply("not", a);

function connect(op: "and" | "or", terms: readonly Term[]): Term {
  const [neutral, decisive] = op === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const parts = [...new Set(terms.flatMap((term) => (term.op === op ? term.args : [term])))].filter(
    (term) => term !== neutral,
  );
  if (parts.includes(decisive)) return decisive;
  return parts.length > 1 ? intern(op, { op }, "boolean", parts) : (parts[0] ?? neutral);
}

export const and = (...terms: Term[]): Term => connect("and", terms);
export const or = (...terms: Term[]): Term => connect("or", terms);

export function choose(test: Term, yes: Term, no: Term): Term {
  if (test === TRUE || identify(yes) === identify(no)) return yes;
  if (test === FALSE) return no;
  if (yes === TRUE) return or(test, no);
  if (yes === FALSE) return and(not(test), no);
  if (no === FALSE) return and(test, yes);
  if (no === TRUE) return or(not(test), yes);
  return intern("choose", { op: "choose" }, yes.type, [test, yes, no]);
}

/** Loop variables and the keys that a selection has stored are always within their arrays. */
function isSureIndex(index: Term): boolean {
  return index.op === "variable" || (index.op === "read" && index.path === ".keys");
}

export function read(access: Access, type: TermType, index?: Term, need?: Term): Term {
  const { node, path = "", stride = 1, offset = 0 } = access;
  if (node.kind === "table" && index?.op === "constant")
    return constant(node.values[Number(index.value) + offset] ?? 0);
  const args = [index, need].filter((arg) => arg !== undefined);
  const traits = { total: index === undefined || isSureIndex(index), cost: index ? 1 : 0 };
  return intern(`read${path}*${stride}+${offset}`, { op: "read", node, path, stride, offset }, type, args, traits);
}

/** Has a selection or a memo computed for this event, and for one item of it if an index is given. */
export function need(node: Node, ...index: Term[]): Term {
  const traits = { fallible: node.fallible, total: index.every(isSureIndex) };
  return intern("need", { op: "need", node }, "other", [ENTRY, ...index], traits);
}

/** A correction's lookup, a call of an imported function, or a kinematic fit. */
export function invoke(op: "lookup" | "call" | "fit", node: Node, type: TermType, args: readonly Term[]): Term {
  // Tied to the event, so that a call with constant arguments is still made only for the events that reach it.
  return intern(op, { op, node }, type, [ENTRY, ...args], { cost: COSTLY, fallible: true });
}

export function part(whole: Term, index: number, type: TermType): Term {
  return intern(`part${index}`, { op: "part", index }, type, [whole], { cost: 0 });
}

export function clauseTerms(clause: Clause): Term[] {
  return clause.kind === "for" ? [clause.from, clause.to] : [clause.test];
}

export function when(...tests: Term[]): Clause[] {
  // One clause for each part of an `and`, so that what follows can share what they compute.
  const parts = tests.flatMap((test) => (test.op === "and" ? test.args : [test]));
  return parts.filter((test) => test !== TRUE).map((test) => ({ kind: "if", test }));
}

/** The final value of each accumulator. */
export function fold(spec: Fold): Term[] {
  const { clauses, accumulators } = spec;
  const args = [...clauses.flatMap(clauseTerms), ...accumulators.flatMap(({ initial, next }) => [initial, next])];
  const bound = [...clauses, ...accumulators].flatMap((binder) => ("variable" in binder ? [binder.variable] : []));
  const whole = create({ op: "fold", ...spec }, "other", args, { cost: COSTLY, bound, total: false });
  return accumulators.map(({ initial }, index) => part(whole, index, initial.type));
}
