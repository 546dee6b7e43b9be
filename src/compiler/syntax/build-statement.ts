import type { RuleName } from "../../../grammar/statement-parser.js";
import type * as ast from "./ast.js";
import { buildElements, buildExpression, buildPath, buildSource, optionalExpression } from "./build-expression.js";
import { joinSpans, type Node } from "./cst.js";
import type { StatementKeyword } from "./places.js";

type Measure = ast.Fit["measures"][number];
type Constraint = ast.Fit["constraints"][number];

/** What the statements of each place are built into. */
export interface Built {
  top: ast.Declaration;
  object: ast.ObjectStatement;
  region: ast.RegionStatement;
  fit: Measure | Constraint;
  vary: ast.VaryCase;
  settings: ast.Setting;
  save: ast.Save["items"];
}

export interface Parts {
  /** Of the whole statement, with its body. */
  readonly span: ast.Span;
  /** The built statements of the body, which is of the place named. */
  readonly body: <P extends keyof Built>(place: P) => readonly Built[P][];
  readonly damaged: boolean;
}

/** A grammar rule, and how its tree becomes syntax. */
export interface Form {
  readonly rule: RuleName;
  readonly build: (node: Node, parts: Parts) => Built[keyof Built];
}

const expressionOf = (node: Node): ast.Expression => buildExpression(node.node("expression"));
const keywordOf = <K extends StatementKeyword>(node: Node): K => node.word("keyword").text as K;
const titled = (node: Node): { name: ast.Word; title?: ast.Word } => ({
  name: node.word("name"),
  title: node.optionalWord("title"),
});

function dottedWord(node: Node): ast.Word {
  const words = node.node("dottedName").words("Name");
  return {
    text: words.map(({ text }) => text).join("."),
    span: joinSpans(words[0].span, words[words.length - 1].span),
  };
}

function assignment(node: Node): ast.Assignment {
  return { target: buildPath(node.node("dottedName").words("Name")), value: expressionOf(node), span: node.span };
}

function axis(node: Node): ast.Axis {
  return { value: buildExpression(node.node("value")), bins: bins(node), span: node.span };
}

function bins(node: Node): ast.Axis["bins"] {
  const binning = optionalExpression(node, "binning");
  if (!binning) return { kind: "each" };
  if (!node.has("range")) return { kind: "edges", edges: binning };
  const [from, to] = ["low", "high"].map((end) => buildExpression(node.node("range").node(end)));
  return { kind: "regular", count: binning, from, to };
}

function placement(node: Node): ast.Placement {
  const { span } = node;
  if (node.has("Each")) return { kind: "each", object: node.optionalWord("name"), span };
  return { kind: node.word("keyword").text as "after" | "without", row: dottedWord(node), span };
}

function plot(node: Node, { span, body }: Parts): ast.Plot {
  const axes = node.node("axes");
  return {
    kind: "plot",
    form: node.has("keyword") ? keywordOf<"profile" | "efficiency">(node) : "histogram",
    ...titled(node),
    quantity: optionalExpression(node, "expression"),
    axes: axes.nodes("axis").map(axis),
    placement: axes.has("placement") ? placement(axes.node("placement")) : undefined,
    style: body("settings"),
    span,
  };
}

function selector(node: Node, { span, body, damaged }: Parts): ast.Selector {
  const sources = node.nodes("source").map((source) => buildSource(source));
  return {
    kind: keywordOf<"object" | "hypothesis">(node),
    ...titled(node),
    sources,
    body: body("object"),
    damaged,
    span,
  };
}

function region(node: Node, { span, body, damaged }: Parts): ast.Region {
  return { kind: "region", ...titled(node), parent: node.optionalWord("parent"), body: body("region"), damaged, span };
}

function cut(node: Node, { span }: Parts): ast.Cut {
  const [label, title] = [node.optionalWord("name"), node.optionalWord("title")];
  return { kind: "cut", label, title, condition: expressionOf(node), span };
}

function weight(node: Node, { span }: Parts): ast.Weight {
  const on = (node.optionalWord("events")?.text ?? "simulation") as ast.Weight["on"];
  return { kind: "weight", label: node.word("name"), on, value: expressionOf(node), span };
}

function fit(node: Node, { span, body }: Parts): ast.Fit {
  const measures = body("fit").filter((line): line is Measure => "resolutions" in line);
  const constraints = body("fit").filter((line): line is Constraint => "value" in line);
  return { kind: "fit", name: node.word("name"), measures, constraints, span };
}

