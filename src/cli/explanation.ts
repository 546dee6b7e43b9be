import { type Plan, touchedBy } from "../compiler/plan/plan.js";
import type { Node } from "../compiler/terms/nodes.js";
import { alignedLines, oneLine } from "../results/text-table.js";
import type { AxisOutline, HistogramOutline, Outline, RowOutline } from "../runtime/outline.js";

function table(rows: readonly (readonly string[])[], indent = "  "): string[] {
  const columns = (rows[0] ?? []).map((_, column) => ({
    heading: "",
    align: "left" as const,
    cells: rows.map((row) => row[column]),
  }));
  return rows.length === 0
    ? []
    : alignedLines(columns)
        .slice(1)
        .map((line) => indent + line);
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", oneLine(heading), ...lines];
}

function titled({ name, title }: { name: string; title: string }): string {
  return title === name ? name : `${name} "${title}"`;
}

function cutLines(rows: readonly RowOutline[], indent?: string): string[] {
  return table(
    rows.map(({ label, title }) => [label, title]),
    indent,
  );
}

function objectLines({ objects }: Outline): string[] {
  return objects.flatMap((object, index) => {
    const needs = [...object.collections, ...object.uses].join(", ");
    return [
      `  ${oneLine(`${index + 1}. ${object.kind} ${titled(object)}${needs && `, from ${needs}`}`)}`,
      ...cutLines(object.cuts, "       "),
    ];
  });
}

function axisText(axis: AxisOutline): string {
  if (axis.type === "regular") return `${axis.label}: ${axis.bins} bins from ${axis.lower} to ${axis.upper}`;
  if (axis.type === "variable")
    return `${axis.label}: ${axis.edges.length - 1} bins from ${axis.edges[0]} to ${axis.edges.at(-1)}`;
  return axis.type === "boolean" ? `share with ${axis.label}` : `${axis.label}: a bin for each value`;
}

function histogramRow({ key, kind, axes, quantity, placement, row }: HistogramOutline): string[] {
  const place = row && placement !== "here" ? `${placement === "without" ? "without" : "after"} ${row.label}` : "";
  return [key, [...axes.map(axisText), ...(kind === "profile" ? [`mean of ${quantity}`] : [])].join("; "), place];
}

function nodeName({ kind, name, home }: Node): string {
  return kind === "selector" || !("name" in home) ? name : `${home.name}/${name}`;
}

function variationLines(plan: Plan): string[] {
  return plan.outline.variations.flatMap(({ name, targets }, index) => {
    const touched = touchedBy(plan, plan.variations[index]).map(nodeName);
    return [
      `  ${oneLine(`${name} replaces ${targets.join(", ")}`)}`,
      `      recomputes ${oneLine(touched.join(", ")) || "nothing"}`,
    ];
  });
}

/** What `selgen explain` prints. */
export function explanation(plan: Plan): string {
  const { outline } = plan;
  const weights = plan.nodes.filter(({ kind, home }) => kind === "weight" && home.kind !== "variations");
  return [
    oneLine(`Analysis ${titled(outline)}`),
    ...section("Params", table(outline.params.map(({ name, value }) => [name, JSON.stringify(value)]))),
    ...section(
      "Datasets",
      table(
        outline.datasets.map(({ name, kind, xsec, files }) => [name, kind, xsec ? `${xsec} pb` : "", files.join(", ")]),
      ),
    ),
    ...section("Objects, in order", objectLines(outline)),
    ...section(
      "Weights",
      table(weights.map((weight) => [nodeName(weight), weight.kind === "weight" ? `on ${weight.on}` : ""])),
    ),
    ...outline.regions.flatMap((region) =>
      section(
        `Region ${titled(region)}${region.parent ? `, from ${region.parent}` : ""}${region.blind ? ", blind" : ""}`,
        cutLines(region.rows),
      ),
    ),
    ...section("Plots", table(outline.histograms.map(histogramRow))),
    ...section("Skims", table(outline.skims.map(({ name, region, format }) => [name, `from ${region}`, format]))),
    ...section("Variations", variationLines(plan)),
    ...section(
      "Branches read",
      table([...plan.branches, ...plan.triggers.map((pattern) => `those matching ${pattern}`)].map((name) => [name])),
    ),
  ].join("\n");
}
