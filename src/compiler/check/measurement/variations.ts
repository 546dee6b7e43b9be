import type { VariationOutline } from "../../../runtime/outline.js";
import { type Assignment, type DeclarationOf, textOf, type VaryCase, type Word } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import { read, type Term, TRUE } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { valueOfEntry } from "../declarations.js";
import { knownElements, knownNumber, knownNumbers } from "../expressions/constants.js";
import { expectCondition, expectNumber, expectText } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { findEntry } from "../expressions/names.js";
import { namesIn } from "../mentions.js";
import { checkParam } from "../params.js";
import { type CheckedWeight, weightBody } from "../regions/weights.js";
import { type Entry, emptyScope, type Scope, withLocals } from "../scope.js";
import { double } from "../values/scalars.js";
import { integer, type Value } from "../values/values.js";
import { findTarget, leavesEnergyBehind, type Target } from "./variation-targets.js";

const MAX_VARIATIONS = 2000;
const HOME = { kind: "variations" } as const;

type Swap = readonly [Node, Node];

/** The right side of one assignment. */
interface RightSide {
  readonly assignment: Assignment;
  readonly name: string;
  evaluateIn(scope: Scope): Value;
}

/** Checks `vary` in two steps: its targets before all else, since they are kept differently; its right sides last. */
export class Variations {
  readonly outlines: VariationOutline[] = [];
  readonly nodes: Node[] = [];
  private readonly declared: readonly DeclarationOf<"vary">[];
  private readonly targets = new Map<Assignment, Target>();

  constructor(private readonly context: Context) {
    this.declared = context.distinct("variation", context.declared("vary"), ({ name }) => name);
    if (context.options.dataOnly) return;
    for (const assignment of this.declared.flatMap(({ cases }) => cases).flatMap(({ assignments }) => assignments)) {
      const target = context.attempt(assignment.span, () => findTarget(context, assignment.target));
      if (target) this.targets.set(assignment, target);
      if (target && "key" in target) context.varied.set(target.key, []);
    }
  }

  check(weights: readonly CheckedWeight[], regionDefines: readonly Entry[]): void {
    const { context } = this;
    const names: Word[] = [];
    for (const declaration of this.declared) {
      const source = declaration.name.text;
      if (context.options.dataOnly) namesIn(declaration, context.excused);
      for (const varyCase of declaration.cases) {
        const members = context.attempt(varyCase.span, () => this.membersOf(varyCase)) ?? [];
        context.distinct("left side", varyCase.assignments, ({ target }) => ({
          text: textOf(target),
          span: target.span,
        }));
        this.warnOfFixedEnergy(varyCase);
        const replaces = varyCase.assignments.flatMap(
          (assignment) =>
            context.attempt(assignment.span, () =>
              this.swapsOf(assignment, source, varyCase, weights, regionDefines),
            ) ?? [],
        );
        for (const member of members) {
          const name = `${source}_${member}`;
          const familyMember = typeof member === "number" ? member : undefined;
          names.push({ text: name, span: varyCase.name.span });
          this.outlines.push({
            name,
            source,
            member: String(member),
            targets: varyCase.assignments.map(({ target }) => textOf(target)),
          });
          this.nodes.push({ kind: "variation", name, home: HOME, span: varyCase.span, familyMember, replaces });
        }
      }
    }
    context.distinct("variation", names, (name) => name);
    if (names.length > MAX_VARIATIONS) this.failTooMany(names[MAX_VARIATIONS]);
  }

  private warnOfFixedEnergy({ assignments }: VaryCase): void {
    const targets = assignments.map((assignment) => this.targets.get(assignment));
    const lone = assignments.find((_, k) => targets[k] && leavesEnergyBehind(this.context, targets[k], targets));
    if (lone) this.context.report("energy-left-behind", lone.target.span, { name: textOf(lone.target) });
  }

  private failTooMany({ span }: Pick<Word, "span">): void {
    this.context.report("too-many", span, { what: "variations", limit: MAX_VARIATIONS });
  }

  private membersOf({ name, family }: VaryCase): readonly (string | number)[] {
    if (!family) return [name.text];
    const { context } = this;
    const first = evaluate(context, family.values, emptyScope(HOME));
    const last = family.to && knownNumber(context, evaluate(context, family.to, emptyScope(HOME)), family.to);
    const start = last === undefined ? 0 : knownNumber(context, first, family.values);
    if (last !== undefined && last - start >= MAX_VARIATIONS) {
      this.failTooMany(name);
      return [];
    }
    const members =
      last === undefined
        ? knownNumbers(context, first, family.values)
        : Array.from({ length: last - start + 1 }, (_, k) => start + k);
    if (members.length > 0 && members.every(Number.isInteger)) return members;
    return context.fail("bad-value", family.values.span, {
      text: textOf(family.values),
      expected: "one or more integers, in rising order for a range",
    });
  }