function measure(node: Node, { span }: Parts): Measure {
  const resolutions = node.node("assignments").nodes("assignment");
  return {
    members: node.words("Name"),
    resolutions: resolutions.map((resolution) => ({
      component: dottedWord(resolution),
      value: expressionOf(resolution),
    })),
    span,
  };
}

function varyCase(node: Node, { span }: Parts): ast.VaryCase {
  const values = optionalExpression(node, "values");
  const family = values && { values, to: optionalExpression(node, "last") };
  return {
    name: node.word("name"),
    family,
    assignments: node.node("assignments").nodes("assignment").map(assignment),
    span,
  };
}

function form(rule: RuleName, build: Form["build"]): Form {
  return { rule, build };
}

const definition = form("definition", (node, { span }) => ({
  kind: keywordOf<"param" | "define">(node),
  name: node.word("name"),
  value: expressionOf(node),
  span,
}));
const file = form("file", (node, { span }) => ({
  kind: keywordOf<"input" | "include">(node),
  path: node.word("path"),
  span,
}));
const objective = form("objective", (node, { span }) => ({
  kind: "objective",
  maximize: keywordOf(node) === "maximize",
  score: expressionOf(node),
  span,
}));

export const KEYWORD_FORMS: Readonly<Record<StatementKeyword, Form>> = {
  analysis: form("analysis", (node, { span }) => ({ kind: "analysis", ...titled(node), span })),
  input: file,
  include: file,
  import: form("import", (node, { span }) => ({
    kind: "import",
    names: node.words("Name"),
    path: node.word("path"),
    span,
  })),
  param: definition,
  define: definition,
  function: form("function", (node, { span }) => ({
    kind: "function",
    name: node.word("name"),
    params: node.words("Name"),
    body: expressionOf(node),
    span,
  })),
  produce: form("produce", (node, { span }) => ({
    kind: "produce",
    name: node.word("name"),
    producer: node.word("producer"),
    args: buildElements(node.node("call")),
    span,
  })),
  default: form("default", (node, { span }) => ({
    kind: "default",
    ...assignment(node.node("assignment")),
    span,
  })),
  order: form("order", (node, { span }) => ({ kind: "order", names: node.words("Name"), span })),
  luminosity: form("luminosity", (node, { span }) => ({ kind: "luminosity", value: expressionOf(node), span })),
  deduplicate: form("flag", (_, { span }) => ({ kind: "deduplicate", span })),
  dataset: form("dataset", (node, { span, body }) => ({
    kind: "dataset",
    ...titled(node),
    settings: body("settings"),
    span,
  })),
  correction: form("correction", (node, { span }) => ({
    kind: "correction",
    name: node.word("name"),
    path: node.word("path"),
    named: node.optionalWord("inFile"),
    span,
  })),
  vary: form("heading", (node, { span, body }) => ({
    kind: "vary",
    name: node.word("name"),
    cases: body("vary"),
    span,
  })),
  object: form("selector", selector),
  hypothesis: form("selector", selector),
  cut: form("cut", cut),
  sort: form("sort", (node, { span }) => ({
    kind: "sort",
    key: expressionOf(node),
    descending: node.word("direction").text === "descending",
    span,
  })),
  minimize: objective,
  maximize: objective,
  fit: form("heading", fit),
  measure: form("measure", measure),
  mass: form("constraint", (node, { span }) => ({ members: node.words("Name"), value: expressionOf(node), span })),
  region: form("region", region),
  require: form("require", (node, { span }) => ({
    kind: "require",
    condition: expressionOf(node),
    through: node.optionalWord("cut"),
    span,
  })),
  weight: form("weight", weight),
  plot: form("plot", plot),
  profile: form("profile", plot),
  efficiency: form("profile", plot),
  save: form("save", (node, { span, body }) => ({
    kind: "save",
    name: node.word("name"),
    format: node.optionalWord("format"),
    items: body("save").flat(),
    span,
  })),
  blind: form("flag", (_, { span }) => ({ kind: "blind", span })),
};

/** For the places whose statements start with the user's names. */
export const PLACE_FORMS: Readonly<Partial<Record<keyof Built, Form>>> = {
  vary: form("varyCase", varyCase),
  settings: form("setting", (node, { span }) => ({
    name: node.word("name"),
    values: node.nodes("expression").map((value) => buildExpression(value)),
    span,
  })),
  save: form("savedItems", (node) =>
    node
      .nodes("savedItem")
      .map((item) => ({ name: item.optionalWord("name"), value: expressionOf(item), span: item.span })),
  ),
};
