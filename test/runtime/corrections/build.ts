import { inputsOf, parseCorrectionSet, stringifyCorrection } from "../../../src/runtime/corrections/correction-set.js";
import { compileCorrection } from "../../../src/runtime/corrections/lookup.js";

/** `inputs` is like `"pt:real syst:string"`. */
export const inputList = (inputs: string) =>
  inputs.split(" ").map((input) => ({ name: input.split(":")[0], type: input.split(":")[1] ?? "real" }));

export const correction = (name, inputs, data, more = {}) => ({
  name,
  version: 1,
  inputs: inputList(inputs),
  output: { name: "out", type: "real" },
  data,
  ...more,
});
export const setText = (corrections, compounds?) =>
  JSON.stringify({ schema_version: 2, corrections, compound_corrections: compounds });
export const extracted = (inputs, data, more = {}) =>
  parseCorrectionSet(setText([correction("sf", inputs, data, more)]), "sf.json").extract("sf");

export const binning = (input, edges, content, flow: unknown = "error") => ({
  nodetype: "binning",
  input,
  edges,
  content,
  flow,
});
export const formula = (expression, variables, parameters?) => ({
  nodetype: "formula",
  parser: "TFormula",
  expression,
  variables,
  parameters,
});
export const transform = (input, rule, content) => ({ nodetype: "transform", input, rule, content });
export const hashprng = (inputs, distribution) => ({ nodetype: "hashprng", inputs, distribution });
export const category = (input, entries, fallback: unknown = null) => ({
  nodetype: "category",
  input,
  content: entries.map(([key, value]) => ({ key, value })),
  default: fallback,
});

/** The correction as a plain function, by the way that generated code takes. */
export function callable(data) {
  const lookup = compileCorrection(stringifyCorrection(data));
  return (...values) => {
    inputsOf(data).forEach(({ type }, k) => {
      (type === "string" ? lookup.strings : lookup.numbers)[k] = values[k];
    });
    return lookup.evaluate();
  };
}
