import type { ParamValue } from "../../runtime/outline.js";
import type { PlannedCode } from "../plan/plan.js";
import type { Bound, Node, NodeOf } from "../terms/nodes.js";
import { needsWholeColumn } from "../terms/nodes.js";
import { functionBody } from "./function-body.js";
import type { Module } from "./module.js";
import { sieveShapeOf } from "./sieve-shape.js";
import { arrayOf, data, literal, objectOf } from "./spelling.js";
import { fillTemplate } from "./templates.js";

const LONGEST_LINE = 100;

export interface Definition {
  readonly initializer: string;
  readonly type?: string;
}

type Properties = Readonly<Record<string, string | false | undefined>>;

export function paramType(value: ParamValue): string {
  return typeof value === "object" ? "readonly number[]" : typeof value;
}

/** On one line if it fits, else an element a line. */
export function wrapped(elements: readonly string[], indent: string, brackets = "[]"): string {
  const line = brackets === "[]" ? arrayOf(elements) : elements.length === 0 ? "{}" : `{ ${elements.join(", ")} }`;
  return line.length <= LONGEST_LINE
    ? line
    : `${brackets[0]}\n${elements.map((element) => `${indent}  ${element},\n`).join("")}${indent}${brackets[1]}`;
}

function record(properties: Properties): string {
  const set = Object.entries(properties).filter(([, value]) => value);
  return `{\n${set.map(([key, value]) => `  ${key}: ${value},\n`).join("")}}`;
}

function codedProperties(node: Node, code: PlannedCode, module: Module): [factory: string, properties: Properties] {
  const optional = (value: unknown): string | undefined => (value === undefined ? undefined : data(value));
  switch (node.kind) {
    case "memo":
      return ["memo", { per: node.per && module.nodeName(node.per), width: data(node.width) }];
    case "selector": {
      const cuts = wrapped(
        node.cuts.map((cut) => data(cut)),
        "  ",
      );
      const sifted = sieveShapeOf(node, code.body)?.collection;
      return sifted
        ? ["sieve", { of: module.nodeName(sifted), cuts, keeps: data(node.keeps) }]
        : ["selector", { cuts, width: data(node.width), keeps: data(node.keeps) }];
    }
    case "producer":
      return ["produced", { producer: module.external(node.path, node.exported) }];
    case "cut":
      return ["cutRow", { only: optional(node.only) }];
    case "weight":
      return ["weighting", { on: data(node.on) }];
    case "plot": {
      const places = node.places.map(({ key, afterSteps, without }) =>
        objectOf({ key: data(key), afterSteps: data(afterSteps), without: optional(without) }),
      );
      return ["plotting", { places: wrapped(places, "  ") }];
    }
    case "save": {
      const branches = node.branches.map(({ name, type, list, counter }) =>
        objectOf({ name: data(name), type: data(type), list: data(list), counter: optional(counter) }),
      );
      return ["saving", { afterSteps: data(node.afterSteps), branches: wrapped(branches, "  ") }];
    }
    default:
      return ["formula", {}];
  }
}

function codedDefinition(node: Node, code: PlannedCode, module: Module): string {
  const [factory, own] = codedProperties(node, code, module);
  const used = code.needs.filter((need) => need !== sieveShapeOf(node, code.body)?.collection);
  const needs = wrapped(used.map(module.nodeName), "  ", "{}");
  const keys = (nodes: readonly Node[]): string | false =>
    nodes.length > 0 &&
    wrapped(
      nodes.map((need) => data(module.nodeName(need))),
      "  ",
    );
  const all = {
    name: data(node.name),
    ...own,
    needs,
    onlyInSimulation: keys(code.onlyInSimulation),
    onlyInData: keys(code.onlyInData),
  };
  return fillTemplate("node", {
    factory: module.runtime(factory),
    properties: Object.fromEntries(Object.entries(all).filter(([, value]) => value)),
    needs: used.length === 0 ? "_" : needs,
    out: node.kind === "formula" ? "" : ", out",
    ...functionBody(node, code, module),
  });
}

function columnDefinition(node: NodeOf<"column">, module: Module): string {
  const { branch, holds, of, optional, fallback } = node;
  const spec = {
    branch: data(branch),
    holds: data(holds),
    of: of && module.nodeName(of),
    optional: optional && "true",
    fallback: fallback !== undefined && literal(fallback),
  };
  return `${module.runtime(needsWholeColumn(node) ? "column" : "numbers")}(${objectOf(spec)})`;
}

function countDefinition({ name, of, cuts, listsCut, atLeast, atMost }: NodeOf<"count">, module: Module): string {
  const bound = (limit: Bound): string =>
    typeof limit === "number"
      ? data(limit)
      : objectOf({ param: module.nodeName(limit.param), rounded: data(limit.rounded), plus: data(limit.plus) });
  const spec = {
    name: data(name),
    of: module.nodeName(of),
    cuts: data(cuts),
    listsCut: data(listsCut),
    atLeast: bound(atLeast),
    atMost: atMost.length > 0 && arrayOf(atMost.map(bound)),
  };
  return `${module.runtime("countRow")}(${objectOf(spec)})`;
}

function plainDefinition(node: Node, module: Module): string {
  const made = (factory: string, ...args: string[]): string => `${module.runtime(factory)}(${args.join(", ")})`;
  const resource = (expression: string): string => made("resource", `() => ${expression}`);
  switch (node.kind) {
    case "collection":
      return made("collection", data(node.name), ...(node.branch === undefined ? [] : [data(node.branch)]));
    case "column":
      return columnDefinition(node, module);
    case "trigger":
      return made("trigger", data(node.syntax), data(node.text));
    case "param":
      return `${module.runtime("param")}<${paramType(node.value)}>(${data(node.name)})`;
    case "table":
      return resource(`new Float64Array(${arrayOf(node.values.map(literal))})`);
    case "correction":
      return resource(made("compileCorrection", data(node.text)));
    case "fitter":
      return resource(`new ${made("KinematicFit", data(node.model))}`);
    case "import":
      return resource(made("guardCalls", data(node.name), module.external(node.path, node.name)));
    case "stage":
      return made(
        "stage",
        module.nodeName(node.of),
        objectOf({ cuts: node.cuts && data(node.cuts), ranked: node.ranked && "true" }),
      );
    case "cutBits":
      return made("cutBits", module.nodeName(node.of));
    case "count":
      return countDefinition(node, module);
    default:
      throw new Error(`no definition for a ${node.kind}`);
  }
}

export function define(node: Node, code: PlannedCode | undefined, module: Module): Definition {
  const name = (other: Node | undefined): string | undefined => other && module.nodeName(other);
  const names = (nodes: readonly Node[]): string => wrapped(nodes.map(module.nodeName), "  ");
  if (code) return { initializer: codedDefinition(node, code, module) };
  switch (node.kind) {
    case "filter":
      return {
        type: module.runtimeType("Filter"),
        initializer: record({ name: data(node.name), parent: name(node.parent), steps: names(node.steps) }),
      };
    case "manager":
      return {
        type: module.runtimeType("HistogramManager"),
        initializer: record({ filter: name(node.filter), plots: names(node.plots), saves: names(node.saves) }),
      };
    case "variation": {
      const replaces = wrapped(
        node.replaces.map((pair) => arrayOf(pair.map(module.nodeName))),
        "  ",
      );
      const familyMember = node.familyMember !== undefined && data(node.familyMember);
      return {
        type: module.runtimeType("Variation"),
        initializer: record({ name: data(node.name), familyMember, replaces }),
      };
    }
    default:
      return { initializer: plainDefinition(node, module) };
  }
}
