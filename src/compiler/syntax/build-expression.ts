import { MAX_CHAIN } from "../../../grammar/expression-parser.js";
import * as t from "../../../grammar/tokens.js";
import { diagnose } from "../diagnostics/catalogue.js";
import type { Expression, Source, Span, StageMode, Word } from "./ast.js";
import { joinSpans, type Node } from "./cst.js";
import { applyPrecedence, type Operand } from "./operators.js";
import { SyntaxFault } from "./reporter.js";
import { isA } from "./tokenize.js";

/** `depth` is at least that of the tree above this node. */
export function buildExpression(node: Node, depth: number = 0): Expression {
  const operands = node.nodes("operand");
  const operators = node.nodes("infix").map((infix) => ({ ...infix.word("operator"), negated: infix.has("Not") }));
  const prefixes = operands.reduce((count, operand) => count + operand.tokens("Prefix").length, 0);
  const below = deeper(depth, operators.length + prefixes, node.span);
  return applyPrecedence(
    operands.map((operand) => buildOperand(operand, below)),
    operators,
  );
}

export function buildSource(node: Node, depth: number = 0): Source {
  const members = node.has("members") ? node.node("members").words("Name") : [];
  return { members, collection: buildExpression(node.node("expression"), depth), span: node.span };
}

/** What stands between the brackets of a call or a list. */
export function buildElements(node: Node, depth: number = 0): Expression[] {
  const elements = node.has("elements") ? node.node("elements").nodes("element") : [];
  return elements.map((element) => buildElement(element, depth));
}

/** `a.b.c` as a name and its fields. */
export function buildPath([first, ...fields]: readonly Word[]): Expression {
  deeper(0, fields.length, first.span);
  let target: Expression = { kind: "name", name: first.text, span: first.span };
  for (const field of fields) target = { kind: "field", target, field, span: joinSpans(first.span, field.span) };
  return target;
}

function deeper(depth: number, steps: number, span: Span): number {
  if (depth + steps > MAX_CHAIN) throw new SyntaxFault(diagnose("chain-too-long", span, { limit: MAX_CHAIN }));
  return depth + steps;
}

function buildOperand(node: Node, depth: number): Operand {
  const suffixes = node.nodes("suffix");
  const below = deeper(depth, suffixes.length, node.span);
  let value = buildPrimary(node.node("primary"), below);
  for (const suffix of suffixes) value = applySuffix(value, suffix, below);
  return { prefixes: node.words("Prefix"), value };
}

function buildPrimary(node: Node, depth: number): Expression {
  const { span } = node;
  switch (node.rule) {
    case "literal":
      return buildLiteral(node);
    case "reference":
      return buildReference(node);
    case "conditional":
      return buildConditional(node, depth);
    case "parentheses": {
      const element = node.node("element");
      const inner = buildElement(element, depth + 1);
      return element.has("For") ? { ...inner, span } : { kind: "parentheses", inner, span };
    }
    default: {
      const items = buildElements(node, depth + 1);
      const isGenerator = items.length === 1 && node.node("elements").node("element").has("For");
      return isGenerator ? { ...items[0], span } : { kind: "list", items, span };
    }
  }
}

function buildLiteral(node: Node): Expression {
  const [token] = node.tokens("value");
  const { text, span } = node.word("value");
  if (isA(token, t.Text)) return { kind: "string", value: text, span };
  if (isA(token, t.Numeral)) return buildNumber(text.replaceAll("_", ""), span);
  return text === "this" ? { kind: "this", span } : { kind: "boolean", value: text === "true", span };
}

function buildNumber(digits: string, span: Span): Expression {
  const value = Number(digits);
  if (!Number.isFinite(value)) throw new SyntaxFault(diagnose("number-too-large", span, undefined));
  const isInteger = /^(?:0x|[^.e]+$)/i.test(digits);
  return isInteger ? { kind: "number", value, integer: BigInt(digits), span } : { kind: "number", value, span };
}

function buildReference(node: Node): Expression {
  const { span } = node;
  const object = node.word("Name");
  if (!node.has("cut")) return { kind: "name", name: object.text, span };
  const mode = (node.optionalWord("mode")?.text ?? "through") as StageMode;
  return { kind: "stage", object, mode, cut: node.word("cut"), span };
}

function buildConditional(node: Node, depth: number): Expression {
  const [keywords, tests, values] = [node.words("If"), node.nodes("test"), node.nodes("yes")];
  const below = deeper(depth, keywords.length, node.span);
  return keywords.reduceRight<Expression>(
    (no, { span }, index) => {
      const [test, yes] = [buildExpression(tests[index], below), buildExpression(values[index], below)];
      return { kind: "if", test, yes, no, span: joinSpans(span, no.span) };
    },
    buildExpression(node.node("no"), below),
  );
}

function buildElement(node: Node, depth: number): Expression {
  if (!node.has("For")) return buildExpression(node.node("value"), depth);
  const below = deeper(depth, node.nodes("source").length, node.span);
  return {
    kind: "generator",
    element: buildExpression(node.node("value"), below),
    sources: node.nodes("source").map((source) => buildSource(source, below)),
    filter: optionalExpression(node, "filter", below),
    span: node.span,
  };
}

export function optionalExpression(node: Node, key: string, depth: number = 0): Expression | undefined {
  return node.has(key) ? buildExpression(node.node(key), depth) : undefined;
}

function applySuffix(target: Expression, node: Node, depth: number): Expression {
  const span = joinSpans(target.span, node.span);
  if (node.rule === "field") return { kind: "field", target, field: node.word("Name"), span };
  if (node.rule === "call") return { kind: "call", callee: target, args: buildElements(node, depth), span };
  const [from, to] = [optionalExpression(node, "from", depth), optionalExpression(node, "to", depth)];
  if (node.has("Colon")) return { kind: "slice", target, from, to, span };
  if (!from) throw new SyntaxFault(diagnose("range-operator", node.span, undefined));
  return { kind: "index", target, index: from, span };
}
