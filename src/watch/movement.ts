import { comparedSamples, type Sample, samplesOf } from "../report/figures/samples.js";
import type { CutflowRow, Results } from "../results/format.js";
import { plainText } from "../results/markup/markup.js";
import { sumCutflows } from "../results/processes.js";
import { alignedLines, type Column, oneLine } from "../results/text-table.js";
import type { RegionOutline } from "../runtime/outline.js";

/** How each row's counts moved from one run to the next. A region in which nothing moved takes one line. */
export function formatMovement(before: Results, after: Results): string {
  const samples = samplesOf(after);
  return after.outline.regions
    .map((region) => regionMovement(before, after, region, comparedSamples(samples, region.name)))
    .join("\n");
}

function regionMovement(before: Results, after: Results, region: RegionOutline, samples: readonly Sample[]): string {
  const former = before.outline.regions.find(({ name }) => name === region.name);
  const oldLabels = former?.rows.map(({ label }) => label) ?? [];
  const labels = region.rows.map(({ label }) => label);
  const origins = originsOf(labels, oldLabels);
  const compared = samples.map((sample) => {
    const datasets = sample.datasets.filter((name) => Object.hasOwn(before.datasets, name));
    const old = former && datasets.length > 0 ? sumCutflows(before, datasets, region.name) : [];
    const pairs = sumCutflows(after, sample.datasets, region.name).map(
      (now, row): Pair => ({ now, was: old[origins[row]] }),
    );
    return { heading: samples.length > 1 ? plainText(sample.title) : "Events", pairs };
  });
  const removed = oldLabels.filter((_, row) => !origins.includes(row));
  const isSame = ({ now, was }: Pair): boolean => now.events === was?.events && now.sumw === was.sumw;
  const caption = oneLine(`Region ${region.name}`);
  if (compared.length === 0) return `${caption}: blinded`;
  if (removed.length === 0 && compared.every(({ pairs }) => pairs.every(isSame))) return `${caption}: unchanged`;
  const lines = alignedLines([
    { heading: "Row", align: "left", cells: labels },
    ...compared.flatMap(({ heading, pairs }) => columnsOf(heading, pairs)),
  ]);
  if (removed.length > 0) lines.push(oneLine(`Removed: ${removed.join(", ")}`));
  return [caption, ...lines.map((line) => `  ${line}`)].join("\n");
}

interface Pair {
  readonly now: CutflowRow;
  readonly was?: CutflowRow;
}

/** Each row's former position, or -1. A made-up label changes with its cut's text, so such a row is known by its place. */
function originsOf(labels: readonly string[], oldLabels: readonly string[]): number[] {
  let previous = -1;
  return labels.map((label) => {
    const isRenamed = previous + 1 < oldLabels.length && !labels.includes(oldLabels[previous + 1]);
    const origin = oldLabels.includes(label) ? oldLabels.indexOf(label) : isRenamed ? previous + 1 : -1;
    if (origin >= 0) previous = origin;
    return origin;
  });
}

function columnsOf(heading: string, pairs: readonly Pair[]): Column[] {
  const events = pairs.map(({ now, was }) => {
    if (!was) return `new: ${now.events}`;
    return was.events === now.events ? String(now.events) : `${was.events} → ${now.events}`;
  });
  const isWeighted = pairs.some(({ now }) => now.sumw !== now.events);
  const yields = pairs.map(({ now }) => String(Number(now.sumw.toPrecision(6))));
  return [
    { heading, align: "right", cells: events },
    ...(isWeighted ? [{ heading: "Yield", align: "right" as const, cells: yields }] : []),
    { heading: "Change", align: "right", cells: pairs.map(changeOf) },
  ];
}

function changeOf({ now, was }: Pair): string {
  if (!was || was.sumw === 0 || was.sumw === now.sumw) return "";
  const percent = (100 * (now.sumw - was.sumw)) / Math.abs(was.sumw);
  return `${percent > 0 ? "+" : ""}${Number(percent.toPrecision(3))}%`;
}
