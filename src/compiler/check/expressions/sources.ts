import { type Expression, type ExpressionOf, type Source, textOf, type Word } from "../../syntax/ast.js";
import {
  and,
  apply,
  type Clause,
  choose,
  constant,
  minus,
  not,
  ONE,
  plus,
  type Term,
  TRUE,
  times,
  when,
  ZERO,
} from "../../terms/terms.js";
import type { Context } from "../context.js";
import { namesIn } from "../mentions.js";
import { type Scope, scopeMark, withLocals } from "../scope.js";
import { sharesParticle } from "../values/items.js";
import { lengthOf, loopOver, perKey, rangeOf, singleton } from "../values/sequences.js";
import { ERROR, type Opened, type Sequence, sampleOf, type Value } from "../values/values.js";
import { expectCondition, expectSequence } from "./expect.js";
import { evaluate } from "./expressions.js";

export type Members = readonly (readonly [Word, Value])[];

/** The assignments of members that `a in x, (b, c) in y` stands for. A key is the members' keys, one after the other. */
export interface Combinations {
  readonly present: Term;
  readonly width: number;
  readonly origin: string;
  /** Set when there is just one member. */
  readonly only?: Sequence;
  open(): Opened;
  members(key: readonly Term[]): Members;
}

/** A single item, such as a hypothesis, serves as a collection of one or none. */
export function sourceSequence(context: Context, collection: Expression, scope: Scope): Sequence {
  const value = evaluate(context, collection, scope);
  return value.kind === "item"
    ? singleton(value, textOf(collection) + scopeMark(scope))
    : expectSequence(context, value, collection);
}

function openGroup(sequence: Sequence, members: readonly Word[]): Opened[] {
  if (members.length === 1) return [sequence.open(members[0].text)];
  const range = rangeOf(sequence);
  let from = range.from;
  return members.map(({ text }, k) => {
    // A member stops short of the places that later ones need, so nothing is computed for a group that cannot be filled.
    const opened = loopOver({ ...range, to: minus(range.to, constant(members.length - 1 - k)) }, text, from);
    from = plus(opened.position, ONE);
    return opened;
  });
}

function checkMembers(context: Context, sources: readonly Source[]): void {
  const unnamed = sources.find(({ members }) => members.length === 0);
  if (unnamed) context.fail("unnamed-source", unnamed.span, { text: textOf(unnamed) });
  const members = sources.flatMap((source) => source.members);
  if (context.distinct("member", members, (member) => member).length < members.length) context.abandon();
}

function limitClauses(sources: readonly Source[], sequences: readonly (Sequence | undefined)[]): Clause[] {
  const factors = sources.flatMap(({ members }, index) => {
    const { range, present = TRUE } = sequences[index] ?? {};
    const length = range && choose(present, lengthOf(range), ZERO);
    return length ? [members.length === 1 ? length : apply("binomial", length, constant(members.length))] : [];
  });
  return sources.flatMap(({ members }) => members).length > 2 && factors.length > 0
    ? when(apply("withinLimit", factors.reduce(times)))
    : [];
}

export function combine(context: Context, sources: readonly Source[], scope: Scope): Combinations {
  checkMembers(context, sources);
  const earlier = new Set<string>();
  const independent = sources.map(({ collection, members }) => {
    const dependent = [...namesIn(collection)].some((name) => earlier.has(name));
    for (const { text } of members) earlier.add(text);
    return dependent
      ? undefined
      : (context.attempt(collection.span, () => sourceSequence(context, collection, scope)) ?? ERROR);
  });
  const fixed = independent.map((sequence) => {
    if (sequence?.kind === "error") context.abandon();
    return sequence;
  });
  const sequenceOf = (index: number, members: Members): Sequence =>
    fixed[index] ?? sourceSequence(context, sources[index].collection, withLocals(scope, members));

  const open = (): Opened => {
    const clauses = limitClauses(sources, fixed);
    const key: Term[] = [];
    const members: [Word, Value][] = [];
    sources.forEach((source, index) => {
      const sequence = sequenceOf(index, members);
      const rivals = members.length;
      clauses.push(...when(sequence.present));
      openGroup(sequence, source.members).forEach((opened, k) => {
        const member = sequence.element(opened.key);
        const others = sequence.distinct ? members.slice(0, rivals) : members;
        clauses.push(...opened.clauses, ...when(and(...others.map(([, other]) => not(sharesParticle(member, other))))));
        key.push(...opened.key);
        members.push([source.members[k], member]);
      });
    });
    return { clauses, key };
  };

  const members = perKey((key) => {
    const bound: [Word, Value][] = [];
    let used = 0;
    sources.forEach((source, index) => {
      const sequence = sequenceOf(index, bound);
      for (const name of source.members) {
        bound.push([name, sequence.element(key.slice(used, used + sequence.width))]);
        used += sequence.width;
      }
    });
    return bound;
  });

  const only = earlier.size === 1 ? fixed[0] : undefined;
  const origin =
    only?.origin ??
    sources
      .map(
        (source, index) => `${source.members.length} of ${fixed[index]?.origin ?? textOf(source) + scopeMark(scope)}`,
      )
      .join();
  const present = and(...fixed.map((sequence) => sequence?.present ?? TRUE));
  return { present, width: open().key.length, origin, only, open, members };
}

/** A generator's values, and for one over a single source the items that they come from. */
export interface Generated {
  readonly values: Sequence;
  readonly items?: Sequence["element"];
}

export function generate(context: Context, generator: ExpressionOf<"generator">, scope: Scope): Generated {
  const { sources, element, filter } = generator;
  const combinations = context.attempt(generator.span, () => combine(context, sources, scope));
  if (!combinations) {
    const blind = withLocals(
      scope,
      sources.flatMap(({ members }) => members.map((member) => [member, ERROR] as const)),
    );
    for (const part of filter ? [element, filter] : [element]) evaluate(context, part, blind);
    context.abandon();
  }
  const { present, width, only } = combinations;
  const scopeAt = perKey((key) => withLocals(scope, combinations.members(key)));
  const open = (): Opened => {
    const { clauses, key } = combinations.open();
    const passes =
      filter &&
      context.attempt(filter.span, () => expectCondition(context, evaluate(context, filter, scopeAt(key)), filter));
    return { clauses: [...clauses, ...when(passes?.holds ?? TRUE)], key };
  };
  const names = sources.flatMap(({ members }) => members.map(({ text }) => text));
  const keepsItems = only !== undefined && element.kind === "name" && element.name === names[0];
  const values: Sequence = {
    kind: "sequence",
    present,
    width,
    open,
    element: perKey((key) => evaluate(context, element, scopeAt(key))),
    range: filter ? undefined : only?.range,
    origin: filter ? `${combinations.origin} if ${filterText(filter, names)} ${scopeMark(scope)}` : combinations.origin,
    distinct: keepsItems && only.distinct,
  };
  if (sampleOf(values).kind === "error") context.abandon();
  return { values, items: only?.element };
}

/** The same for two filters that differ only in what they call their variables. */
function filterText(filter: Expression, variables: readonly string[]): string {
  const text = textOf(filter).replace(/(?<![.\p{L}\p{N}_])[\p{L}_][\p{L}\p{N}_]*/gu, (word) =>
    variables.includes(word) ? `#${variables.indexOf(word)}` : word,
  );
  return text.replace(/\s+/g, "");
}
