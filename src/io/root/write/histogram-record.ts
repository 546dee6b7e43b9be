import type { ObjectWriter } from "./object-writer.js";

export type StoredAxis = { readonly title: string } & (
  | { readonly count: number; readonly low: number; readonly high: number }
  | { readonly edges: readonly number[] }
  | { readonly labels: readonly string[] }
);

/** Sums per bin, the first axis outermost. Flow bins are the first and last of an axis; one with labels has none. */
export interface StoredHistogram {
  /** Directories, then the name. */
  readonly path: readonly string[];
  readonly title: string;
  /** One or two; a profile has one. */
  readonly axes: readonly StoredAxis[];
  /** Names the contents of a histogram with one axis. */
  readonly valueTitle?: string;
  readonly entries: number;
  readonly sumw: ArrayLike<number>;
  readonly sumw2: ArrayLike<number>;
  readonly profile?: { readonly sumwy: ArrayLike<number>; readonly sumwy2: ArrayLike<number> };
}

/** An axis as ROOT has it: at least one bin, and always both flow bins. */
interface RootAxis {
  readonly title: string;
  readonly count: number;
  readonly low: number;
  readonly high: number;
  readonly edges?: readonly number[];
  readonly labels?: readonly string[];
}

/** Sums over the bins in range, which ROOT keeps for its statistics box. Bin centres stand in for the values. */
type Moment = (cells: Float64Array, xPower?: number, yPower?: number) => number;

const unusedAxis: RootAxis = { title: "", count: 1, low: 0, high: 1 };
const mustCleanupBit = 0x8;
/** Alphanumeric and extendable. Without both, `hadd` adds bins by their position, whatever their labels. */
const labelledAxisBits = 0b11;
const unsetExtreme = -1111;
const neutralStatOverflows = 2;

export function histogramClass({ axes, profile }: StoredHistogram): "TH1D" | "TH2D" | "TProfile" {
  if (profile) return "TProfile";
  return axes.length === 1 ? "TH1D" : "TH2D";
}

export function writeHistogram(out: ObjectWriter, name: string, histogram: StoredHistogram): void {
  const axes = histogram.axes.map(rootAxis);
  const moment = momentsOver(axes);
  const [sumw, sumw2] = [histogram.sumw, histogram.sumw2].map((sums) => toCells(sums, axes));
  const base = (squares: Float64Array): void =>
    writeTH1(out, name, histogram, axes, [moment(sumw), moment(sumw2), moment(sumw, 1), moment(sumw, 2)], squares);
  const th1d = (contents: Float64Array, squares: Float64Array): ObjectWriter =>
    out.object("TH1D", () => {
      base(squares);
      out.doubleArray(contents);
    });
  if (histogram.profile) {
    const [sumwy, sumwy2] = [histogram.profile.sumwy, histogram.profile.sumwy2].map((sums) => toCells(sums, axes));
    // Errors are those of the mean, and y has no limits.
    out.object("TProfile", () =>
      th1d(sumwy, sumwy2).doubleArray(sumw).int32(0).float64(0, 0, moment(sumwy), moment(sumwy2)).doubleArray(sumw2),
    );
  } else if (axes.length === 1) {
    th1d(sumw, sumw2);
  } else {
    out.object("TH2D", () => {
      out.object("TH2", () => {
        base(sumw2);
        out.float64(1, moment(sumw, 0, 1), moment(sumw, 0, 2), moment(sumw, 1, 1));
      });
      out.doubleArray(sumw);
    });
  }
}

function rootAxis(axis: StoredAxis): RootAxis {
  if ("edges" in axis) {
    const count = axis.edges.length - 1;
    return { ...axis, count, low: axis.edges[0], high: axis.edges[count] };
  }
  if (!("labels" in axis)) return axis;
  const count = Math.max(1, axis.labels.length);
  return { ...axis, count, low: 0, high: count };
}

/** ROOT's order, in which x runs fastest. */
function toCells(sums: ArrayLike<number>, axes: readonly RootAxis[]): Float64Array {
  const [xBins, yBins = [0]] = axes.map(({ count, labels }) =>
    labels ? labels.map((_, index) => index + 1) : Array.from({ length: count + 2 }, (_, bin) => bin),
  );
  if (sums.length !== xBins.length * yBins.length) throw new Error("a histogram's sums do not match its axes");
  const cells = new Float64Array(axes.reduce((product, axis) => product * (axis.count + 2), 1));
  let next = 0;
  for (const x of xBins) for (const y of yBins) cells[x + y * (axes[0].count + 2)] = sums[next++];
  return cells;
}

function momentsOver(axes: readonly RootAxis[]): Moment {
  const [xCentres, yCentres = [0]] = axes.map(centres);
  const rowLength = xCentres.length + 2;
  const firstCell = axes.length === 1 ? 1 : rowLength + 1;
  return (cells, xPower = 0, yPower = 0) => {
    let total = 0;
    for (let y = 0; y < yCentres.length; y++) {
      for (let x = 0; x < xCentres.length; x++) {
        total += cells[firstCell + x + y * rowLength] * xCentres[x] ** xPower * yCentres[y] ** yPower;
      }
    }
    return total;
  };
}

/** As in ROOT, a labelled axis has no mean. */
function centres({ count, low, high, edges, labels }: RootAxis): number[] {
  if (labels) return new Array<number>(count).fill(0);
  return Array.from({ length: count }, (_, bin) =>
    edges ? (edges[bin] + edges[bin + 1]) / 2 : low + ((bin + 0.5) * (high - low)) / count,
  );
}

function writeTH1(
  out: ObjectWriter,
  name: string,
  { title, valueTitle = "", entries }: StoredHistogram,
  [x, y = { ...unusedAxis, title: valueTitle }]: readonly RootAxis[],
  moments: readonly number[],
  squares: Float64Array,
): void {
  out.object("TH1", () => {
    out.tNamed(name, title, mustCleanupBit).defaultStyle().int32(squares.length);
    writeAxis(out, "xaxis", x);
    writeAxis(out, "yaxis", y);
    writeAxis(out, "zaxis", unusedAxis);
    out.int16(0, 1000).float64(entries, ...moments, unsetExtreme, unsetExtreme, 0);
    // No contours, drawing option, fitted functions or fill buffer; symmetric errors.
    out.doubleArray([]).doubleArray(squares).string("");
    out.tList([], () => undefined);
    out.int32(0).uint8(0).int32(0, neutralStatOverflows);
  });
}

function writeAxis(out: ObjectWriter, name: string, { title, count, low, high, edges, labels }: RootAxis): void {
  out.object("TAxis", () => {
    out.tNamed(name, title);
    // ROOT's default style, in which the y title's offset is automatic.
    const titleOffset = name === "yaxis" ? 0 : 1;
    out.object("TAttAxis", () =>
      out.int32(510).int16(1, 1, 42).float32(0.005, 0.035, 0.03, titleOffset, 0.035).int16(1, 42),
    );
    out
      .int32(count)
      .float64(low, high)
      .doubleArray(edges ?? []);
    // No zoom or time format.
    const bits = labels ? labelledAxisBits : 0;
    out.int32(0, 0).int16(bits).uint8(0).string("");
    if (labels?.length) writeLabels(out, labels);
    else out.nullPointers(1);
    out.nullPointers(1);
  });
}

/** A label's unique ID is its bin. */
function writeLabels(out: ObjectWriter, labels: readonly string[]): void {
  out.pointer("THashList", () =>
    out.tList(labels, (label, index) => out.pointer("TObjString", () => out.tObjString(label, index + 1))),
  );
}
