import { messageOf, UserError } from "../../../io/errors.js";
import {
  type CorrectionData,
  checkKeys,
  inputsOf,
  stringifyCorrection,
} from "../../../runtime/corrections/correction-set.js";
import type { ImportedSymbol, ImportedType } from "../../program.js";
import { textOf } from "../../syntax/ast.js";
import type { Node } from "../../terms/nodes.js";
import { and, apply, constant, invoke, named, type Term, TRUE } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { valueWithParams } from "../expressions/constants.js";
import { expectCondition, expectNumber, expectSequence, expectText } from "../expressions/expect.js";
import type { Entry } from "../scope.js";
import { nearest, replacing } from "../suggestions.js";
import { gather } from "../values/reductions.js";
import { double } from "../values/scalars.js";
import { allPresent, condition, ERROR, real, type Value } from "../values/values.js";
import type { Call } from "./calls.js";

// Calls of what the analysis does not define itself: corrections and TypeScript functions.

export function checkCorrection(context: Context, entry: Entry): { node: Node; data: CorrectionData } | undefined {
  const { declaration } = entry;
  const set = context.program.corrections.get(declaration);
  if (declaration.kind !== "correction" || !set) return undefined;
  return context.once(entry, () => {
    const { text: name, span } = declaration.named ?? declaration.name;
    let data: CorrectionData | undefined;
    try {
      data = set.extract(name);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      context.fail("bad-correction", span, { reason: messageOf(error) });
    }
    if (!data)
      return context.fail("unknown-correction", span, {
        name,
        file: declaration.path.text,
        near: nearest(name, set.names),
        names: set.names,
      });
    const node: Node = {
      kind: "correction",
      name: entry.name.text,
      home: { kind: "corrections" },
      span: declaration.span,
      text: stringifyCorrection(data),
    };
    return { node, data };
  });
}

export function callCorrection(call: Call, entry: Entry): Value {
  const { context } = call;
  const correction = checkCorrection(context, entry);
  if (!correction) return ERROR;
  const inputs = inputsOf(correction.data);
  call.checkCount(inputs.map(({ name }) => name).join(", "), inputs.length);
  const terms = inputs.map(({ type, name }, index) => {
    if (type === "string") return call.expect(index, expectText).term;
    const number = call.expect(index, expectNumber);
    const where = call.args[index];
    if (type === "int" && number.precision === "real")
      context.fail("not-an-integer", where.span, { text: textOf(where), input: name });
    return double(number);
  });
  const constants = terms
    .map((term) => valueWithParams(term))
    .map((value) => (typeof value === "boolean" ? undefined : value));
  const refused = checkKeys(correction.data, constants);
  if (refused) {
    const { input, accepted } = refused;
    const near = nearest(String(constants[input]), accepted.map(String));
    context.fail("correction-key", call.args[input].span, {
      correction: call.name,
      input: inputs[input].name,
      given: JSON.stringify(constants[input]),
      accepted,
      near,
    });
  }
  return real(
    named(invoke("lookup", correction.node, "number", terms), `${call.name}_value`),
    allPresent(call.values()),
  );
}

export function checkImport(context: Context, entry: Entry): { path: string; symbol: ImportedSymbol } | undefined {
  const { declaration, name } = entry;
  const module = context.program.imports.get(declaration);
  if (declaration.kind !== "import" || !module) return undefined;
  return context.once(entry, () => {
    const symbol = module.exports.get(name.text);
    const names = [...module.exports.keys()];
    const near = nearest(name.text, names);
    if (!symbol)
      return context.fail(
        "unknown-export",
        name.span,
        { name: name.text, file: declaration.path.text, near, names },
        replacing(name.span, near),
      );
    if (symbol.kind === "unusable")
      context.fail("unusable-import", name.span, { name: name.text, reason: symbol.reason });
    return { path: module.path, symbol };
  });
}

function argumentTerm(call: Call, index: number, type: ImportedType): Term {
  if (type === "number") return double(call.expect(index, expectNumber));
  if (type === "boolean") return call.expect(index, expectCondition).holds;
  if (type === "string") return call.expect(index, expectText).term;
  return gather(call.expect(index, expectSequence), (element) => expectNumber(call.context, element, call.args[index]));
}

export function callImported(call: Call, entry: Entry): Value {
  const { context, name, expression } = call;
  const imported = checkImport(context, entry);
  if (!imported) return ERROR;
  const { symbol, path } = imported;
  if (symbol.kind !== "function") return context.fail("producer-as-function", expression.span, { name });
  const { parameters, returns, mayBeMissing } = symbol;
  const usage = parameters
    .map((parameter) => `${parameter.name}${parameter.optional ? "?" : ""}: ${parameter.type}`)
    .join(", ");
  call.checkCount(usage, parameters.findLastIndex(({ optional }) => !optional) + 1, parameters.length);
  const node = context.keep(
    entry,
    (): Node => ({ kind: "import", name, home: { kind: "imports" }, span: entry.declaration.span, path }),
  );
  const args = call.args.map((_, index) => argumentTerm(call, index, parameters[index].type));
  const result = named(invoke("call", node, mayBeMissing ? "other" : returns, args), `${name}_value`);
  const present = and(allPresent(call.values()), mayBeMissing ? apply("isGiven", result) : TRUE);
  const term = mayBeMissing
    ? apply("orElse", result, constant({ number: 0, boolean: false, string: "" }[returns]))
    : result;
  if (returns === "boolean") return condition(term, present);
  return returns === "string" ? { kind: "string", term, present } : { ...real(term, present), precision: "either" };
}
