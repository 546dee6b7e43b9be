import { FormulaError, parseFormula } from "./formula-parser.js";
import type { FormulaProgram } from "./formula-program.js";
import { type JsonValue, listKeys } from "./json.js";
import {
  type Binning,
  binCount,
  type Category,
  type Compound,
  type Content,
  type Correction,
  type CorrectionInput,
  DISTRIBUTIONS,
  type Edges,
  FLOW_MODES,
  type FlowMode,
  type Formula,
  INPUT_OPERATORS,
  INPUT_TYPES,
  type Key,
  OUTPUT_OPERATORS,
} from "./schema.js";

const MAX_NESTING = 200;
const NODE_TYPES = ["binning", "multibinning", "category", "formula", "formularef", "transform", "hashprng"] as const;
const NUMERIC = ["real", "int"] as const;

export function readCorrection(json: JsonValue): Correction {
  const inputs = readInputs(json.field("inputs"));
  const reader = new ContentReader(inputs);
  const generic = json.field("generic_formulas").optionalItems();
  return {
    name: json.field("name").string(),
    inputs,
    generic_formulas: generic.map((formula) => reader.genericFormula(formula)),
    data: reader.content(json.field("data"), 0),
  };
}

export function readCompound(json: JsonValue, find: (name: string) => Correction | undefined): Compound {
  const inputs = readInputs(json.field("inputs"));
  const stack = json
    .field("stack")
    .items()
    .map((item) => {
      const member = find(item.string()) ?? item.fail(`the file has no correction "${item.raw}"`);
      const lacking = member.inputs.find(
        ({ name, type }) => !inputs.some((own) => own.name === name && own.type === type),
      );
      if (lacking)
        item.fail(`"${member.name}" needs the ${lacking.type} input "${lacking.name}", which the compound lacks`);
      return member;
    });
  if (stack.length === 0) json.field("stack").fail("it is empty");
  return {
    name: json.field("name").string(),
    inputs,
    inputs_update: json
      .field("inputs_update")
      .items()
      .map((item) => findInput(item, inputs, ["real"]).name),
    input_op: json.field("input_op").oneOf(INPUT_OPERATORS),
    output_op: json.field("output_op").oneOf(OUTPUT_OPERATORS),
    stack,
  };
}

function readInputs(json: JsonValue): CorrectionInput[] {
  const names = new Set<string>();
  return json.items().map((item) => {
    const name = item.field("name").string();
    if (names.has(name)) item.fail(`a second input is called "${name}"`);
    names.add(name);
    return { name, type: item.field("type").oneOf(INPUT_TYPES) };
  });
}

function findInput(
  json: JsonValue,
  inputs: readonly CorrectionInput[],
  types: readonly CorrectionInput["type"][],
): CorrectionInput {
  const name = json.string();
  const input = inputs.find((candidate) => candidate.name === name);
  if (!input)
    return json.fail(`"${name}" is not an input; the inputs are ${listKeys(inputs.map((each) => each.name))}`);
  if (!types.includes(input.type))
    json.fail(`input "${name}" has type ${input.type}, but ${types.join(" or ")} is needed`);
  return input;
}

function readEdges(json: JsonValue): Edges {
  if (json.isObject) {
    const edges = { n: json.field("n").integer(), low: json.field("low").number(), high: json.field("high").number() };
    if (edges.n < 1) json.field("n").expected("at least one bin");
    if (!(edges.low < edges.high && Number.isFinite(edges.high - edges.low))) {
      json.fail(`uniform bins need finite ends with low < high, not ${edges.low} and ${edges.high}`);
    }
    return edges;
  }
  const edges = json.numbers();
  if (edges.length < 2) json.fail("at least two edges are needed");
  const fall = edges.findIndex((edge, k) => k > 0 && !(edges[k - 1] < edge));
  if (fall >= 0) json.fail(`edges must increase, but ${edges[fall]} follows ${edges[fall - 1]}`);
  return edges;
}

class ContentReader {
  private readonly programs = new Map<string, FormulaProgram>();
  private readonly generic: FormulaProgram[] = [];

  constructor(private readonly inputs: readonly CorrectionInput[]) {}

  genericFormula(json: JsonValue): Formula {
    const formula = this.formula(json);
    this.generic.push(this.program(json.field("expression")));
    return formula;
  }

