import type { Define, Fit, Selector, Span, Word } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import { type Term, variable } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { withName } from "../declarations.js";
import { expectNumber, expectVector } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { keepIfCostly, keepIfVaried, keptVectors, type Recall } from "../expressions/memos.js";
import type { Members } from "../expressions/sources.js";
import { namesIn } from "../mentions.js";
import { type Scope, withLocals } from "../scope.js";
import { componentNamed, followingVector, rolesOf, vectorOfFields } from "../values/field-vectors.js";
import { lazy } from "../values/items.js";
import { perKey } from "../values/sequences.js";
import { ERROR, type Item, type NumberValue, type Value, type Vector } from "../values/values.js";
import { checkFit } from "./fits.js";

/** An item of an object's source, before the object's defines. */
export interface SourceItem {
  readonly item: Item;
  readonly members: Members;
}

export interface ObjectItem {
  readonly item: Item;
  /** Where the body's cuts, sort key and score are evaluated. */
  readonly scope: Scope;
  /** Its vector without the memo that keeps the computed components. */
  readonly plainVector: Item["vector"];
}

type Definition = Define | Fit;

export function variedFieldKey(object: string, field: string): string {
  return `field ${JSON.stringify([object, field])}`;
}

/** `vary { up: jet.pt = … }` needs a define to replace, even where the object leaves the field as it is. */
function impliedDefines(context: Context, { name: object, body }: Selector, source: Item): Define[] {
  const written = new Set(body.flatMap((statement) => ("name" in statement ? [statement.name.text] : [])));
  const { span } = object;
  return source.names
    .filter((name) => !written.has(name) && context.varied.has(variedFieldKey(object.text, name)))
    .map((name) => ({
      kind: "define",
      span,
      name: { text: name, span },
      value: { kind: "field", span, target: { kind: "this", span }, field: { text: name, span } },
    }));
}

/** Builds an object's items: those of its source, with its defines laid over them. Defines are evaluated on demand. */
export class ObjectItems {
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly at: (key: readonly Term[]) => ObjectItem = perKey((key) => this.build(key));
  /** Set where an item is one input particle and its key that particle's index, so values can be kept per particle. */
  readonly collection: Node | undefined;
  private readonly anyIndex = variable("index");
  private readonly recalls = new Map<string, Recall | undefined>();
  private readonly evaluating: { readonly key: readonly Term[]; readonly name: Word }[] = [];
  private readonly keptVector: ((index: Term, plain: Vector) => Vector) | undefined;

  constructor(
    private readonly context: Context,
    private readonly selector: Selector,
    private readonly outer: Scope,
    private readonly sourceAt: (key: readonly Term[]) => SourceItem,
    sampleKey: readonly Term[],
  ) {
    const sample = sourceAt(sampleKey).item;
    const written = selector.body.filter((statement) => statement.kind === "define" || statement.kind === "fit");
    const all = [
      ...context.distinct("define", written, ({ name }) => name),
      ...impliedDefines(context, selector, sample),
    ];
    this.definitions = new Map(all.map((definition) => [definition.name.text, definition]));
    this.collection =
      sampleKey.length === 1 && sample.root?.index === sampleKey[0] ? sample.root.collection : undefined;
    const site = { name: `${selector.name.text}_p4`, home: outer.home, per: this.collection };
    this.keptVector = this.collection && keptVectors(site, (index) => this.at([index]).plainVector() as Vector);
  }

  private build(key: readonly Term[]): ObjectItem {
    const source = this.sourceAt(key);
    const values = new Map<string, Value>();
    const scopeOf = (item: Item): Scope =>
      withLocals(
        { ...this.outer, self: item },
        source.members.filter(([{ text }]) => !this.replacesMember(text, item)),
      );
    const defined = (name: string): Value => {
      const value =
        values.get(name) ?? this.define(name, key, () => scopeOf(this.overlay(source.item, defined, name).item));
      values.set(name, value);
      return value;
    };
    const { item, changesVector } = this.overlay(source.item, defined);
    const kept = lazy(() => {
      const plain = item.vector();
      return plain && this.keptVector && changesVector() ? this.keptVector(key[0], plain) : plain;
    });
    const finished = { ...item, vector: kept };
    return { item: finished, scope: scopeOf(finished), plainVector: item.vector };
  }

  private replacesMember(name: string, item: Item): boolean {
    return this.definitions.has(name) && item.declaredAt?.get(name) === this.definitions.get(name)?.name.span;
  }

  private define(name: string, key: readonly Term[], scope: () => Scope): Value {
    const isAnyItem = key[0] === this.anyIndex;
    if (this.collection && !isAnyItem) {
      const general = this.at([this.anyIndex]).item.own(name);
      if (general?.kind === "error") return general;
      const recall = this.recalls.get(name);
      if (recall) return recall(key[0]);
    }
    const definition = this.definitions.get(name) as Definition;
    const value = withName(this.evaluateOnce(definition, key, scope()), name);
    if (!isAnyItem) return value;
    const { home } = this.outer;
    const object = this.selector.name.text;
    const site = { name: `${object}_${name}`, home, span: definition.span, per: this.collection, index: this.anyIndex };
    const nominal = (): Scope => ({ ...this.at(key).scope, owner: undefined });
    const recall =
      keepIfVaried(this.context, variedFieldKey(object, name), site, value, nominal) ?? keepIfCostly(site, value);
    this.recalls.set(name, recall);
    return recall ? recall(this.anyIndex) : value;
  }

