import type { AxisOutline, HistogramOutline } from "../outline.js";
import { axisExtent, cellWidth, HEADER } from "../tally.js";
import type { Fills } from "./fills.js";

/** The cell of a fill that has a NaN. */
const NO_CELL = -1;

function binRegular(
  values: Float64Array,
  count: number,
  bins: number,
  lower: number,
  upper: number,
  out: Int32Array,
): void {
  const span = upper - lower;
  for (let n = 0; n < count; n++) {
    const x = values[n];
    // Masks stand in for jumps, since no processor could predict which values overflow.
    const above = +(x >= upper);
    const insideMask = above - +(x >= lower);
    const below = ((bins * (x - lower)) / span) | 0;
    out[n] = Number.isNaN(x) ? NO_CELL : ((below + +(below < bins)) & insideMask) | ((bins + 1) * above);
  }
}

function binVariable(values: Float64Array, count: number, edges: readonly number[], out: Int32Array): void {
  for (let n = 0; n < count; n++) {
    const x = values[n];
    let low = 0;
    let high = edges.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (x >= edges[middle]) low = middle + 1;
      else high = middle;
    }
    out[n] = Number.isNaN(x) ? NO_CELL : low;
  }
}

function binAxis(axis: AxisOutline, values: Float64Array, count: number, out: Int32Array): void {
  if (axis.type === "regular") binRegular(values, count, axis.bins, axis.lower, axis.upper, out);
  else if (axis.type === "variable") binVariable(values, count, axis.edges, out);
  else if (axis.type === "boolean") for (let n = 0; n < count; n++) out[n] = values[n];
  else for (let n = 0; n < count; n++) out[n] = Number.isFinite(values[n]) ? 0 : NO_CELL;
}

/** Sets `cells` to each fill's place in its block. `spare` is scratch of the same size. */
export function findCells(histogram: HistogramOutline, fills: Fills, cells: Int32Array, spare: Int32Array): void {
  const { xs, ys, count } = fills;
  const [first, second] = histogram.axes;
  binAxis(first, xs, count, cells);
  if (second) {
    binAxis(second, ys, count, spare);
    const extent = axisExtent(second);
    for (let n = 0; n < count; n++) cells[n] = cells[n] < 0 || spare[n] < 0 ? NO_CELL : cells[n] * extent + spare[n];
  } else if (histogram.kind === "profile") {
    for (let n = 0; n < count; n++) if (!Number.isFinite(ys[n])) cells[n] = NO_CELL;
  }
}

/** Shared by all plots, and all 0 between calls. Slot 0 counts the fills that have no cell. */
const cellCounts = new Int32Array(1024);

/** Whole numbers add up exactly in any order, so unweighted fills are counted first and added once for each cell. */
function addCounted(cells: Int32Array, from: number, to: number, cellCount: number, block: Float64Array): void {
  for (let n = from; n < to; n++) cellCounts[cells[n] - NO_CELL]++;
  for (let cell = 0; cell < cellCount; cell++) {
    block[HEADER.width + 2 * cell] += cellCounts[cell - NO_CELL];
    block[HEADER.width + 2 * cell + 1] += cellCounts[cell - NO_CELL];
  }
  block[HEADER.entries] += to - from - cellCounts[0];
  block[HEADER.nan] += cellCounts[0];
  cellCounts.fill(0, 0, cellCount + 1);
}

/** Adds the fills from `from` up to `to` to a block. A NaN weight marks an event that is left out. */
export function addFills(
  histogram: HistogramOutline,
  { entries, ys }: Fills,
  cells: Int32Array,
  [from, to]: readonly [number, number],
  weights: Float64Array | undefined,
  block: Float64Array,
): void {
  const width = cellWidth(histogram);
  const cellCount = (block.length - HEADER.width) / width;
  if (!weights && width === 2 && cellCount < Math.min(cellCounts.length, to - from)) {
    addCounted(cells, from, to, cellCount, block);
    return;
  }
  let filled = 0;
  let nan = 0;
  for (let n = from; n < to; n++) {
    const weight = weights === undefined ? 1 : weights[entries[n]];
    if (Number.isNaN(weight)) continue;
    if (cells[n] === NO_CELL) {
      nan++;
      continue;
    }
    const at = HEADER.width + cells[n] * width;
    block[at] += weight;
    block[at + 1] += weight * weight;
    if (width > 2) {
      block[at + 2] += weight * ys[n];
      block[at + 3] += weight * ys[n] * ys[n];
    }
    filled++;
  }
  block[HEADER.entries] += filled;
  block[HEADER.nan] += nan;
}
