import fc from "fast-check";
import { expect, test } from "vitest";
import { drawFigure } from "../../src/report/draw/draw-figure.js";
import type { Chart, Figure, Series } from "../../src/report/draw/figure.js";
import { ticksOf } from "../../src/report/draw/scale.js";
import type { Scene } from "../../src/report/draw/scene.js";
import { stackLayers } from "../../src/report/draw/series.js";
import { toSvg } from "../../src/report/draw/svg.js";

const annotations = { heading: "Toy events", luminosity: "", captions: [], notes: [] };
const fill = (values: number[], label = "fill"): Series => ({ kind: "fill", label, color: "#123456", values });

function chart(series: Series[], more: Partial<Chart> = {}): Chart {
  const y = { label: "y", log: false, measures: "count" } as const;
  return { kind: "chart", ...annotations, x: { label: "x", edges: [0, 1, 2, 3] }, y, series, ...more };
}

const textsOf = ({ shapes }: Scene) => shapes.filter((shape) => shape.kind === "text");
const wordsOf = (scene: Scene) => textsOf(scene).map(({ line }) => line.runs.map(({ text }) => text).join(""));

function expectTextInside(scene: Scene) {
  for (const { x, y, angle, line } of textsOf(scene)) {
    const radians = (angle * Math.PI) / 180;
    for (const along of [0, line.width]) {
      const [px, py] = [x + along * Math.cos(radians), y + along * Math.sin(radians)];
      expect(
        px >= 0 && px <= scene.width && py >= 0 && py <= scene.height,
        `${line.runs[0]?.text} at ${px}, ${py}`,
      ).toBe(true);
    }
  }
}

test("negative bins hang below zero", () => {
  expect([...stackLayers([fill([2, -1]), fill([-3, -2]), fill([4, 5])]).values()]).toEqual([
    { from: [0, 0], to: [2, -1] },
    { from: [0, -1], to: [-3, -3] },
    { from: [2, 0], to: [6, 5] },
  ]);
});

test("an empty histogram says so, and a logarithmic axis owns up to negative bins", () => {
  const y = { label: "y", log: true, measures: "count" } as const;
  expect(wordsOf(drawFigure(chart([fill([0, 0, 0])], { y })))).toContain("No entries in range");
  expect(wordsOf(drawFigure(chart([fill([5, -1, 0])], { y })))).toContain("Negative bins are off this scale.");
});

test.each([1, 6, 14])("the stack stays under a legend of %i entries", (count) => {
  const scene = drawFigure(chart(Array.from({ length: count }, (_, index) => fill([1, 1, 1], `process ${index}`))));
  const legend = textsOf(scene).filter(({ line }) => line.runs[0]?.text.startsWith("process"));
  const levels = scene.shapes
    .slice(0, count)
    .flatMap((shape) => (shape.kind === "path" ? [...shape.outline.matchAll(/V([\d.]+)/g)] : []));
  expect(legend).toHaveLength(count);
  expect(Math.min(...levels.map((match) => Number(match[1])))).toBeGreaterThan(Math.max(...legend.map(({ y }) => y)));
});

test("long labels stay on the page", () => {
  const long = "a label that goes on and on ".repeat(12);
  const x = { label: long, categories: [long, "b", long] };
  const y = { label: long, log: false, measures: "count" } as const;
  const texts = { heading: long, luminosity: "138 fb^{-1}", captions: [long, long], notes: [long] };
  expectTextInside(drawFigure(chart([fill([1, 2, 3], long)], { ...texts, x, y })));
  expectTextInside(
    drawFigure({
      kind: "map",
      ...texts,
      x,
      y: x,
      z: y,
      panels: [{ label: long, values: [1, 2, 3, 4, 5, 6, 7, 8, 9] }],
    }),
  );
});

test.each([
  [{ min: 0, max: 0.3, log: false }, ["0.0", "0.1", "0.2", "0.3"]],
  [{ min: -1, max: 2, log: false }, ["−1", "0", "1", "2"]],
  [{ min: 0, max: 3e7, log: false }, ["0", "10^{7}", "2×10^{7}", "3×10^{7}"]],
  [{ min: 0.5, max: 2000, log: true }, ["1", "10", "10^{2}", "10^{3}"]],
  [{ min: 20, max: 300, log: true }, ["20", "50", "100", "200"]],
])("the ticks of %o", (range, labels) => {
  expect(ticksOf(range, 3).major.map(({ label }) => label)).toEqual(labels);
});

test("any contents and limits give finite coordinates", () => {
  const number = fc.constantFrom(0, 1, -1, 0.37, 1e-30, -1e25, 1e30, 250);
  const values = fc.array(number, { minLength: 3, maxLength: 3 });
  const limit = fc.option(number, { nil: undefined });
  const axis = fc.record({
    label: fc.constant("y"),
    log: fc.boolean(),
    min: limit,
    max: limit,
    measures: fc.constantFrom("count", "mean", "fraction"),
  });
  const edges = fc.constantFrom([0, 1, 2, 3], [-5, -4, -3, -2], [1e-9, 1, 1e5, 1e12], [315000, 315001, 315002, 315003]);
  const property = fc.property(values, values, axis, edges, fc.boolean(), (first, second, y, edges, log) => {
    const x = { label: "x", edges, log };
    const points: Series = {
      kind: "points",
      label: "p",
      color: "#000",
      inRatio: true,
      values: second,
      low: second,
      high: second,
    };
    const figures: Figure[] = [
      chart([fill(first), points], { x, y, ratio: { label: "r", reference: first } }),
      {
        kind: "map",
        ...annotations,
        x,
        y: { label: "y", categories: ["only"] },
        z: y,
        panels: [{ label: "", values: first }],
      },
    ];
    for (const figure of figures) expect(toSvg(drawFigure(figure))).not.toMatch(/NaN|Infinity|undefined/);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
