import type { RowOutline } from "../../../runtime/outline.js";
import type { Cut, Objective, Selector, Sort, Span } from "../../syntax/ast.js";
import { each, type NodeOf, type Statement } from "../../terms/nodes.js";
import {
  and,
  apply,
  type Clause,
  choose,
  clauseTerms,
  constant,
  named,
  type Term,
  TRUE,
  when,
} from "../../terms/terms.js";
import type { Context } from "../context.js";
import { checkCut } from "../cuts.js";
import { expectNumber, wrongType } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { combine, sourceSequence } from "../expressions/sources.js";
import { Facts } from "../facts.js";
import { Labels } from "../labels.js";
import { type Entry, emptyScope, type Scope } from "../scope.js";
import { candidate } from "../values/items.js";
import { double } from "../values/scalars.js";
import {
  allPresent,
  ERROR,
  type Item,
  type NumberValue,
  type Opened,
  type Sequence,
  type Value,
} from "../values/values.js";
import { ObjectItems, type SourceItem } from "./object-items.js";

export interface CheckedCut extends RowOutline {
  readonly syntax: Cut;
}

export interface CheckedSelector {
  readonly declaration: Selector;
  readonly node: NodeOf<"selector">;
  readonly cuts: readonly CheckedCut[];
  readonly items: ObjectItems;
  readonly source: SelectorSource;
  /** A hypothesis's score for the candidate with this key. */
  scoreAt(key: readonly Term[]): Value;
  /** The stages that have been asked for. */
  readonly stages: Map<string, Sequence>;
  /** A hypothesis's best candidate at each of them. */
  readonly winners: Map<Sequence, Item>;
}

export interface SelectorSource {
  readonly distinct: boolean;
  open(): Opened;
  at(key: readonly Term[]): SourceItem;
}

function plainSource(context: Context, { sources: [{ collection }] }: Selector, scope: Scope): SelectorSource {
  const sequence = sourceSequence(context, collection, scope);
  return {
    distinct: sequence.distinct === true,
    open() {
      const { clauses, key } = sequence.open("i");
      return { clauses: [...when(sequence.present), ...clauses, ...when(sequence.element(key).present)], key };
    },
    at(key) {
      const item = sequence.element(key);
      if (item.kind !== "item") return wrongType(context, sequence, collection, "a collection");
      return { item: { ...item, present: TRUE }, members: [] };
    },
  };
}

function candidateSource(context: Context, { name, sources }: Selector, scope: Scope): SelectorSource {
  const combinations = combine(context, sources, scope);
  for (const { span } of sources.flatMap(({ members }) => members)) {
    context.refer(span, () => ({ kind: "variable", type: "member", definition: span }));
  }
  return {
    distinct: combinations.only?.distinct === true,
    open() {
      const { clauses, key } = combinations.open();
      return { clauses: [...clauses, ...when(allPresent(combinations.members(key).map(([, member]) => member)))], key };
    },
    at(key) {
      const members = combinations.members(key).map(([word, member]) => [word, { ...member, present: TRUE }] as const);
      const places = new Map<string, Span>(members.map(([{ text, span }]) => [text, span]));
      return {
        item: candidate(name.text, new Map(members.map(([{ text }, member]) => [text, member])), places),
        members,
      };
    },
  };
}

function orderingOf(context: Context, { kind, name, body, damaged }: Selector): Sort | Objective | undefined {
  const orderings = body.filter((statement) => statement.kind === "sort" || statement.kind === "objective");
  const wanted = kind === "object" ? "sort" : "objective";
  const [ordering, repeated] = orderings.filter((statement) => statement.kind === wanted);
  for (const stray of orderings.filter((statement) => statement.kind !== wanted))
    context.report("misplaced-ordering", stray.span, { kind });
  if (repeated)
    context.report(
      "second-ordering",
      repeated.span,
      { kind },
      { related: [{ span: ordering.span, message: "the first is here" }] },
    );
  if (kind === "hypothesis" && orderings.length === 0 && !damaged)
    context.report("no-objective", name.span, { name: name.text });
  return ordering;
}

function rankOf(score: NumberValue, ordering: Sort | Objective): Term {
  const isReversed = ordering.kind === "sort" ? ordering.descending : ordering.maximize;
  const rank = choose(score.present, isReversed ? apply("negate", double(score)) : double(score), constant(Number.NaN));
  return ordering.kind === "sort" ? rank : named(rank, "rank");
}

function buildSelector(context: Context, entry: Entry, declaration: Selector): CheckedSelector {
  const { kind, name, sources, body, span } = declaration;
  const outer = emptyScope({ kind, name: name.text }, entry);
  const isPlain = sources.length === 1 && sources[0].members.length === 0;
  const source = (isPlain ? plainSource : candidateSource)(context, declaration, { ...outer, inOwnFrom: true });
  const { clauses, key } = source.open();
  const items = new ObjectItems(context, declaration, outer, source.at, key);
  if (!context.lessons.lacksSimulation) items.checkAll(key);

  const written = body.filter((statement) => statement.kind === "cut");
  const labels = new Labels(context, written);
  const facts = new Facts(context);
  facts.assume(and(...clauses.flatMap((clause) => (clause.kind === "if" ? [clause.test] : []))), span);
  const tests = written.map((cut, index): Clause => {
    const { holds } = checkCut(context, cut, items.at(key).scope, facts);
    return { kind: "if", test: holds, cut: { index, span: cut.span } };
  });

  const ordering = orderingOf(context, declaration);
  const scoreAt = (at: readonly Term[]): Value => {
    const expression = ordering?.kind === "sort" ? ordering.key : ordering?.score;
    if (!expression) return ERROR;
    return (
      context.attempt(expression.span, () =>
        expectNumber(context, evaluate(context, expression, items.at(at).scope), expression),
      ) ?? ERROR
    );
  };
  const score = scoreAt(key);
  const rank = ordering && score.kind === "number" ? rankOf(score, ordering) : undefined;
  const keep: Statement = { kind: "keep", key, rank, span: ordering?.span };
  const cuts = written.map((syntax) => ({ ...labels.of(syntax), syntax }));
  const node: NodeOf<"selector"> = {
    kind: "selector",
    name: name.text,
    home: outer.home,
    span,
    cuts: cuts.map(({ label }) => label),
    width: key.length,
    keeps: kind === "hypothesis" ? "best" : rank ? "sorted" : "all",
    body: [each([...clauses, ...tests], keep)],
    fallible: [...[...clauses, ...tests].flatMap(clauseTerms), ...key, rank].some((term) => term?.fallible),
  };
  return { declaration, node, cuts, items, source, scoreAt, stages: new Map(), winners: new Map() };
}

/** Undefined for an entry that is no object or hypothesis, or whose source is faulty. */
export function checkSelector(context: Context, entry: Entry): CheckedSelector | undefined {
  const { declaration } = entry;
  if (declaration.kind !== "object" && declaration.kind !== "hypothesis") return undefined;
  return context.once(entry, () => buildSelector(context, entry, declaration));
}
