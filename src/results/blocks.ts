import type { AxisOutline, HistogramOutline } from "../runtime/outline.js";
import { axisExtent, blockLength, type Category, cellWidth, HEADER } from "../runtime/tally.js";
import { axisSize, binCount } from "./bins.js";
import type { Axis } from "./format.js";
import { type Moments, scaleOfSum } from "./moments.js";

/** A tally's block of one histogram: the cells of one combination of categories. */
export interface Block {
  readonly categories: readonly Category[];
  readonly numbers: Float64Array;
}

/** The axes of a histogram, with every category that occurs in `blocks`, sorted. */
export function axesOf(histogram: HistogramOutline, blocks: readonly Block[]): Axis[] {
  let position = 0;
  const nextCategories = (): Category[] => {
    const n = position++;
    const seen = new Set(blocks.flatMap((block) => block.categories.slice(n, n + 1)));
    return [...seen].sort((a, b) => (a < b ? -1 : 1));
  };
  return histogram.axes.map((axis) => axisOf(axis, nextCategories));
}

function axisOf(axis: AxisOutline, categories: () => Category[]): Axis {
  const flow = { underflow: true, overflow: true, circular: false } as const;
  switch (axis.type) {
    case "regular":
      return { type: axis.type, lower: axis.lower, upper: axis.upper, bins: axis.bins, ...flow };
    case "variable":
      return { type: axis.type, edges: [...axis.edges], ...flow };
    case "category_int":
      return { type: axis.type, categories: categories().map(Number), flow: false };
    case "category_str":
      return { type: axis.type, categories: categories().map(String), flow: false };
    case "boolean":
      return { type: axis.type };
  }
}

export function momentsFromBlocks(
  histogram: HistogramOutline,
  axes: Axis[],
  blocks: readonly Block[],
  scale: number,
): Moments {
  const width = cellWidth(histogram);
  const sums = Array.from({ length: width }, () => new Array<number>(binCount(axes)).fill(0));
  const binsOf = binLocator(histogram, axes);
  for (const { categories, numbers } of blocks) {
    binsOf(categories).forEach((bin, cell) => {
      for (let n = 0; n < width; n++) sums[n][bin] += numbers[HEADER.width + cell * width + n] * scaleOfSum(n, scale);
    });
  }
  const total = (field: number): number => blocks.reduce((sum, block) => sum + block.numbers[field], 0);
  const skipped = total(HEADER.skipped);
  const counts = { nan: total(HEADER.nan), entries: total(HEADER.entries), ...(skipped > 0 && { skipped }) };
  return { metadata: { title: histogram.title, ...counts }, axes, sums };
}

/** The inverse of `momentsFromBlocks`. */
export function blocksFromMoments(histogram: HistogramOutline, moments: Moments, scale: number): Block[] {
  const { axes, sums, metadata } = moments;
  const binsOf = binLocator(histogram, axes);
  const blocks = categoryCombinations(axes).map((categories): Block => {
    const numbers = new Float64Array(blockLength(histogram));
    binsOf(categories).forEach((bin, cell) => {
      for (let n = 0; n < sums.length; n++) {
        numbers[HEADER.width + cell * sums.length + n] = unscale(sums[n][bin], scaleOfSum(n, scale));
      }
    });
    return { categories, numbers };
  });
  if (blocks.length === 0) blocks.push({ categories: [], numbers: new Float64Array(blockLength(histogram)) });
  blocks[0].numbers[HEADER.entries] = metadata.entries;
  blocks[0].numbers[HEADER.nan] = metadata.nan;
  blocks[0].numbers[HEADER.skipped] = metadata.skipped ?? 0;
  return blocks;
}

export function unscale(value: number, scale: number): number {
  return scale === 0 ? 0 : value / scale;
}

function categoryCombinations(axes: readonly Axis[]): Category[][] {
  return axes.reduce<Category[][]>(
    (combinations, axis) =>
      "categories" in axis
        ? combinations.flatMap((start) => axis.categories.map((category) => [...start, category]))
        : combinations,
    [[]],
  );
}

/** Gives the flat bin of each cell of a block. A block without its categories holds counts alone, and has no bins. */
function binLocator(histogram: HistogramOutline, axes: readonly Axis[]): (categories: readonly Category[]) => number[] {
  const positions = axes.map((axis) =>
    "categories" in axis ? new Map<Category, number>(axis.categories.map((category, i) => [category, i])) : undefined,
  );
  return (categories) => {
    let next = 0;
    let bins = [0];
    for (const [n, axis] of axes.entries()) {
      const first = positions[n] === undefined ? 0 : positions[n].get(categories[next++]);
      if (first === undefined) return [];
      const length = axisExtent(histogram.axes[n]);
      bins = bins.flatMap((outer) => Array.from({ length }, (_, i) => outer * axisSize(axis) + first + i));
    }
    return bins;
  };
}
