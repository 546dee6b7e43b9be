import { dirname, resolve } from "node:path";
import { checkProgram } from "./check/check.js";
import { type Diagnostic, hasErrors } from "./diagnostics/diagnostic.js";
import { type Plan, planAnalysis } from "./plan/plan.js";
import type { CheckOptions, Program, Reference } from "./program.js";
import type { Span } from "./syntax/ast.js";

export interface DataSources {
  readonly input?: { readonly path: string; readonly span: Span };
  readonly datasets: readonly {
    readonly name: string;
    readonly isData: boolean;
    /** Relative to the analysis. */
    readonly files: readonly string[];
    readonly tree?: string;
  }[];
}

/** Where a schema can come from. This precedes the check, so it knows only what is written out or is a param. */
export function dataSourcesOf(program: Program, params?: CheckOptions["params"]): DataSources {
  const declarations = program.trees.flatMap((tree) => tree.declarations);
  const [input] = declarations.flatMap((declaration) => (declaration.kind === "input" ? [declaration] : []));
  const settings = declarations.filter(({ kind }) => kind === "dataset" || kind === "param");
  const trees = [{ ...program.trees[0], declarations: settings }];
  const { analysis } = checkProgram(
    { ...program, trees },
    { schema: { branches: [], refused: [] }, schemaOrigin: "sample", params },
  );
  const isUrl = input?.path.text.includes("://");
  return {
    input: input && {
      path: isUrl ? input.path.text : resolve(dirname(input.span.file.path), input.path.text),
      span: input.path.span,
    },
    datasets: (analysis?.outline.datasets ?? []).map(({ name, kind, files, tree }) => ({
      name,
      isData: kind === "data",
      files,
      tree,
    })),
  };
}

export interface Analysed {
  readonly diagnostics: readonly Diagnostic[];
  readonly references: readonly Reference[];
  /** Absent where there are errors. */
  readonly plan?: Plan;
}

export function analyse(program: Program, options: CheckOptions): Analysed {
  const checked = checkProgram(program, options);
  const files = program.trees.map(({ file }) => file);
  const diagnostics = [...program.diagnostics, ...checked.diagnostics].sort(
    (a, b) => files.indexOf(a.span.file) - files.indexOf(b.span.file) || a.span.start - b.span.start,
  );
  const plan = checked.analysis && !hasErrors(diagnostics) ? planAnalysis(checked.analysis) : undefined;
  return { diagnostics, references: checked.references, plan };
}
