import { textOf } from "../../syntax/ast.js";
import {
  expectCondition,
  expectItem,
  expectNumber,
  expectSequence,
  expectVector,
  wrongType,
} from "../expressions/expect.js";
import { generate } from "../expressions/sources.js";
import { unwrapped } from "../mentions.js";
import { failedCuts } from "../objects/stages.js";
import { concatenate } from "../values/choice.js";
import { existence, isBareVector, positionOf, sharesParticle } from "../values/items.js";
import { any, count, extreme, extremeBy, mean, product, sum, sumVectors } from "../values/reductions.js";
import { operate, opposite } from "../values/scalars.js";
import { singleton } from "../values/sequences.js";
import {
  allPresent,
  type Condition,
  condition,
  describe,
  type NumberValue,
  type Sequence,
  sampleOf,
  type Value,
} from "../values/values.js";
import type { Builtin } from "./builtins.js";
import type { Call } from "./calls.js";

function reduction(reduce: (sequence: Sequence, call: Call) => Value): Builtin {
  return { usage: "list", count: [1, 1], evaluate: (call) => reduce(call.expect(0, expectSequence), call) };
}

/** Faults in an element are shown at the generator's element, where there is one. */
function elementOf({ args: [list] }: Call): Call["args"][number] {
  const inner = unwrapped(list);
  return inner.kind === "generator" ? inner.element : list;
}

function asNumber(call: Call): (element: Value) => NumberValue {
  return (element) => expectNumber(call.context, element, elementOf(call));
}

function asCondition(call: Call): (element: Value) => Condition {
  return (element) => expectCondition(call.context, element, elementOf(call));
}

function extremeOf(which: "min" | "max"): Builtin {
  return {
    usage: "list) or (a, b, …",
    count: [1, Number.POSITIVE_INFINITY],
    evaluate(call) {
      if (call.args.length === 1) return extreme(which, call.expect(0, expectSequence), asNumber(call));
      return call.expectAll(expectNumber).reduce((a, b) => operate(which, [a, b]));
    },
  };
}

function extremeItem(which: "min" | "max"): Builtin {
  return {
    usage: "x.pt for x in collection",
    count: [1, 1],
    evaluate(call) {
      const { context, scope, name } = call;
      const generator = unwrapped(call.args[0]);
      const generated = generator.kind === "generator" ? generate(context, generator, scope) : undefined;
      if (!generated?.items) return context.fail("needs-one-source", generator.span, { name });
      return extremeBy(which, generated.values, asNumber(call), generated.items);
    },
  };
}

export const collectionBuiltins: Readonly<Record<string, Builtin>> = {
  count: reduction((sequence, call) => {
    if (sampleOf(sequence).kind !== "boolean") return count(sequence);
    const generator = unwrapped(call.args[0]);
    const rewritten =
      generator.kind === "generator" && !generator.filter
        ? `count(${generator.sources[0].members[0].text} for ${generator.sources.map(textOf).join(", ")} if ${textOf(generator.element)})`
        : undefined;
    const { span } = call.expression;
    return call.context.fail(
      "count-of-booleans",
      span,
      { rewritten },
      rewritten ? { fix: { span, replacement: rewritten } } : {},
    );
  }),
  sum: reduction((sequence, call) =>
    sampleOf(sequence).kind === "item"
      ? sumVectors(sequence, (element) => expectVector(call.context, element, elementOf(call)))
      : sum(sequence, asNumber(call)),
  ),
  prod: reduction((sequence, call) => product(sequence, asNumber(call))),
  mean: reduction((sequence, call) => mean(sequence, asNumber(call))),
  any: reduction((sequence, call) => any(sequence, asCondition(call))),
  all: reduction((sequence, call) => opposite(any(sequence, (element) => opposite(asCondition(call)(element))))),
  min: extremeOf("min"),
  max: extremeOf("max"),
  minby: extremeItem("min"),
  maxby: extremeItem("max"),
  failed: { usage: "item, object", count: [2, 2], evaluate: failedCuts },
  exists: {
    usage: "x",
    count: [1, 1],
    evaluate(call) {
      const value = call.value(0);
      if (value.kind !== "error" && value.kind !== "sequence") return condition(existence(value));
      return wrongType(
        call.context,
        value,
        call.args[0],
        "a single value",
        `To ask for at least one, write count(${textOf(call.args[0])}) > 0.`,
      );
    },
  },
  union: {
    usage: "collection, collection, …",
    count: [1, Number.POSITIVE_INFINITY],
    evaluate(call) {
      const parts = call.expectAll((context, value, where) =>
        value.kind === "item" ? singleton(value, textOf(where)) : expectSequence(context, value, where),
      );
      const found = parts.map(describe);
      return (
        concatenate(parts) ??
        call.context.fail("mixed-types", call.expression.span, { what: "the parts of a union", found })
      );
    },
  },
  overlaps: {
    usage: "a, b",
    count: [2, 2],
    evaluate(call) {
      const [a, b] = call.expectAll(expectItem);
      const bare = call.args[[a, b].findIndex(isBareVector)];
      if (bare) call.context.report("no-particles", bare.span, { text: textOf(bare) });
      return condition(sharesParticle(a, b), allPresent([a, b]));
    },
  },
  index: {
    usage: "item",
    count: [1, 1],
    evaluate(call) {
      const item = call.expect(0, expectItem);
      if (item.particles.length > 0 && !item.composite) return positionOf(item);
      return wrongType(
        call.context,
        item,
        call.args[0],
        "one input particle",
        item.composite ? "Ask it of one member." : undefined,
      );
    },
  },
};
