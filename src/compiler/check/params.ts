import type { ParamValue } from "../../runtime/outline.js";
import { type DeclarationOf, textOf } from "../syntax/ast.js";
import type { Node, NodeOf } from "../terms/nodes.js";
import { read, type Term, TRUE, ZERO } from "../terms/terms.js";
import type { Context } from "./context.js";
import { knownNumbers, valueWithParams } from "./expressions/constants.js";
import { wrongType } from "./expressions/expect.js";
import { evaluate } from "./expressions/expressions.js";
import { type Entry, emptyScope } from "./scope.js";
import { nearest } from "./suggestions.js";
import { spanSequence } from "./values/sequences.js";
import { condition, isScalar, type NumberValue, type Value } from "./values/values.js";

export interface Param {
  readonly node: NodeOf<"param">;
  readonly value: Value;
}

export function kindOfParam(value: ParamValue): string {
  if (typeof value === "object") return "a list of numbers";
  return typeof value === "boolean" ? "true or false" : `a ${typeof value}`;
}

function parseNumber(text: string): number | undefined {
  const number = text.trim() === "" ? Number.NaN : Number(text);
  const isRounded =
    /^\s*(\d+|0x[\da-f]+)\s*$/i.test(text) && Number.isFinite(number) && BigInt(text) !== BigInt(number);
  return Number.isFinite(number) && !isRounded ? number : undefined;
}

/** Reads what follows `--set NAME=` as a value of the default's type. */
function parseLike(text: string, like: ParamValue): ParamValue | undefined {
  if (typeof like === "string") return text.replace(/^"(.*)"$/s, "$1");
  if (typeof like === "number") return parseNumber(text);
  if (typeof like === "boolean")
    return new Map([
      ["true", true],
      ["false", false],
    ]).get(text.trim().toLowerCase());
  const inner = text
    .trim()
    .replace(/^\[(.*)\]$/s, "$1")
    .trim();
  const numbers = inner === "" ? [] : inner.split(",").map(parseNumber);
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}

function writtenValue(context: Context, entry: Entry, { value: expression }: DeclarationOf<"param">): ParamValue {
  const value = evaluate(context, expression, emptyScope({ kind: "params" }, entry));
  if (value.kind === "sequence") return knownNumbers(context, value, expression);
  if (!isScalar(value))
    return wrongType(context, value, expression, "a number, a condition, a string or a list of numbers");
  const term = value.kind === "boolean" ? value.holds : value.term;
  const isRounded = value.kind === "number" && value.residue !== undefined && valueWithParams(value.residue) !== 0;
  const literal = value.present === TRUE ? valueWithParams(term, context.fixedParams) : undefined;
  if (literal === undefined)
    context.fail("not-constant", expression.span, { text: textOf(expression), orDefine: true });
  if (isRounded || (typeof literal === "number" && !Number.isFinite(literal))) {
    context.fail("bad-value", expression.span, {
      text: textOf(expression),
      expected: "a finite number that a double can hold",
    });
  }
  return literal;
}

function valueOfParam(node: NodeOf<"param">): Value {
  const number = (index?: Term): NumberValue => ({
    kind: "number",
    present: TRUE,
    precision: "either",
    term: read({ node }, "number", index),
  });
  if (typeof node.value === "number") return number();
  if (typeof node.value === "boolean") return condition(read({ node }, "boolean"));
  if (typeof node.value === "string") return { kind: "string", present: TRUE, term: read({ node }, "string") };
  return spanSequence(ZERO, read({ node, path: ".length" }, "number"), `param ${node.name}`, number);
}

export function checkParam(context: Context, entry: Entry): Param | undefined {
  const { declaration, name } = entry;
  if (declaration.kind !== "param") return undefined;
  return context.once(entry, () => {
    const written = writtenValue(context, entry, declaration);
    const given = context.options.params?.get(name.text) ?? { value: written };
    const value = typeof given === "string" ? parseLike(given, written) : given.value;
    if (value === undefined || kindOfParam(value) !== kindOfParam(written)) {
      const text = typeof given === "string" ? given : JSON.stringify(given.value);
      context.fail("bad-param-value", name.span, { name: name.text, given: text, expected: kindOfParam(written) });
    }
    const node: Node = { kind: "param", name: name.text, home: { kind: "params" }, span: declaration.span, value };
    return { node, value: valueOfParam(node) };
  });
}

export function checkGivenParams(context: Context): void {
  const params = [...context.entries.values()].filter(({ declaration }) => declaration.kind === "param");
  const names = params.map(({ name }) => name.text);
  for (const [position, name] of [...(context.options.params?.keys() ?? [])].entries()) {
    const entry = context.entries.get(name);
    if (entry && names.includes(name)) checkParam(context, entry);
    else if (entry?.declaration.kind !== "broken" && !context.incomplete) {
      const { file } = context.program.trees[0];
      const span = { file, start: 0, end: Math.min(position, file.text.length) };
      context.report("unknown-param", span, { name, near: nearest(name, names), names });
    }
  }
}
