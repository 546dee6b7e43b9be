import type { Expression, Span } from "../../syntax/ast.js";
import { each, type Home, type Node, type NodeOf, type Statement } from "../../terms/nodes.js";
import { COSTLY } from "../../terms/operators.js";
import { apply, ENTRY, named, need, read, type Term, TRUE, variable, when, ZERO } from "../../terms/terms.js";
import type { Context } from "../context.js";
import type { Scope } from "../scope.js";
import { lazy } from "../values/items.js";
import { type Component, real, type Value, type Vector } from "../values/values.js";
import { CARTESIAN, isPolar, vectorFrom } from "../values/vectors.js";
import { layoutOf, type Packed, packComponents, swappableLayoutOf } from "./layouts.js";

// A memo keeps a value for each event or input particle. It saves work, and it is what a variation can swap.

export interface MemoSite {
  readonly name: string;
  readonly home: Home;
  readonly span?: Span;
  /** The input collection; without one, the value is kept per event and `index` is the entry. */
  readonly per?: Node;
  /** The variable that the value was computed with. */
  readonly index: Term;
}

/** Gives the kept value of the particle or event with this index. */
export type Recall = (index: Term) => Value;

/** A place where the analysis computes something that a variation replaces. */
export interface Varied {
  readonly node: Node;
  /** Where the right side is evaluated. */
  readonly scope: () => Scope;
  replacement(value: Value, where: Expression, name: string): Node;
}

function memoNode(
  site: MemoSite,
  { present, terms }: Packed,
  keepsPresence: boolean,
  fallible = false,
): NodeOf<"memo"> {
  const { index } = site;
  const values = each(when(present), { kind: "store", index, offset: 0, values: terms });
  const presence: Statement = { kind: "store", index, offset: terms.length, values: [apply("toNumber", present)] };
  return {
    kind: "memo",
    ...site,
    width: terms.length + Number(keepsPresence),
    body: keepsPresence ? [presence, values] : [values],
    fallible: fallible || [present, ...terms].some((term) => term.fallible),
  };
}

function recallTerms(node: NodeOf<"memo">, index: Term, count: number): Packed {
  const ready = need(node, index);
  const slot = (offset: number): Term =>
    read({ node, path: ".values", stride: node.width, offset }, "number", index, ready);
  const terms = Array.from({ length: count }, (_, offset) => slot(offset));
  return { terms, present: node.width > count ? apply("!==", slot(count), ZERO) : TRUE };
}

/** Keeps a value if computing it again would cost more. */
export function keepIfCostly(site: MemoSite, value: Value): Recall | undefined {
  const layout = layoutOf(value, site.index === ENTRY);
  if (!layout?.packed.terms.some(({ cost }) => cost >= COSTLY)) return undefined;
  const { packed } = layout;
  // A cheap test of existence stays in the open, where the checker can see that an earlier row has settled it.
  const testsInline = site.index === ENTRY && packed.present.cost < COSTLY;
  const node = memoNode(site, packed, packed.present !== TRUE && !testsInline);
  return (index) => {
    const { terms, present } = recallTerms(node, index, packed.terms.length);
    if (terms.length === 1) named(terms[0], site.name);
    return layout.unpack(terms, testsInline ? packed.present : present);
  };
}

/** Keeps a value so that variations can replace it. Undefined if none does, or if its type cannot be kept. */
export function keepIfVaried(
  context: Context,
  key: string,
  site: MemoSite,
  value: Value,
  scope: () => Scope,
): Recall | undefined {
  const places = context.varied.get(key);
  const layout = places && swappableLayoutOf(value);
  if (!places || !layout) return undefined;
  const keepsPresence = layout.packed.present !== TRUE || context.lessons.optionalTargets.has(key);
  // What replaces it may fail where it does not.
  const node = memoNode(site, layout.packed, keepsPresence, true);
  places.push({
    node,
    scope,
    replacement(replacing, where, name) {
      const packed = layout.pack(context, replacing, where);
      if (packed.present !== TRUE && !keepsPresence) context.lessons.optionalTargets.add(key);
      return memoNode({ ...site, name, home: { kind: "variations" }, span: where.span }, packed, keepsPresence);
    },
  });
  return (index) => {
    const { terms, present } = recallTerms(node, index, layout.packed.terms.length);
    return layout.unpack(terms, present);
  };
}

/**
 * Makes a collection's computed components cost one evaluation per particle: px, py, pz and energy where its vectors
 * are polar, else pt, eta and phi. `build` gives the plain vector of a particle.
 */
export function keptVectors(
  site: Omit<MemoSite, "index">,
  build: (index: Term) => Vector,
): (index: Term, plain: Vector) => Vector {
  const computedFor = (vector: Vector): readonly Component[] => (isPolar(vector) ? CARTESIAN : ["pt", "eta", "phi"]);
  const node = lazy(() => {
    const index = variable("index");
    const vector = build(index);
    const packed = packComponents(vector, computedFor(vector));
    return { ...memoNode({ ...site, index }, packed, packed.present !== TRUE), labels: computedFor(vector) };
  });
  return (index, plain) =>
    vectorFrom(plain.basis, (component) => {
      const computed = computedFor(plain);
      if (plain.basis.includes(component)) return plain.get(component);
      if (!computed.includes(component)) return undefined;
      const { terms, present } = recallTerms(node(), index, computed.length);
      return real(terms[computed.indexOf(component)], present);
    });
}
