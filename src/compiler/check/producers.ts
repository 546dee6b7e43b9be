import type { DeclarationOf } from "../syntax/ast.js";
import { each, type Node, put, type Statement } from "../terms/nodes.js";
import { apply, choose, constant, ENTRY, read, type Term, TRUE, when, ZERO } from "../terms/terms.js";
import type { Context } from "./context.js";
import { expectNumber, expectSequence } from "./expressions/expect.js";
import { evaluate } from "./expressions/expressions.js";
import { findEntry, resolveName, useEntry } from "./expressions/names.js";
import { checkImport } from "./functions/external-calls.js";
import { type Entry, emptyScope } from "./scope.js";
import { double } from "./values/scalars.js";
import { spanSequence } from "./values/sequences.js";
import { allPresent, condition, ERROR, guarded, type NumberValue, type Value } from "./values/values.js";

function outputValue(node: Node, index: number, type: "number" | "boolean" | "list"): Value {
  const at = (path: string, position: Term): Term => read({ node, path: `[${index}].${path}` }, "number", position);
  const number = (position: Term): NumberValue => ({
    kind: "number",
    present: TRUE,
    precision: "either",
    term: at("values", position),
  });
  const first = at("first", ENTRY);
  const present = apply(">=", first, ZERO);
  if (type === "boolean") return condition(apply("!==", number(first).term, ZERO), present);
  return guarded(
    type === "list" ? spanSequence(first, at("stop", ENTRY), `${node.name} ${index}`, number) : number(first),
    present,
  );
}

/** `produce tags = tagger(jet.pt, MET.pt)` is a record of the producer's outputs. */
export function checkProducer(context: Context, entry: Entry, declaration: DeclarationOf<"produce">): Value {
  const { name, producer, args, span } = declaration;
  const scope = emptyScope({ kind: "producer", name: name.text }, entry);
  const values = args.map((arg) => evaluate(context, arg, scope));
  const source = findEntry(context, producer.text, scope);
  if (!source || source.declaration.kind === "broken") resolveName(context, producer, scope);
  const imported = source && checkImport(context, useEntry(source, scope));
  if (!imported && (source?.declaration.kind === "import" || source?.declaration.kind === "broken")) return ERROR;
  if (imported?.symbol.kind !== "producer")
    return context.fail("not-a-producer", producer.span, { name: producer.text });
  context.refer(producer.span, () => ({ kind: "declaration", type: "producer", definition: source?.name.span }));
  const { inputs, outputs } = imported.symbol;
  if (args.length !== inputs.length) {
    const usage = inputs.map((input) => `${input.name}: ${input.type}`).join(", ");
    context.fail("argument-count", span, { name: producer.text, usage, given: args.length });
  }
  const gathering = inputs.map(({ type }, index): Statement => {
    if (type === "number")
      return put("add", constant(index), double(expectNumber(context, values[index], args[index])));
    const list = expectSequence(context, values[index], args[index]);
    const { clauses, key } = list.open("item");
    const number = expectNumber(context, list.element(key), args[index]);
    // A missing element becomes NaN, so that lists from one collection stay side by side.
    return each(clauses, put("add", constant(index), choose(number.present, double(number), constant(Number.NaN))));
  });
  const body = [each(when(allPresent(values)), ...gathering, put("endEvent", ENTRY))];
  const node: Node = {
    kind: "producer",
    name: name.text,
    home: scope.home,
    span,
    path: imported.path,
    exported: producer.text,
    body,
  };
  const fields = new Map(outputs.map((output, index) => [output.name, outputValue(node, index, output.type)]));
  return {
    kind: "item",
    present: TRUE,
    noun: `the producer ${name.text}`,
    names: [...fields.keys()],
    own: (field) => fields.get(field),
    vector: () => undefined,
    particles: [],
  };
}
