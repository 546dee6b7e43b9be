import type { AxisOutline, HistogramOutline, PlotStyle } from "../../../runtime/outline.js";
import { axisExtent } from "../../../runtime/tally.js";
import { type Expression, type Plot, textOf } from "../../syntax/ast.js";
import { STYLE_SETTINGS } from "../../syntax/places.js";
import { each, type Node, put } from "../../terms/nodes.js";
import { apply, type Clause, ENTRY, type Term, when } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { expectCondition, expectNumber, wholeTerm } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { plainText } from "../labels.js";
import type { Scope } from "../scope.js";
import { Settings } from "../settings.js";
import { double } from "../values/scalars.js";
import { allPresent, type Sequence, type Value } from "../values/values.js";
import { checkAxis, MAX_BINS } from "./axes.js";
import { type PlotSite, placesOf } from "./placements.js";

function checkStyle(context: Context, plot: Plot, scope: Scope): PlotStyle {
  const settings = new Settings(context, plot.style, STYLE_SETTINGS, scope);
  return {
    log: settings.flag("log"),
    logx: settings.flag("logx"),
    fold: settings.flag("fold"),
    normalize: settings.flag("normalize"),
    xlabel: settings.text("xlabel"),
    ylabel: settings.text("ylabel"),
    ymin: settings.number("ymin"),
    ymax: settings.number("ymax"),
  };
}

function isSequence(value: Value): value is Sequence {
  return value.kind === "sequence";
}

/** Loops over the lists among the values, side by side, until single values are left. */
function flatten(
  context: Context,
  values: readonly Value[],
  expressions: readonly Expression[],
): { clauses: Clause[]; values: readonly Value[] } {
  const alike = (candidates: readonly Value[]): boolean =>
    new Set(candidates.filter(isSequence).map(({ origin }) => origin)).size <= 1;
  const paired = alike(values) ? values : values.map((value) => (isSequence(value) && value.asField?.()) || value);
  const first = paired.find(isSequence);
  if (!first) return { clauses: when(allPresent(values)), values };
  if (!alike(paired)) {
    const span = { ...expressions[0].span, end: expressions[1].span.end };
    context.fail("two-collections", span.start < span.end ? span : expressions[0].span, {
      texts: expressions.map(textOf),
    });
  }
  const { clauses, key } = first.open("item");
  const inner = flatten(
    context,
    paired.map((value) => (isSequence(value) ? value.element(key) : value)),
    expressions,
  );
  return {
    clauses: [...when(allPresent(paired.filter(isSequence))), ...clauses, ...inner.clauses],
    values: inner.values,
  };
}

function checkShape(context: Context, { form, axes, name }: Plot): void {
  const most = form === "histogram" ? 2 : 1;
  if (axes.length > most)
    context.fail("bad-bins", axes[most].span, {
      reason: `${name.text} can have ${most === 1 ? "one axis" : "at most two axes"}`,
    });
}

export function checkPlot(
  context: Context,
  plot: Plot,
  outer: Scope,
  site?: PlotSite,
): { node: Node; histograms: HistogramOutline[] } {
  const { name, title, form, quantity, placement, span } = plot;
  checkShape(context, plot);
  const isStaged = site && placement && placement.kind !== "without";
  const scope = isStaged
    ? { ...outer, staged: new Set([...site.region.listings.keys()].map(({ node }) => node)) }
    : outer;
  const expressions = [...plot.axes.map(({ value }) => value), ...(quantity ? [quantity] : [])];
  const evaluated = expressions.map((expression) => evaluate(context, expression, scope));
  const style = checkStyle(context, plot, outer);
  const places = context.attempt(span, () => placesOf(context, plot, site));
  const { clauses, values } = flatten(context, evaluated, expressions);
  const checkedAxes = plot.axes.map((axis, index) =>
    context.attempt(axis.span, () => checkAxis(context, axis, values[index], outer)),
  );
  const terms = values.map((value, index): Term => {
    if (value.kind === "string" && plot.axes[index]?.bins.kind === "each") return apply("codeOf", value.term);
    if (form === "efficiency" && index === 1) expectCondition(context, value, expressions[index]);
    const number = expectNumber(context, value, expressions[index]);
    return plot.axes[index]?.bins.kind === "each" ? wholeTerm(context, number, expressions[index]) : double(number);
  });
  const axes = checkedAxes.filter((axis) => axis !== undefined);
  if (!places || axes.length < checkedAxes.length) return context.abandon();
  const cells = axes.reduce((product, axis) => product * Math.max(1, axisExtent(axis) - 2), 1);
  if (cells > MAX_BINS)
    context.fail("bad-bins", name.span, { reason: `${name.text} has ${cells} bins, and the limit is ${MAX_BINS}` });
  const outcome: AxisOutline[] =
    form === "efficiency" && quantity ? [{ type: "boolean", label: plainText(quantity) }] : [];
  const shared = {
    plot: name.text,
    kind: form,
    title: title?.text ?? name.text,
    axes: [...axes, ...outcome],
    quantity: quantity && plainText(quantity),
    perItem: evaluated.some(isSequence),
    style,
  };
  const body = [each(clauses, put(terms.length > 1 ? "fillPair" : "fill", ENTRY, ...terms))];
  return {
    node: { kind: "plot", name: name.text, home: outer.home, span, places: places.map(({ place }) => place), body },
    histograms: places.map(({ outline }) => ({ ...outline, ...shared })),
  };
}
