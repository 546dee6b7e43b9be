import { type Expression, type ExpressionOf, textOf } from "../../syntax/ast.js";
import type { Context } from "../context.js";
import { calledName, namesIn, unwrapped } from "../mentions.js";
import type { Scope } from "../scope.js";

// Expressions that are well typed, but whose spelling suggests that something else was meant.

function writtenNumber(expression: Expression): number | undefined {
  const inner = unwrapped(expression);
  return inner.kind === "number" ? inner.value : undefined;
}

/** The item of `item.phi`, or `this` for a bare `phi`. */
function ownerOfPhi(expression: Expression, scope: Scope): string | undefined {
  if (expression.kind === "field" && /^phi$/i.test(expression.field.text)) return textOf(expression.target);
  return expression.kind === "name" && /^phi$/i.test(expression.name) && scope.self ? "this" : undefined;
}

/** `abs(eta < 2.4)` and `abs(a.phi - b.phi)`. */
function checkAbs(context: Context, { args, span }: ExpressionOf<"call">, scope: Scope): void {
  const inner = args.length === 1 ? unwrapped(args[0]) : undefined;
  if (inner?.kind === "comparison" && inner.operands.length === 2) {
    const [value, limit] = inner.operands.map(textOf);
    const replacement = `abs(${value}) ${inner.operators[0]} ${limit}`;
    context.report("abs-of-comparison", span, { replacement }, { fix: { span, replacement } });
  }
  if (inner?.kind !== "binary" || inner.operator !== "-") return;
  const [a, b] = [ownerOfPhi(inner.left, scope), ownerOfPhi(inner.right, scope)];
  if (a && b) context.report("unwrapped-angle", inner.span, { replacement: `deltaPhi(${a}, ${b})` });
}

/** `deltaPhi(a, b) > 2.5`. */
function checkSignedLimit(context: Context, { operands }: ExpressionOf<"comparison">): void {
  const others = operands.filter((operand) => !(Number(writtenNumber(operand)) > 0)).map(unwrapped);
  if (others.length !== 1 || !["deltaPhi", "deltaEta"].includes(calledName(others[0]) ?? "")) return;
  const [{ span }, text] = [others[0], textOf(others[0])];
  context.report("signed-difference", span, { text }, { fix: { span, replacement: `abs(${text})` } });
}

/** `flags & 4 == 1`. */
function checkMaskedValue(context: Context, { operands, operators, span }: ExpressionOf<"comparison">): void {
  const masked = unwrapped(operands[0]);
  if (!["==", "!="].includes(operators[0]) || masked.kind !== "binary" || masked.operator !== "&") return;
  const [mask, value] = [writtenNumber(masked.right), writtenNumber(operands[1])];
  if (mask === undefined || value === undefined || ![mask, value].every(Number.isSafeInteger)) return;
  if ((BigInt(value) & ~BigInt(mask)) !== 0n) context.report("outside-mask", span, { text: textOf(masked), value });
}

/** `any(pt > 30 for j in Jet)` in an object's body, where `pt` is the object's own. */
function checkVariableIsUsed(context: Context, generator: ExpressionOf<"generator">, scope: Scope): void {
  const { element, filter, sources } = generator;
  const mentioned = namesIn(filter ?? element, namesIn(element));
  const members = sources.flatMap((source) => source.members);
  const field = scope.self?.names.find((name) => mentioned.has(name));
  if (field !== undefined && !members.some(({ text }) => mentioned.has(text))) {
    context.report("unused-variable", members[0].span, { name: members[0].text, field });
  }
}

export function checkPitfalls(context: Context, expression: Expression, scope: Scope): void {
  if (expression.kind === "call" && calledName(expression) === "abs") checkAbs(context, expression, scope);
  if (expression.kind === "generator") checkVariableIsUsed(context, expression, scope);
  if (expression.kind !== "comparison") return;
  checkSignedLimit(context, expression);
  checkMaskedValue(context, expression);
}
