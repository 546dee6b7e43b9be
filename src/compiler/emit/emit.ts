import { relative, resolve, sep } from "node:path";
import {
  IndentationText,
  Project,
  type StatementStructures,
  StructureKind,
  VariableDeclarationKind,
  type WriterFunction,
} from "ts-morph";
import type { Plan } from "../plan/plan.js";
import type { Node } from "../terms/nodes.js";
import { type Definition, define, paramType, wrapped } from "./definitions.js";
import { Layout } from "./layout.js";
import { Module } from "./module.js";
import { commentText, data, quote, unionOf } from "./spelling.js";
import { fillTemplate } from "./templates.js";

type Statements = (string | WriterFunction | StatementStructures)[];

export interface EmitOptions {
  /** Where the modules will lie: paths to the analysis's folder and its imports are relative to it. */
  readonly outputFolder: string;
}

function exportedConstant(
  name: string,
  { initializer, type }: Definition,
  comment: readonly string[] = [],
): Statements[number] {
  const lead = comment.map((line) => `${line}\n`);
  // ts-morph would indent an initializer's later lines once more, and a frame has laid them out already.
  if (initializer.includes("\n")) {
    return (writer) =>
      writer
        .blankLineIfLastNot()
        .write(`${lead.join("")}export const ${name}${type ? `: ${type}` : ""} = ${initializer};`)
        .blankLine();
  }
  return {
    kind: StructureKind.VariableStatement,
    isExported: true,
    declarationKind: VariableDeclarationKind.Const,
    leadingTrivia: lead.length === 0 ? undefined : (writer) => writer.write(`\n${lead.join("")}`),
    declarations: [{ name, type, initializer }],
  };
}

function nodeStatements(plan: Plan, nodes: readonly Node[], module: Module): Statements {
  return nodes.map((node, index) => {
    const comment = node.span && node.span !== nodes[index - 1]?.span ? quote(node.span) : [];
    return exportedConstant(module.nodeName(node), define(node, plan.code.get(node), module), comment);
  });
}

function objectType(members: readonly (readonly [name: string, type: string])[]): string {
  if (members.length === 0) return "Record<never, never>";
  return `{\n${members.map(([name, type]) => `    ${data(name)}: ${type};\n`).join("")}  }`;
}

function indexStatements(plan: Plan, module: Module, outputFolder: string): Statements {
  const { outline } = plan;
  const list = (nodes: readonly Node[]): string => wrapped(nodes.map(module.nodeName), "    ");
  const folder = relative(outputFolder, plan.folder)
    .split(sep)
    .filter(Boolean)
    .map((part) => `${encodeURIComponent(part)}/`)
    .join("");
  const datasets = outline.datasets.map(({ name }) => name);
  module.runtimeType("Analysis");
  module.importName(module.specifierOf("outline"), "outline");
  const parts = [...plan.selectors, ...plan.nodes.filter(({ kind }) => kind === "filter"), ...plan.managers];
  const frame = fillTemplate("index", {
    datasets: unionOf([...new Set([...datasets, "input"])]),
    variationNames: unionOf(["nominal", ...outline.variations.map(({ name }) => name)]),
    rows: objectType(outline.regions.map(({ name, rows }) => [name, unionOf(rows.map(({ label }) => label))])),
    histograms: outline.histograms.length === 0 ? ["never"] : outline.histograms.map(({ key }) => data(key)),
    params: objectType(outline.params.map(({ name, value }) => [name, paramType(value)])),
    folder: data(folder || "./"),
    weights: list(plan.weights),
    managers: list(plan.managers),
    variations: list(plan.variations),
  });
  return [{ kind: StructureKind.ExportDeclaration, namedExports: parts.map(module.nodeName) }, `\n${frame}`];
}

/** The generated modules, by their paths within the output folder. */
export function emitModules(plan: Plan, options: EmitOptions): Map<string, string> {
  const outputFolder = resolve(options.outputFolder);
  const layout = new Layout(plan);
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });
  const header = fillTemplate("header", { source: commentText(plan.outline.sources[0].path) });
  const files = new Map<string, string>();
  const write = (path: string, statementsOf: (module: Module) => Statements): void => {
    const module = new Module(path, layout, outputFolder);
    const statements = statementsOf(module);
    const body = statements.length > 0 ? statements : ["export {};"];
    const file = project.createSourceFile(`${path}.ts`, { statements: [header, ...module.imports(), ...body] });
    files.set(
      `${path}.ts`,
      `${file
        .getFullText()
        .replace(/\n{3,}/g, "\n\n")
        .trimEnd()}\n`,
    );
  };
  for (const [path, nodes] of layout.modules) write(path, (module) => nodeStatements(plan, nodes, module));
  write("outline", (module) => [
    exportedConstant("outline", { type: module.runtimeType("Outline"), initializer: data(plan.outline, 2) }),
  ]);
  write("index", (module) => indexStatements(plan, module, outputFolder));
  return files;
}
