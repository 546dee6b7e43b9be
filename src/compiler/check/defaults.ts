import { otherSpelling, splitBranchName } from "../../io/collections.js";
import { type Branch, isFloat } from "../../io/schema.js";
import { type DeclarationOf, type Expression, textOf, type Word } from "../syntax/ast.js";
import type { Literal } from "../terms/operators.js";
import type { Context } from "./context.js";
import { dottedPath, unwrapped } from "./mentions.js";

/** Defaults come before any name has a meaning, so they are written out. */
function literalIn(written: Expression): Literal | undefined {
  const expression = unwrapped(written);
  if (expression.kind === "number" || expression.kind === "string" || expression.kind === "boolean")
    return expression.value;
  const inner = expression.kind === "unary" && expression.operator === "-" ? literalIn(expression.operand) : undefined;
  return typeof inner === "number" ? -inner : undefined;
}

function suits({ type }: Branch, value: Literal): boolean {
  if (type === "string" || typeof value === "string") return type === "string" && typeof value === "string";
  if (type === "bool") return Number(value) === 0 || Number(value) === 1;
  return isFloat(type) || Number.isSafeInteger(Number(value));
}

function inventedBranch(context: Context, name: string, value: Literal, isWhole: boolean): Branch {
  const prefix = splitBranchName(name)?.prefix;
  const list = context.options.schema.branches.some(
    (branch) => branch.list && splitBranchName(branch.name)?.prefix === prefix,
  );
  const type =
    typeof value === "string" ? "string" : typeof value === "boolean" ? "bool" : isWhole ? "int32" : "float64";
  return { name, type, list: prefix !== undefined && list };
}

function checkDefault(context: Context, { target, value: expression }: DeclarationOf<"default">): void {
  const path = dottedPath(target)?.filter((part, index, all) => index > 0 || part !== "input" || all.length === 1);
  if (!path) context.fail("bad-value", target.span, { text: textOf(target), expected: "a branch, such as Jet.puId" });
  const value = literalIn(expression);
  if (expression.kind === "error") return;
  if (value === undefined)
    context.fail("bad-value", expression.span, {
      text: textOf(expression),
      expected: "a number, true, false or a string",
    });
  const name = path.join(".").replace(".", "_");
  const stored = context.options.schema.branches.find(
    (branch) => branch.name === name || branch.name === otherSpelling(name),
  );
  const branch = stored ?? inventedBranch(context, name, value, /^-?\s*(\d+|0x\w+)$/.test(textOf(expression)));
  if (!suits(branch, value))
    context.fail("bad-value", expression.span, {
      text: textOf(expression),
      expected: `a value of type ${branch.type}, as ${branch.name} is`,
    });
  context.input.fallbacks.set(branch.name, { branch, value: typeof value === "string" ? value : Number(value) });
}

export function checkDefaults(context: Context): void {
  const named = ({ target }: DeclarationOf<"default">): Word => ({
    text: dottedPath(target)?.join("_") ?? textOf(target),
    span: target.span,
  });
  for (const declaration of context.distinct("default", context.declared("default"), named)) {
    context.attempt(declaration.span, () => checkDefault(context, declaration));
  }
}
