import { type ExpressionOf, textOf, type Word } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import {
  and,
  choose,
  constant,
  ENTRY,
  FALSE,
  fold,
  need,
  not,
  or,
  plus,
  read,
  type Term,
  TRUE,
  variable,
  when,
  ZERO,
} from "../../terms/terms.js";
import type { Context } from "../context.js";
import { expectItem, wrongType } from "../expressions/expect.js";
import { evaluateCondition } from "../expressions/expressions.js";
import { keepIfCostly } from "../expressions/memos.js";
import { findEntry, resolveName } from "../expressions/names.js";
import type { Call } from "../functions/calls.js";
import { unwrapped } from "../mentions.js";
import type { Scope } from "../scope.js";
import { nearest, replacing } from "../suggestions.js";
import { particlesOf, sharesParticle } from "../values/items.js";
import { capture, elementAt, rangeSequence } from "../values/sequences.js";
import { guarded, type Item, integer, type Sequence, type Value } from "../values/values.js";
import { type CheckedSelector, checkSelector } from "./selectors.js";

const MOST_CUTS_IN_A_MASK = 53;

/** The labels of the cuts that apply: all when undefined, and for `row` those listed where a plot is filled. */
type StageCuts = readonly string[] | "row" | undefined;

function candidateAt(selector: CheckedSelector, key: readonly Term[]): Item {
  const { item } = selector.items.at(key);
  if (selector.declaration.kind === "object") return item;
  return {
    ...item,
    names: [...new Set(["score", ...item.names])],
    own: (name) => (name === "score" ? selector.scoreAt(key) : item.own(name)),
  };
}

export function stageSequence(selector: CheckedSelector, cuts?: StageCuts, ranked = false): Sequence {
  const { node: of, stages } = selector;
  const applied = cuts !== "row" && cuts?.length === of.cuts.length ? undefined : cuts;
  const origin = `${of.name} ${JSON.stringify(applied)} ${ranked}`;
  const known = stages.get(origin);
  if (known) return known;
  const suffix = [applied === "row" ? "atRow" : applied && (applied.at(-1) ?? "source"), ranked && "ranked"]
    .filter(Boolean)
    .join("_");
  const node: Node = suffix
    ? { kind: "stage", name: `${of.name}_${suffix}`, home: of.home, of, cuts: applied, ranked, fallible: of.fallible }
    : of;
  const bound = (path: string): Term => read({ node, path }, "number", ENTRY, need(node));
  const keyAt = (position: Term): Term[] =>
    Array.from({ length: of.width }, (_, offset) =>
      read({ node, path: ".keys", stride: of.width, offset }, "number", position),
    );
  const range = { from: bound(".first"), to: bound(".stop"), keyAt };
  const sequence = {
    ...rangeSequence(range, of.width, origin, (key) => candidateAt(selector, key)),
    distinct: selector.source.distinct,
  };
  stages.set(origin, sequence);
  return sequence;
}

/** Rows and plots share what is costly to compute for the winner: its score, its defines and its fits. */
function withKeptFields(winner: Item, { node, items }: CheckedSelector): Item {
  const kept = new Map<string, Value | undefined>();
  const keep = (name: string): Value | undefined => {
    const value = winner.own(name);
    const site = {
      name: `${node.name}_${name}`,
      home: node.home,
      span: items.definitions.get(name)?.span,
      index: ENTRY,
    };
    const isComputed = value && (name === "score" || items.definitions.has(name));
    return (isComputed && keepIfCostly(site, guarded(value, winner.present))?.(ENTRY)) || value;
  };
  const own = (name: string): Value | undefined => {
    if (!kept.has(name)) kept.set(name, keep(name));
    return kept.get(name);
  };
  return { ...winner, own };
}

/** An object is a collection; a hypothesis is its best candidate. */
export function stageValue(selector: CheckedSelector, cuts?: StageCuts): Value {
  const sequence = stageSequence(selector, cuts);
  if (selector.declaration.kind === "object") return sequence;
  const known = selector.winners.get(sequence);
  if (known) return known;
  const best = { ...(elementAt(sequence, ZERO, TRUE) as Item), ranked: () => stageSequence(selector, cuts, true) };
  // A stage at a row is another node for each row, which a memo cannot follow.
  const winner = cuts === "row" ? best : withKeptFields(best, selector);
  selector.winners.set(sequence, winner);
  return winner;
}

