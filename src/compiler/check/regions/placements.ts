import type { Place } from "../../../runtime/graph/steps.js";
import type { HistogramOutline } from "../../../runtime/outline.js";
import { type Plot, textOf, type Word } from "../../syntax/ast.js";
import type { Context } from "../context.js";
import { findSelector } from "../objects/stages.js";
import { nearest } from "../suggestions.js";
import type { RegionState, Row } from "./region-state.js";
import { findThresholds } from "./thresholds.js";

/** Where a plot is written. */
export interface PlotSite {
  readonly region: RegionState;
  readonly afterSteps: number;
}

export interface Placed {
  readonly place: Place;
  readonly outline: Pick<HistogramOutline, "key" | "region" | "placement" | "row" | "thresholds">;
}

function referToRow(context: Context, { span }: Word, { cut, selector }: Row): void {
  const object = selector?.declaration.name;
  const written = textOf({ span });
  const objectLength = object && object.text.length + (written.startsWith("`") ? 2 : 0);
  const dot = objectLength && cut && written[objectLength] === "." ? span.start + objectLength : undefined;
  if (object)
    context.refer({ ...span, end: dot ?? span.end }, () => ({
      kind: "declaration",
      type: "object",
      definition: object.span,
    }));
  if (cut)
    context.refer({ ...span, start: dot === undefined ? span.start : dot + 1 }, () => ({
      kind: "label",
      type: "cut",
      definition: cut.label?.span,
    }));
}

function findRow(context: Context, region: RegionState, word: Word): Row {
  const { text, span } = word;
  const row = region.rows.find(({ label }) => label === text);
  if (row) {
    referToRow(context, word, row);
    return row;
  }
  if (region.damaged) context.abandon();
  const labels = region.rows.map(({ label }) => label);
  const near = labels.find((label) => label.endsWith(`.${text}`)) ?? nearest(text, labels);
  return context.fail(
    "unknown-cut",
    span,
    { label: text, owner: region.name, near, labels },
    near ? { fix: { span, replacement: near } } : {},
  );
}

function rowsOn(context: Context, region: RegionState, object: Word | undefined): readonly Row[] {
  if (!object) return region.rows;
  const selector = findSelector(context, object, region.scope);
  const rows = region.rows.filter((row) => row.selector === selector);
  if (rows.length > 0) return rows;
  return region.damaged
    ? context.abandon()
    : context.fail("not-required", object.span, { name: object.text, region: region.name });
}

export function placesOf(context: Context, plot: Plot, site: PlotSite | undefined): Placed[] {
  const { placement, name } = plot;
  if (!site) {
    if (placement) context.fail("placement-outside-region", placement.span, undefined);
    return [{ place: { key: name.text, afterSteps: 0 }, outline: { key: name.text, placement: "here" } }];
  }
  const { region } = site;
  const base = `${region.name}/${name.text}`;
  const placed = (key: string, afterSteps: number, row?: Row): Placed => ({
    place: { key, afterSteps },
    outline: {
      key,
      region: region.name,
      placement: placement?.kind ?? "here",
      row: row && { label: row.label, title: row.title },
    },
  });
  if (!placement)
    return [
      placed(
        base,
        site.afterSteps,
        region.rows.findLast(({ steps }) => steps <= site.afterSteps),
      ),
    ];
  if (placement.kind === "each")
    return rowsOn(context, region, placement.object).map((row) => placed(`${base}/${row.label}`, row.steps, row));
  const row = findRow(context, region, placement.row);
  if (placement.kind === "after") return [placed(base, row.steps, row)];
  if (row.steps === 0)
    context.fail("bad-value", placement.row.span, { text: row.label, expected: "the label of a cut" });
  // A weight below the last row applies if the plot is written below it too.
  const { place, outline } = placed(base, Math.max(site.afterSteps, region.rows[region.rows.length - 1].steps), row);
  return [
    {
      place: { ...place, without: row.label },
      outline: { ...outline, thresholds: findThresholds(context, plot.axes[0].value, row) },
    },
  ];
}
