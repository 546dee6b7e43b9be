import { type ComparisonOperator, type Expression, type Require, textOf, type Word } from "../../syntax/ast.js";
import type { Bound, Node } from "../../terms/nodes.js";
import { apply, constant, type Term } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { knownNumber } from "../expressions/constants.js";
import { evaluate } from "../expressions/expressions.js";
import { findEntry } from "../expressions/names.js";
import { type Labels, plainText } from "../labels.js";
import { unwrapped } from "../mentions.js";
import type { CheckedSelector } from "../objects/selectors.js";
import { findCut, findSelector, stageSequence } from "../objects/stages.js";
import type { Scope } from "../scope.js";
import { lengthOf } from "../values/sequences.js";
import { addRow, type RegionState } from "./region-state.js";

interface Requirement {
  readonly object: Word;
  readonly atLeast: Bound;
  readonly atMost?: Bound;
}

const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=" } as const;

function boundOf(context: Context, expression: Expression, scope: Scope, rounded: "up" | "down", plus: number): Bound {
  const value = evaluate(context, expression, scope);
  const { term } = value.kind === "number" ? value : { term: undefined };
  if (term?.op === "read" && term.node.kind === "param" && typeof term.node.value === "number")
    return { param: term.node, rounded, plus };
  const number = knownNumber(context, value, expression);
  if (!Number.isInteger(number) || number < 0)
    context.fail("bad-value", expression.span, { text: textOf(expression), expected: "a count: 0, 1, 2, …" });
  return number + plus;
}

function subjectOf(context: Context, operands: readonly Expression[], scope: Scope): number {
  const isSelector = (operand: Expression): boolean => {
    const kind = operand.kind === "name" ? findEntry(context, operand.name, scope)?.declaration.kind : undefined;
    return kind === "object" || kind === "hypothesis";
  };
  if (operands.length === 3) return 1;
  return !isSelector(operands[0]) &&
    operands[1]?.kind === "name" &&
    (isSelector(operands[1]) || operands[0].kind === "number")
    ? 1
    : 0;
}

function readRequirement(context: Context, { condition }: Require, scope: Scope): Requirement {
  const whole = unwrapped(condition);
  const operands = whole.kind === "comparison" ? whole.operands : [whole];
  const operators = whole.kind === "comparison" ? whole.operators : [];
  const position = subjectOf(context, operands, scope);
  const subject = unwrapped(operands[position]);
  const isMixed = operators.length > 1 && (operators[0][0] !== operators[1][0] || operators[0] === "==");
  if (subject.kind !== "name" || operands.length > 3 || operators.includes("!=") || isMixed) {
    if (evaluate(context, subject, scope).kind !== "error")
      context.report("bad-require", condition.span, { text: plainText(condition) });
    return context.abandon();
  }
  let atLeast: Bound = operators.length === 0 ? 1 : 0;
  let atMost: Bound | undefined;
  operators.forEach((written, index) => {
    const operator: ComparisonOperator = index < position ? MIRRORED[written] : written;
    const limit = operands[index < position ? index : index + 1];
    if (operator === ">") atLeast = boundOf(context, limit, scope, "down", 1);
    if (operator === ">=" || operator === "==") atLeast = boundOf(context, limit, scope, "up", 0);
    if (operator === "<") atMost = boundOf(context, limit, scope, "up", -1);
    if (operator === "<=" || operator === "==") atMost = boundOf(context, limit, scope, "down", 0);
  });
  return { object: { text: subject.name, span: subject.span }, atLeast, atMost };
}

function presumedValue(bound: Bound): Term {
  if (typeof bound === "number") return constant(bound);
  const value = bound.param.kind === "param" ? Number(bound.param.value) : 0;
  return constant((bound.rounded === "up" ? Math.ceil(value) : Math.floor(value)) + bound.plus);
}

function noteCounts(
  context: Context,
  region: RegionState,
  selector: CheckedSelector,
  row: Node & { kind: "count" },
): void {
  const { range } = stageSequence(selector, selector.node.cuts.slice(0, row.cuts));
  if (!range || !row.span) return;
  const { span } = row;
  const limits = [
    apply(">=", lengthOf(range), presumedValue(row.atLeast)),
    ...row.atMost.map((bound) => apply("<=", lengthOf(range), presumedValue(bound))),
  ];
  const earlier = limits.map((limit) => region.facts.assume(limit, span)).find((place) => place !== undefined);
  if (earlier)
    context.report(
      "contradictory-cuts",
      span,
      { alone: earlier === span },
      earlier === span ? {} : { related: [{ span: earlier, message: "this comes first" }] },
    );
}

/** Adds the rows of one `require`. */
export function checkRequire(context: Context, statement: Require, region: RegionState, labels: Labels): void {
  const { span, through } = statement;
  const { object, atLeast, atMost } = readRequirement(context, statement, region.scope);
  const selector = findSelector(context, object, region.scope);
  if (selector.declaration.damaged) region.damaged = true;
  if (selector.declaration.kind === "hypothesis" && typeof atLeast === "number" && atLeast > 1) {
    context.fail("hypothesis-count", statement.condition.span, { name: object.text });
  }
  const total = selector.cuts.length;
  const last = through ? findCut(context, selector, through) + 1 : total;
  const listing = region.listings.get(selector) ?? { cuts: 0, waiting: [] };
  const waiting = atMost === undefined ? listing.waiting : [...listing.waiting, { bound: atMost, span }];
  const add = (name: string, title: string, cuts: number, listsCut: boolean): void => {
    const label = labels.unique(name);
    const bounds = cuts === total ? waiting.map(({ bound }) => bound) : [];
    const row = {
      kind: "count",
      name: label,
      home: region.scope.home,
      span,
      of: selector.node,
      cuts,
      listsCut,
      atLeast,
      atMost: bounds,
    } as const;
    addRow(region, row, { label, title, selector, cut: listsCut ? selector.cuts[cuts - 1].syntax : undefined });
    noteCounts(context, region, selector, row);
  };
  selector.cuts.slice(listing.cuts, last).forEach(({ label, title }, index) => {
    add(`${object.text}.${label}`, title, listing.cuts + index + 1, true);
  });
  if (last <= listing.cuts) add(object.text, plainText({ span }).replace(/^require\s*/, ""), last, false);
  region.listings.set(selector, { cuts: Math.max(last, listing.cuts), waiting: last === total ? [] : waiting });
}