  private evaluateOnce(definition: Definition, key: readonly Term[], scope: Scope): Value {
    const { context, evaluating } = this;
    const { name } = definition;
    const repeated = evaluating.findIndex((open) => open.key === key && open.name === name);
    if (repeated >= 0) {
      const names = [...evaluating.slice(repeated), { name }].map((open) => open.name.text);
      context.fail("cycle", context.span, { names, hidesInput: false });
    }
    evaluating.push({ key, name });
    const value =
      definition.kind === "define"
        ? evaluate(context, definition.value, scope)
        : context.attempt(name.span, () => checkFit(context, definition, scope));
    evaluating.pop();
    return value ?? ERROR;
  }

  /** The source item with all defines but `except`, which is how that define's own right side sees it. */
  private overlay(
    source: Item,
    defined: (name: string) => Value,
    except?: string,
  ): { item: Item; changesVector: () => boolean } {
    const { context, definitions } = this;
    const names = [...definitions.keys()].filter((name) => name !== except);
    const base = names.includes("p4") ? this.withKinematics(source, defined) : source;
    // A union or a lone member also answers for kinematics that it does not store, and those follow the new vector.
    const isOutdated = (name: string): boolean =>
      (name === "p4" || componentNamed(name) === name) && !base.names.includes(name) && changesVector();
    const own = (name: string): Value | undefined => {
      if (name !== except && definitions.has(name)) return defined(name);
      return isOutdated(name) ? undefined : base.own(name);
    };
    const changesVector = (): boolean => vector() !== source.vector();
    const readNumber = (name: string): NumberValue => {
      const definition = name === except ? undefined : definitions.get(name);
      return expectNumber(context, own(name) ?? ERROR, definition?.kind === "define" ? definition.value : context);
    };
    const allNames = [...new Set([...names, ...base.names])];
    const vector = lazy(() => {
      const inherited = base.vector();
      if (!inherited) return vectorOfFields(source.composite ? names : allNames, readNumber);
      const kinematic = names.filter((name) => name !== "e" || (!source.composite && source.names.includes(name)));
      return followingVector(inherited, kinematic, !source.composite && rolesOf(base.names).has("mass"), readNumber);
    });
    const declaredAt = new Map<string, Span>([
      ...(source.declaredAt ?? []),
      ...names.map((name) => [name, definitions.get(name)?.name.span as Span] as const),
    ]);
    const noun = source.composite
      ? `a candidate of ${this.selector.name.text}`
      : `an item of ${this.selector.name.text}`;
    const item = {
      ...source,
      noun,
      names: allNames,
      own,
      vector,
      declaredAt,
      ranked: undefined,
      picked: undefined,
      computedTogether: false,
    };
    return { item, changesVector };
  }

  /** `define p4` takes the place of every kinematic field. */
  private withKinematics(source: Item, defined: (name: string) => Value): Item {
    const definition = this.definitions.get("p4");
    const given = lazy(() =>
      expectVector(this.context, defined("p4"), definition?.kind === "define" ? definition.value : this.context),
    );
    const own = (name: string): Value | undefined => {
      const component = source.composite ? undefined : componentNamed(name);
      return component && source.names.includes(name) ? given().get(component) : source.own(name);
    };
    return { ...source, own, vector: given };
  }

  /** Checks every define, used or not. */
  checkAll(key: readonly Term[]): void {
    const { context } = this;
    const { item } = this.at(key);
    for (const [name, definition] of this.definitions) {
      context.attempt(definition.name.span, () => {
        const value = item.own(name) ?? ERROR;
        context.refer(definition.name.span, () => ({
          kind: "field",
          type: "define",
          definition: definition.name.span,
        }));
        if (value.kind === "error") context.abandon();
        if (definition.kind === "define") this.warnIfIgnored(definition, item);
      });
    }
  }

  /** Rescaling `px` of a polar vector, say, would silently leave the vector as it was; `pt` alone, its energy. */
  private warnIfIgnored({ name, value }: Define, item: Item): void {
    const component = componentNamed(name.text);
    const vector = component && namesIn(value).has(name.text) ? item.vector() : undefined;
    if (!component || !vector) return;
    const { basis } = vector;
    const defined = rolesOf([...this.definitions.keys()]);
    if (!basis.some((part) => defined.has(part))) {
      this.context.report("vector-ignores-define", name.span, { name: name.text, basis });
    } else if (component === basis[0] && basis.includes("energy") && !defined.has("energy")) {
      this.context.report("energy-left-behind", name.span, { name: name.text });
    }
  }
}
