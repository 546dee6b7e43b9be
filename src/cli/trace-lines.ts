import type { EventTrace, ObjectTrace, RegionTrace } from "../project/trace-event.js";
import { alignedLines, oneLine } from "../results/text-table.js";
import { formatCount } from "./quantities.js";

/** An event's objects and its fate in each region, as `selgen pick` prints them. */
export function traceLines({ objects, regions, fault }: EventTrace): string[] {
  const faults =
    fault === undefined ? [] : [`${regions.length > 0 ? "objects not listed" : "error"}: ${oneLine(fault)}`];
  return [...[...faults, ...objects.flatMap(objectLines), ...regions.map(regionLine)].map((line) => `  ${line}`), ""];
}

function objectLines({ object: { kind, name }, fields }: ObjectTrace): string[] {
  const count = fields[0].values.length;
  const heading = oneLine(`${kind} ${name}:`);
  if (count === 0) return [`${heading} none`];
  const columns = fields.map(({ name, values }) => ({
    heading: name,
    align: "right" as const,
    cells: values.map(formatValue),
  }));
  return [
    kind === "object" ? `${heading} ${formatCount(count, "item")}` : heading,
    ...alignedLines(columns).map((line) => `  ${line}`),
  ];
}

function regionLine({ region, blinded, failedRow, weight }: RegionTrace): string {
  const heading = `region ${region.name}:`;
  if (blinded) return oneLine(`${heading} blinded`);
  if (!failedRow) return oneLine(`${heading} passes${weight === 1 ? "" : ` with weight ${formatValue(weight)}`}`);
  const { label, title } = failedRow;
  return oneLine(`${heading} fails at ${label}${title === label ? "" : ` (${title})`}`);
}

function formatValue(value: number | boolean | string | undefined): string {
  if (typeof value !== "number" || Number.isInteger(value)) return String(value ?? "missing");
  return String(Number(value.toPrecision(6)));
}
