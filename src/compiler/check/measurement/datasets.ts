import { color as parseColor } from "d3-color";
import type { DatasetOutline, Outline } from "../../../runtime/outline.js";
import { type DeclarationOf, textOf } from "../../syntax/ast.js";
import { DATASET_SETTINGS } from "../../syntax/places.js";
import { nodesRead } from "../../terms/reading.js";
import type { Context } from "../context.js";
import { knownNumber } from "../expressions/constants.js";
import { evaluate } from "../expressions/expressions.js";
import { plainText } from "../labels.js";
import { dottedPath, unwrapped } from "../mentions.js";
import { writtenPath } from "../paths.js";
import type { CheckedWeight } from "../regions/weights.js";
import { emptyScope } from "../scope.js";
import { Settings } from "../settings.js";

const SCOPE = emptyScope({ kind: "params" });

function positive(context: Context, settings: Settings, name: string): number | undefined {
  const value = settings.number(name);
  const line = settings.line(name);
  if (line && value !== undefined && value <= 0)
    context.report("bad-value", line.span, { text: textOf(line), expected: "a number above 0" });
  return value;
}

function checkDataset(context: Context, declaration: DeclarationOf<"dataset">, hasLuminosity: boolean): DatasetOutline {
  const { name, title } = declaration;
  const settings = new Settings(context, declaration.settings, DATASET_SETTINGS, SCOPE, ["files"]);
  const complain = (setting: string, reason: string): void => {
    const line = settings.line(setting);
    if (line) context.report("bad-dataset", line.span, { reason });
  };
  const isData = settings.flag("data") === true;
  if (isData)
    for (const setting of ["xsec", "sumw", "signal"])
      complain(setting, `Data has no \`${setting}\`: it is never scaled`);
  else complain("lumimask", "A lumi mask is for data; add `data` to this dataset, or remove the mask");
  if (!isData && !settings.line("xsec"))
    complain("sumw", "`sumw` only enters the scale xsec × luminosity / sumw; add `xsec`");
  if (!isData && !hasLuminosity)
    complain("xsec", "A cross section needs the luminosity to scale to; add `luminosity N`, in 1/pb");
  if (!settings.line("files"))
    context.report("bad-dataset", name.span, { reason: `${name.text} has no files; add \`files "PATH"\`` });
  const path = (written: string): string => writtenPath(context.program, declaration, written);
  const lumimask = settings.text("lumimask");
  const group = settings.read("group", 'NAME ["title"]', [1, 2], ([word, caption]) => {
    const groupName = word.kind === "name" ? word.name : settings.textOf(word);
    return { name: groupName, title: caption ? settings.textOf(caption) : groupName };
  });
  const writtenColor = settings.text("color");
  const color = writtenColor === undefined ? undefined : parseColor(writtenColor)?.formatHex();
  if (writtenColor !== undefined && !color) complain("color", 'A colour is written as in CSS: "#5790fc" or "orange"');
  return {
    name: name.text,
    title: title?.text ?? name.text,
    kind: isData ? "data" : settings.line("signal") ? "signal" : "background",
    files: settings.texts("files").map(path),
    tree: settings.text("tree"),
    lumimask: lumimask === undefined ? undefined : path(lumimask),
    xsec: positive(context, settings, "xsec"),
    sumw: positive(context, settings, "sumw"),
    group,
    color,
    magnify: settings.read("signal", "[FACTOR]", [0, 1], ([factor]) => factor && settings.numberOf(factor)),
  };
}

/** A group's title need be written only once. */
function withGroupTitles(datasets: readonly DatasetOutline[]): DatasetOutline[] {
  return datasets.map((dataset) => {
    const titled = datasets.find(
      ({ group }) => group && group.name === dataset.group?.name && group.title !== group.name,
    );
    return titled ? { ...dataset, group: titled.group } : dataset;
  });
}

export function checkDatasets(context: Context): Pick<Outline, "datasets" | "luminosity" | "deduplicate"> {
  const [declared] = context.distinct("declaration", context.declared("luminosity"), ({ span }) => ({
    text: "luminosity",
    span,
  }));
  const luminosity =
    declared &&
    context.attempt(declared.span, () => {
      const value = knownNumber(context, evaluate(context, declared.value, SCOPE), declared.value);
      return value > 0
        ? value
        : context.fail("bad-value", declared.value.span, {
            text: textOf(declared.value),
            expected: "a luminosity above 0, in 1/pb",
          });
    });
  const hasLuminosity = declared !== undefined || context.declared("broken").length > 0;
  const datasets = context
    .distinct("dataset", context.declared("dataset"), ({ name }) => name)
    .map((dataset) => checkDataset(context, dataset, hasLuminosity));
  return { datasets: withGroupTitles(datasets), luminosity, deduplicate: context.declared("deduplicate").length > 0 };
}

/** Makes sure that the weight whose sum normalises the datasets is the one that the events carry. */
export function checkGeneratorWeight(
  context: Context,
  datasets: readonly DatasetOutline[],
  topLevel: readonly CheckedWeight[],
  regional: readonly CheckedWeight[],
): Outline["generatorWeight"] {
  const generator = topLevel.find(({ node }) => node.name === "generator" && node.on !== "data");
  if (datasets.some(({ xsec, sumw }) => xsec !== undefined && sumw === undefined)) {
    for (const weight of [...topLevel, ...regional].filter((other) => other !== generator)) {
      const { label } = weight.syntax;
      const readsGenWeight = [...nodesRead(weight.node)].some(
        (node) => node.kind === "column" && node.branch === "genWeight",
      );
      const fix = generator || regional.includes(weight) ? undefined : { span: label.span, replacement: "generator" };
      if (readsGenWeight || label.text === "generator")
        context.report("generator-label", label.span, { label: label.text }, { fix });
    }
  }
  if (!generator) return { kind: "absent", text: "" };
  const { value } = generator;
  const term = value.kind === "number" ? value.term : undefined;
  const isBranch =
    term?.op === "read" &&
    term.node.kind === "column" &&
    term.node.branch === "genWeight" &&
    term.node.fallback === undefined;
  const isWritten =
    dottedPath(unwrapped(generator.syntax.value))?.join(".") === "genWeight" && !context.entries.has("genWeight");
  return { kind: isBranch || isWritten ? "genWeight" : "custom", text: plainText(generator.syntax.value) };
}