/** The object or hypothesis that a word names. */
export function findSelector(context: Context, word: Word, scope: Scope): CheckedSelector {
  const value = resolveName(context, word, { ...scope, self: undefined, staged: undefined });
  const entry = scope.locals.has(word.text) ? undefined : findEntry(context, word.text, scope);
  const selector = entry && checkSelector(context, entry);
  const hint =
    value.kind === "sequence"
      ? `Declare one: object NAME from ${word.text}. To count alone, write cut count(${word.text}) >= 1.`
      : "For a condition on any other value, write `cut`.";
  return selector ?? wrongType(context, value, word, "an object or a hypothesis", hint);
}

export function findCut(context: Context, { declaration, cuts }: CheckedSelector, { text, span }: Word): number {
  const index = cuts.findIndex(({ label }) => label === text);
  if (index >= 0) {
    context.refer(span, () => ({ kind: "label", type: "cut", definition: cuts[index].syntax.label?.span }));
    return index;
  }
  if (declaration.damaged) context.abandon();
  const labels = cuts.map(({ label }) => label);
  const near = nearest(text, labels);
  return context.fail(
    "unknown-cut",
    span,
    { label: text, owner: declaration.name.text, near, labels },
    replacing(span, near),
  );
}

export function evaluateStage(context: Context, { object, mode, cut }: ExpressionOf<"stage">, scope: Scope): Value {
  const selector = findSelector(context, object, scope);
  const chosen = findCut(context, selector, cut);
  const applies = {
    through: (k: number) => k <= chosen,
    only: (k: number) => k === chosen,
    without: (k: number) => k !== chosen,
  }[mode];
  return stageValue(
    selector,
    selector.node.cuts.filter((_, k) => applies(k)),
  );
}

function isSame(a: Item, b: Item): Term {
  if (!a.composite) return sharesParticle(a, b);
  const others = particlesOf(b);
  const pairs = particlesOf(a).map((particle, k) => [particle, others[k]] as const);
  return and(
    ...pairs.map(([one, other]) =>
      or(and(not(one.when), not(other.when)), sharesParticle({ ...a, particles: [one] }, { ...b, particles: [other] })),
    ),
  );
}

/** The key that an item has in a selector's source, and whether it is there. */
function keyInSource(
  call: Call,
  item: Item,
  { source, items, declaration }: CheckedSelector,
): { key: readonly Term[]; present: Term } {
  if (item.root && item.root.collection === items.collection) return { key: [item.root.index], present: item.present };
  const { clauses, key } = source.open();
  const other = source.at(key).item;
  const isComparable =
    Boolean(item.composite) === Boolean(other.composite) &&
    (!item.composite || item.particles.length === other.particles.length);
  const same = isComparable && item.particles.length > 0 ? isSame({ ...item, present: TRUE }, other) : FALSE;
  if (same === FALSE) wrongType(call.context, item, call.args[0], `an item of the source of ${declaration.name.text}`);
  const found = { variable: variable("found", "boolean"), initial: FALSE, next: TRUE };
  const [exists, ...slots] = fold({
    clauses: [...clauses, ...when(same)],
    accumulators: [found, ...capture(key, "match")],
    once: true,
  });
  return { key: slots, present: and(item.present, exists) };
}

export function failedCuts(call: Call): Value {
  const { context, scope, args } = call;
  const item = expectItem(context, call.value(0), args[0]);
  const named = unwrapped(args[1]);
  if (named.kind !== "name") return wrongType(context, call.value(1), named, "the name of an object");
  const selector = findSelector(context, { text: named.name, span: named.span }, scope);
  if (selector.cuts.length > MOST_CUTS_IN_A_MASK) {
    context.fail("bad-value", named.span, {
      text: textOf(named),
      expected: `an object with at most ${MOST_CUTS_IN_A_MASK} cuts`,
    });
  }
  const { key, present } = keyInSource(call, item, selector);
  const of = selector.node;
  const node = context.keep(of, (): Node => ({ kind: "cutBits", name: `${of.name}_cutBits`, home: of.home, of }));
  const bits = selector.cuts.map(({ syntax }, k) => {
    const { holds } = evaluateCondition(context, syntax.condition, selector.items.at(key).scope);
    return choose(holds, ZERO, read({ node }, "number", constant(k)));
  });
  return integer(bits.reduce(plus, ZERO), present);
}