  private swapsOf(
    assignment: Assignment,
    source: string,
    varyCase: VaryCase,
    weights: readonly CheckedWeight[],
    regionDefines: readonly Entry[],
  ): Swap[] {
    const { context } = this;
    const target = this.targets.get(assignment);
    if (!target) return [];
    const member = varyCase.family
      ? [[varyCase.name, integer(read({ node: context.familyMember }, "number"))] as const]
      : [];
    const right: RightSide = {
      assignment,
      name: `${textOf(assignment.target)}_${source}${varyCase.family ? "" : `_${varyCase.name.text}`}`,
      evaluateIn: (scope) => evaluate(context, assignment.value, withLocals({ ...scope, home: HOME }, member)),
    };
    this.referTo(assignment, target);
    if (target.kind === "param") return this.swapParam(target.entry, right);
    if (target.kind === "weight")
      return weights
        .filter(({ node }) => node.name === target.label.text)
        .map((weight) => this.swapWeight(weight, right));
    const original = this.computeOriginal(target, assignment, regionDefines);
    const places = [...(context.varied.get(target.key) ?? [])];
    if (places.length === 0 && original.kind !== "error")
      context.fail("cannot-vary", assignment.target.span, { text: textOf(assignment.target) });
    return places.map(({ node, scope, replacement }) => [
      node,
      replacement(right.evaluateIn(scope()), assignment.value, right.name),
    ]);
  }

  private referTo({ target: { span } }: Assignment, target: Target): void {
    if (target.kind === "weight")
      this.context.refer(span, () => ({ kind: "label", type: "weight", definition: target.label.span }));
    const definition =
      target.kind === "define" ? target.name.span : target.kind === "param" ? target.entry.name.span : undefined;
    if (definition) this.context.refer(span, () => ({ kind: "declaration", type: target.kind, definition }));
  }

  /** Has the nominal value computed, even where nothing else uses it. */
  private computeOriginal(target: Target, { target: expression }: Assignment, regionDefines: readonly Entry[]): Value {
    const { context } = this;
    if (target.kind === "branch") {
      const value = context.input.branchValue(target.branch);
      return value.kind === "sequence" ? value.element(value.open("item").key) : value;
    }
    if (target.kind !== "define") return evaluate(context, expression, emptyScope(HOME));
    const entries = [...context.entries.values(), ...regionDefines].filter(
      ({ name }) => name.text === target.name.text,
    );
    return entries.map((entry) => valueOfEntry(context, entry, emptyScope(HOME)))[0];
  }

  private swapWeight({ node, value, scope, syntax }: CheckedWeight, { assignment, name, evaluateIn }: RightSide): Swap {
    const { context } = this;
    const { label } = syntax;
    if (node.on === "data")
      context.fail("cannot-vary", assignment.target.span, { text: label.text, isDataWeight: true });
    // `pu = pu * 1.1`: the label stands for the nominal weight, unless it already means something.
    const isFree = !findEntry(context, label.text, scope) && !context.input.has(label.text);
    const body = weightBody(
      context,
      evaluateIn(isFree ? withLocals(scope, [[label, value]]) : scope),
      assignment.value,
    );
    return [node, { ...node, name, home: HOME, span: assignment.span, body }];
  }

  private swapParam(entry: Entry, { assignment, name, evaluateIn }: RightSide): Swap[] {
    const { context } = this;
    const { value: expression, span } = assignment;
    const param = checkParam(context, entry);
    const value = evaluateIn(emptyScope(HOME));
    if (!param) return [];
    const termOf = (part: Value, like: unknown): Term => {
      const number = (): Term => double(expectNumber(context, part, expression));
      const term =
        typeof like === "string"
          ? expectText(context, part, expression).term
          : typeof like === "boolean"
            ? expectCondition(context, part, expression).holds
            : number();
      if (term.free.length === 0 && !term.fallible && part.present === TRUE) return term;
      return context.fail("not-constant", expression.span, { text: textOf(expression), orDefine: true });
    };
    const like = param.node.value;
    const formula =
      typeof like === "object"
        ? knownElements(context, value, expression).map((element) => termOf(element, 0))
        : termOf(value, like);
    return [[param.node, { kind: "formula", name, home: HOME, span, value: formula }]];
  }

  /** Call once all else is checked. */
  checkFixedParams(): void {
    for (const [{ target: expression }, target] of this.targets) {
      const param = target.kind === "param" ? checkParam(this.context, target.entry) : undefined;
      if (param && this.context.fixedParams.has(param.node))
        this.context.report("fixed-param", expression.span, { name: param.node.name });
    }
  }
}
