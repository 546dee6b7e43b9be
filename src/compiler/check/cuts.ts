import { type Cut, type Expression, type ExpressionOf, textOf } from "../syntax/ast.js";
import { TRUE } from "../terms/terms.js";
import { type Context, isInLibrary } from "./context.js";
import { evaluate, evaluateCondition } from "./expressions/expressions.js";
import type { Facts } from "./facts.js";
import { calledName, unwrapped } from "./mentions.js";
import type { Scope } from "./scope.js";
import { type Condition, condition } from "./values/values.js";

/** `jet[1].pt` and `max(…)`: an upper limit on these reads as "there is none above". */
function isLargest(expression: Expression): boolean {
  if (expression.kind === "field")
    return unwrapped(expression.target).kind === "index" || calledName(expression.target) === "maxby";
  return calledName(expression) === "max";
}

/** `min(…)` and the distance to one particle: a lower limit on these reads as "there is none nearer". */
function isSmallest(expression: Expression): boolean {
  return calledName(expression) === "min" || calledName(expression) === "deltaR";
}

function vetoedOperand({ operands, operators }: ExpressionOf<"comparison">): Expression | undefined {
  if (operators.length > 1 || !/^[<>]/.test(operators[0])) return undefined;
  const [small, large] = (operators[0].startsWith("<") ? operands : operands.toReversed()).map(unwrapped);
  return isLargest(small) ? small : isSmallest(large) ? large : undefined;
}

function warnOfVetoes(context: Context, written: Expression, scope: Scope, facts: Facts): void {
  const expression = unwrapped(written);
  if (expression.kind === "binary" && (expression.operator === "and" || expression.operator === "or")) {
    const [left, right] = [expression.left, expression.right].map((side) => evaluateCondition(context, side, scope));
    const assuming = (other: Condition, otherSide: Expression): Facts => {
      const known = facts.copy();
      known.assume(expression.operator === "and" ? other.holds : other.fails, otherSide.span);
      return known;
    };
    // A missing side of `or` does no harm where the other side holds.
    warnOfVetoes(
      context,
      expression.left,
      scope,
      expression.operator === "or" ? assuming(right, expression.right) : facts,
    );
    warnOfVetoes(context, expression.right, scope, assuming(left, expression.left));
    return;
  }
  const isNot = expression.kind === "unary" && expression.operator === "not";
  const suspect = isNot ? expression.operand : expression.kind === "comparison" ? vetoedOperand(expression) : undefined;
  if (suspect && !facts.proves(evaluate(context, suspect, scope).present)) {
    const { span } = expression;
    const replacement = `((${textOf(expression)}) ?? true)`;
    context.report(
      "missing-in-veto",
      span,
      { text: textOf(unwrapped(suspect)), replacement },
      { fix: { span, replacement } },
    );
  }
}

/** Checks a cut against what is known, and adds it to that. A faulty cut counts as passed. */
export function checkCut(context: Context, cut: Cut, scope: Scope, facts: Facts): Condition {
  const { span } = cut.condition;
  if (cut.label) context.refer(cut.label.span, () => ({ kind: "label", type: "cut", definition: cut.label?.span }));
  const passes = context.attempt(span, () => evaluateCondition(context, cut.condition, scope));
  if (!passes) return condition(TRUE);
  if (passes.present !== TRUE && !isInLibrary(cut))
    context.attempt(span, () => warnOfVetoes(context, cut.condition, scope, facts));
  const earlier = facts.assume(passes.holds, span);
  if (earlier) {
    const related = earlier === span ? [] : [{ span: earlier, message: "this comes first" }];
    context.report("contradictory-cuts", span, { alone: earlier === span }, { related });
  }
  return passes;
}
