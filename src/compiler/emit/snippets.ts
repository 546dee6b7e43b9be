import { type Operator, operatorInfo } from "../terms/operators.js";

/** A TypeScript expression, with how tightly it binds. */
export interface Snippet {
  readonly text: string;
  readonly binding: number;
  /** Its negation, where there is a plainer way to say that than with `!`. */
  readonly opposite?: Snippet;
}

export const BINDING = {
  conditional: 1,
  or: 2,
  and: 3,
  equality: 4,
  relation: 5,
  sum: 6,
  product: 7,
  prefix: 8,
  atom: 9,
} as const;

export function atom(text: string): Snippet {
  return { text, binding: text.startsWith("-") ? BINDING.prefix : BINDING.atom };
}

export function atLeast(binding: number, snippet: Snippet): string {
  return snippet.binding >= binding ? snippet.text : `(${snippet.text})`;
}

export function prefixed(sign: string, operand: Snippet): Snippet {
  return { text: sign + atLeast(BINDING.atom, operand), binding: BINDING.prefix };
}

export function negated(test: Snippet): Snippet {
  return test.opposite ?? { ...prefixed("!", test), opposite: test };
}

export function joined(op: "and" | "or", parts: readonly Snippet[]): Snippet {
  if (parts.length === 1) return parts[0];
  const texts = parts.map((part) => atLeast(op === "and" ? BINDING.and : BINDING.equality, part));
  const opposites = op === "and" ? parts.flatMap(({ opposite }) => opposite ?? []) : [];
  const opposite = opposites.length === parts.length ? joined("or", opposites) : undefined;
  return { text: texts.join(op === "and" ? " && " : " || "), binding: BINDING[op], opposite };
}

export function conditional(test: Snippet, yes: Snippet, no: Snippet): Snippet {
  return {
    text: `${atLeast(BINDING.or, test)} ? ${atLeast(BINDING.or, yes)} : ${no.text}`,
    binding: BINDING.conditional,
  };
}

export function call(callee: string, args: readonly Snippet[]): Snippet {
  return atom(`${callee}(${args.map(({ text }) => text).join(", ")})`);
}

function infix(operator: string, [left, right]: readonly Snippet[]): Snippet {
  const binding = /^[*/]/.test(operator)
    ? BINDING.product
    : /^[+-]/.test(operator)
      ? BINDING.sum
      : /^[<>]/.test(operator)
        ? BINDING.relation
        : BINDING.equality;
  // Sums of doubles depend on their order, so a right operand keeps its parentheses.
  return { text: `${atLeast(binding, left)} ${operator} ${atLeast(binding + 1, right)}`, binding };
}

/** `runtime` gives the name under which a runtime function is imported. */
export function applied(operator: Operator, args: readonly Snippet[], runtime: (name: string) => string): Snippet {
  const { spelling } = operatorInfo(operator);
  if (operator === "===" || operator === "!==") {
    return { ...infix(operator, args), opposite: infix(operator === "===" ? "!==" : "===", args) };
  }
  if (spelling === "infix") return infix(operator, args);
  if (spelling !== "special") return call(spelling === "math" ? `Math.${operator}` : runtime(operator), args);
  const [first, second] = args;
  switch (operator) {
    case "negate":
      return prefixed("-", first);
    case "not":
      return negated(first);
    case "toNumber":
      return prefixed("+", first);
    case "isNaN":
      return call("Number.isNaN", args);
    case "isGiven":
      return infix("!=", [first, atom("null")]);
    case "orElse":
      return atom(`(${first.text} ?? ${second.text})`);
    case "codeOf":
      return call("out.codeOf", args);
    case "emptyList":
      return atom("[]");
    default:
      return first;
  }
}

/** `stride * index + offset`. */
export function strided(index: Snippet, stride: number, offset: number): string {
  const scaled = stride === 1 ? index : infix("*", [atom(String(stride)), index]);
  return offset === 0 ? scaled.text : infix("+", [scaled, atom(String(offset))]).text;
}
