import { diagnose } from "../diagnostics/catalogue.js";
import type { BinaryOperator, ComparisonOperator, Expression, Word } from "./ast.js";
import { joinSpans } from "./cst.js";
import { SyntaxFault } from "./reporter.js";

export interface Operand {
  readonly prefixes: readonly Word[];
  readonly value: Expression;
}

export interface InfixOperator extends Word {
  /** `not in`, `is not`. */
  readonly negated: boolean;
}

const SPELLINGS: Readonly<Record<string, string>> = { "||": "or", "&&": "and", "!": "not", "=": "==", "**": "^" };

/** Loosest first. */
const LEVELS: readonly (readonly string[])[] = [
  ["or"],
  ["and"],
  ["not"],
  ["==", "!=", "<", "<=", ">", ">=", "in", "is"],
  ["??"],
  ["|"],
  ["&"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["^"],
];

function meaningOf({ text }: Word): string {
  return SPELLINGS[text] ?? text;
}

function levelOf(operator: string): number {
  return LEVELS.findIndex((level) => level.includes(operator));
}

const NOT = levelOf("not");
const COMPARISON = levelOf("==");
const POWER = levelOf("^");

/** Builds the tree of `operands[0] operators[0] operands[1] …` by precedence climbing. */
export function applyPrecedence(operands: readonly Operand[], operators: readonly InfixOperator[]): Expression {
  /** The operand last read, and so the operator to be read next. */
  let position = 0;
  const nextLevel = (): number => (position < operators.length ? levelOf(meaningOf(operators[position])) : -1);

  function prefixed(loosest: number, prefixesRead: number): Expression {
    const { prefixes, value } = operands[position];
    const prefix = prefixes.at(prefixesRead);
    if (!prefix) return value;
    const operator = meaningOf(prefix) as "not" | "-" | "+";
    const operand = climb(operator === "not" ? Math.max(loosest, NOT) : POWER, prefixesRead + 1);
    return { kind: "unary", operator, operand, span: joinSpans(prefix.span, operand.span) };
  }

  function comparison(first: Expression): Expression {
    const compared = [first];
    const chain: InfixOperator[] = [];
    while (nextLevel() === COMPARISON) {
      chain.push(operators[position++]);
      compared.push(climb(COMPARISON + 1, 0));
    }
    return comparisonOf(compared, chain);
  }

  function binary(left: Expression, level: number): Expression {
    const written = operators[position++];
    const right = climb(level === POWER ? POWER : level + 1, 0);
    const operator = meaningOf(written) as BinaryOperator;
    return {
      kind: "binary",
      operator,
      operatorSpan: written.span,
      left,
      right,
      span: joinSpans(left.span, right.span),
    };
  }

  function climb(loosest: number, prefixesRead: number): Expression {
    let left = prefixed(loosest, prefixesRead);
    for (let level = nextLevel(); level >= loosest; level = nextLevel()) {
      left = level === COMPARISON ? comparison(left) : binary(left, level);
    }
    return left;
  }

  return climb(0, 0);
}

function comparisonOf(operands: readonly Expression[], chain: readonly InfixOperator[]): Expression {
  const span = joinSpans(operands[0].span, operands[chain.length].span);
  const membership = chain.find(({ text }) => text === "in" || text === "is");
  if (!membership)
    return { kind: "comparison", operands, operators: chain.map(meaningOf) as ComparisonOperator[], span };
  if (chain.length > 1) throw new SyntaxFault(diagnose("chained-membership", span, { operator: membership.text }));
  const [left, right] = operands;
  return { kind: membership.text as "in" | "is", negated: membership.negated, left, right, span };
}
