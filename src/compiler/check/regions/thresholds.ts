import type { HistogramOutline } from "../../../runtime/outline.js";
import type { Expression } from "../../syntax/ast.js";
import type { Context } from "../context.js";
import { plainText } from "../labels.js";
import { conjuncts, unwrapped } from "../mentions.js";
import type { Row } from "./region-state.js";

type Thresholds = NonNullable<HistogramOutline["thresholds"]>;

function positionOf(context: Context, written: Expression): Thresholds[number]["at"] | undefined {
  const expression = unwrapped(written);
  if (expression.kind === "number") return expression.value;
  if (expression.kind === "unary" && expression.operator === "-" && expression.operand.kind === "number")
    return -expression.operand.value;
  return expression.kind === "name" && context.entries.get(expression.name)?.declaration.kind === "param"
    ? { param: expression.name }
    : undefined;
}

/** The plotted quantity as the object's own body would write it: `muon[0].pt` is `pt` there. */
function quantityText(plotted: Expression, object: string | undefined): string {
  const generator = plotted.kind === "generator" && object !== undefined ? plotted : undefined;
  const owner = generator?.sources[0].members[0]?.text ?? object;
  const text = plainText(generator?.element ?? plotted).replaceAll(" ", "");
  return owner === undefined
    ? text
    : text.replace(/([\p{L}\p{N}_]+)(\[\d+\])?\./gu, (whole, name) => (name === owner ? "" : whole));
}

/** Where a deleted cut bounds the very quantity that its N-1 plot shows. */
export function findThresholds(context: Context, plotted: Expression, { cut, selector }: Row): Thresholds {
  const quantity = quantityText(unwrapped(plotted), selector?.declaration.name.text);
  const comparisons = cut ? conjuncts(cut.condition).filter((part) => part.kind === "comparison") : [];
  return comparisons.flatMap(({ operands, operators }) =>
    operators.flatMap((operator, index): Thresholds => {
      if (!/^[<>]/.test(operator)) return [];
      const pair = [operands[index], operands[index + 1]];
      const [small, large] = operator.startsWith("<") ? pair : pair.toReversed();
      const [smallText, largeText] = [small, large].map((side) =>
        plainText(unwrapped(side)).replaceAll(" ", "").replaceAll("this.", ""),
      );
      const [upper, lower] = [positionOf(context, large), positionOf(context, small)];
      if (smallText === quantity && upper !== undefined) return [{ at: upper, keeps: "below" }];
      if (largeText === quantity && lower !== undefined) return [{ at: lower, keeps: "above" }];
      return smallText === `abs(${quantity})` && typeof upper === "number"
        ? [
            { at: -upper, keeps: "above" },
            { at: upper, keeps: "below" },
          ]
        : [];
    }),
  );
}