  content(json: JsonValue, depth: number): Content {
    if (!json.isObject) return json.number();
    if (depth > MAX_NESTING) json.fail(`nodes are nested more than ${MAX_NESTING} deep`);
    if (json.field("nodetype").raw === "lwtnn") json.fail("lwtnn nodes (neural networks) are not supported");
    const nodetype = json.field("nodetype").oneOf(NODE_TYPES);
    switch (nodetype) {
      case "binning":
        return this.binning(json, [json.field("input")], [json.field("edges")], depth + 1);
      case "multibinning":
        return this.binning(json, json.field("inputs").items(), json.field("edges").items(), depth + 1);
      case "category":
        return this.category(json, depth + 1);
      case "formula":
        return { ...this.formula(json), parameters: this.parameters(json, this.program(json.field("expression"))) };
      case "formularef": {
        const index = json.field("index").integer();
        const program = this.generic[index] ?? json.field("index").fail(`generic_formulas has no item ${index}`);
        return { nodetype, index, parameters: this.parameters(json, program) };
      }
      case "transform":
        return {
          nodetype,
          input: this.numericInput(json.field("input")),
          rule: this.content(json.field("rule"), depth + 1),
          content: this.content(json.field("content"), depth + 1),
        };
      case "hashprng": {
        const inputs = json
          .field("inputs")
          .items()
          .map((input) => this.numericInput(input));
        if (inputs.length === 0) json.field("inputs").fail("it is empty");
        return { nodetype, inputs, distribution: json.field("distribution").oneOf(DISTRIBUTIONS) };
      }
    }
  }

  private binning(json: JsonValue, inputs: JsonValue[], axes: JsonValue[], depth: number): Binning {
    if (inputs.length === 0 || inputs.length !== axes.length) {
      json.fail(`there are ${inputs.length} inputs and ${axes.length} sets of edges`);
    }
    const edges = axes.map(readEdges);
    const bins = edges.reduce((product: number, axis) => product * binCount(axis), 1);
    const content = json.field("content").items();
    if (content.length !== bins) json.field("content").fail(`there are ${content.length} items for ${bins} bins`);
    return {
      nodetype: "multibinning",
      inputs: inputs.map((input) => this.numericInput(input)),
      edges,
      content: content.map((item) => this.content(item, depth)),
      flow: this.flow(json.field("flow"), depth),
    };
  }

  private flow(json: JsonValue, depth: number): FlowMode | Content {
    const isContent = json.isObject || json.isNumber;
    return isContent ? this.content(json, depth) : json.oneOf(FLOW_MODES);
  }

  private category(json: JsonValue, depth: number): Category {
    const input = findInput(json.field("input"), this.inputs, ["string", "int"]);
    const keys = new Set<Key>();
    const content = json
      .field("content")
      .items()
      .map((item) => {
        const key = input.type === "string" ? item.field("key").string() : item.field("key").integer();
        if (keys.has(key)) item.fail(`the key ${JSON.stringify(key)} occurs twice`);
        keys.add(key);
        return { key, value: this.content(item.field("value"), depth) };
      });
    const fallback = json.field("default");
    return {
      nodetype: "category",
      input: input.name,
      content,
      default: fallback.isAbsent ? undefined : this.content(fallback, depth),
    };
  }

  private formula(json: JsonValue): Formula {
    const parser = json.field("parser").oneOf(["TFormula"]);
    const variables = json
      .field("variables")
      .items()
      .map((variable) => this.numericInput(variable));
    const { variableCount } = this.program(json.field("expression"));
    if (variables.length < variableCount) {
      json.field("variables").fail(`the formula needs ${variableCount}, but there are ${variables.length}`);
    }
    return { nodetype: "formula", parser, expression: json.field("expression").string(), variables, parameters: [] };
  }

  private parameters(node: JsonValue, { parameterCount }: FormulaProgram): number[] {
    const json = node.field("parameters");
    const parameters = json.isAbsent ? [] : json.numbers();
    if (parameters.length < parameterCount)
      json.fail(`the formula needs ${parameterCount}, but there are ${parameters.length}`);
    return parameters;
  }

  private program(json: JsonValue): FormulaProgram {
    const expression = json.string();
    try {
      const program = this.programs.get(expression) ?? parseFormula(expression);
      this.programs.set(expression, program);
      return program;
    } catch (error) {
      if (error instanceof FormulaError) json.fail(error.message);
      throw error;
    }
  }

  private numericInput(json: JsonValue): string {
    return findInput(json, this.inputs, NUMERIC).name;
  }
}
