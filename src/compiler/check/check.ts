import { basename } from "node:path";
import type { HistogramOutline, Outline, ParamOutline } from "../../runtime/outline.js";
import { blockLength } from "../../runtime/tally.js";
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import type { CheckOptions, Program, Reference } from "../program.js";
import type { Word } from "../syntax/ast.js";
import type { CheckedAnalysis, Node } from "../terms/nodes.js";
import { nodesRead } from "../terms/reading.js";
import { Context, type Lessons, TooComplex } from "./context.js";
import { collectEntries } from "./declarations.js";
import { checkDefaults } from "./defaults.js";
import { checkLeftovers, warnOfUnused } from "./leftovers.js";
import { checkDatasets, checkGeneratorWeight } from "./measurement/datasets.js";
import { Variations } from "./measurement/variations.js";
import { orderSelectors } from "./objects/order.js";
import { checkGivenParams, checkParam } from "./params.js";
import { folderOf, sourcePath } from "./paths.js";
import { checkPlot } from "./regions/plots.js";
import { Regions } from "./regions/regions.js";
import { objectListing } from "./regions/saves.js";
import { checkWeight } from "./regions/weights.js";
import { emptyScope } from "./scope.js";

const MAX_SUMS = 100_000_000;

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly references: readonly Reference[];
  /** Meaningful only where there are no errors. */
  readonly analysis?: CheckedAnalysis;
}

function identity(context: Context): Pick<Outline, "name" | "title" | "hash" | "sources"> {
  const { trees, hash } = context.program;
  const own = context.declared("analysis").filter(({ span }) => span.file === trees[0].file);
  const [declared] = context.distinct("declaration", own, ({ span }): Word => ({ text: "analysis", span }));
  const name = declared?.name.text ?? (basename(trees[0].file.path).replace(/\.sel$/i, "") || "analysis");
  const sources = trees.map(({ file }) => ({ path: sourcePath(context.program, file), text: file.text }));
  return { name, title: declared?.title?.text ?? name, hash, sources };
}

function paramOutlines(context: Context): ParamOutline[] {
  const checked = new Set(context.checked);
  return [...context.entries.values()].flatMap((entry) => {
    const node = checked.has(entry) || !entry.inLibrary ? checkParam(context, entry)?.node : undefined;
    return node ? [{ name: node.name, value: node.value, fixed: context.fixedParams.has(node) }] : [];
  });
}

function checkHistograms(context: Context, histograms: readonly HistogramOutline[], variations: number): void {
  const start = { file: context.program.trees[0].file, start: 0, end: 0 };
  const keys = new Set<string>();
  const repeated = histograms.find(({ key }) => keys.size === keys.add(key).size);
  if (repeated && context.diagnostics.every(({ code }) => code !== "declared-twice")) {
    context.report("declared-twice", start, { what: "histogram", name: repeated.key });
  }
  const sums = histograms.reduce((total, histogram) => total + blockLength(histogram), 0) * (1 + variations);
  if (sums > MAX_SUMS)
    context.report("too-many", start, { what: "bins over all plots and variations", limit: MAX_SUMS / 2 });
}

/** Keeps of each variation what the results depend on, and warns where that is nothing. */
function effectiveVariations(context: Context, variations: readonly Node[], roots: readonly Node[]): Node[] {
  const used = nodesRead(...roots);
  const isWhole = !hasErrors([...context.program.diagnostics, ...context.diagnostics]);
  return variations.map((variation) => {
    if (variation.kind !== "variation") return variation;
    const replaces = variation.replaces.filter(([original]) => used.has(original));
    if (isWhole && replaces.length === 0 && variation.replaces.length > 0 && variation.span) {
      context.report("variation-without-effect", variation.span, undefined);
    }
    return { ...variation, replaces };
  });
}

function checkAll(context: Context): CheckedAnalysis {
  collectEntries(context);
  checkDefaults(context);
  const variations = new Variations(context);
  checkGivenParams(context);
  const weightSyntax = context.distinct("weight", context.declared("weight"), ({ label }) => label);
  const weights = weightSyntax.flatMap((weight) => checkWeight(context, weight, emptyScope({ kind: "weights" })) ?? []);
  const home = { kind: "plots" } as const;
  const plots = context
    .distinct("plot", context.declared("plot"), ({ name }) => name)
    .flatMap((plot) => context.attempt(plot.span, () => checkPlot(context, plot, emptyScope(home))) ?? []);
  const regions = new Regions(
    context,
    weightSyntax.map(({ label }) => label),
  );
  const measurement = checkDatasets(context);
  const entries = [...context.entries.values(), ...regions.defines];
  variations.check([...weights, ...regions.weights], regions.defines);
  checkLeftovers(context, entries);
  warnOfUnused(context, entries);
  const ordered = orderSelectors(context);
  variations.checkFixedParams();

  const listing = context.options.listObjects ? [objectListing(ordered.map(({ selector }) => selector))] : [];
  const topLevel: Node = {
    kind: "manager",
    name: "topLevel",
    home,
    plots: plots.map(({ node }) => node),
    saves: listing,
  };
  const managers = [...(plots.length + listing.length > 0 ? [topLevel] : []), ...regions.managers];
  const weightNodes = weights.map(({ node }) => node);
  const histograms = [...plots.flatMap((plot) => plot.histograms), ...regions.histograms];
  checkHistograms(context, histograms, variations.nodes.length);
  const outline: Outline = {
    ...identity(context),
    params: paramOutlines(context),
    objects: ordered.map((selector) => selector.outline),
    regions: regions.outlines,
    histograms,
    variations: variations.outlines,
    skims: regions.skims,
    ...measurement,
    generatorWeight: checkGeneratorWeight(context, measurement.datasets, weights, regions.weights),
    dataOnly: context.options.dataOnly === true,
  };
  return {
    outline,
    folder: folderOf(context.program),
    selectors: ordered.map(({ selector }) => selector.node),
    weights: weightNodes,
    managers,
    variations: effectiveVariations(context, variations.nodes, [...weightNodes, ...managers]),
  };
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

function checkWith(program: Program, options: CheckOptions, lessons: Lessons): CheckResult {
  const context = new Context(program, options, { ...lessons, optionalTargets: new Set(lessons.optionalTargets) });
  let analysis: CheckedAnalysis | undefined;
  try {
    analysis = checkAll(context);
  } catch (error) {
    if (!(error instanceof TooComplex) && !isStackOverflow(error)) throw error;
    context.report("too-complex", error instanceof TooComplex ? error.span : context.span, undefined);
  }
  const { diagnostics, references } = context;
  if (context.lessons.optionalTargets.size > lessons.optionalTargets.size)
    return checkWith(program, options, context.lessons);
  const missesInput = diagnostics.some(({ code }) => code === "unknown-name" || code === "unknown-field");
  if (missesInput && options.dataOnly && !lessons.lacksSimulation)
    return checkWith(program, options, { ...lessons, lacksSimulation: true });
  return { diagnostics, references, analysis };
}

export function checkProgram(program: Program, options: CheckOptions): CheckResult {
  return checkWith(program, options, { optionalTargets: new Set(), lacksSimulation: false });
}
