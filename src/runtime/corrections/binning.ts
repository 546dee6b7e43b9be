import { ValueFault } from "../event-error.js";
import type { Frame, InputSlot, LookupNode } from "./frame.js";
import { binCount, type Edges, type FlowMode } from "./schema.js";

const OUTSIDE = -1;

/** Bins are [low, high). As in correctionlib, NaN lies above the last edge. */
export class BinAxis {
  readonly bins: number;
  private readonly isUniform: boolean;
  /** Only the two ends, for uniform bins. */
  private readonly edges: Float64Array;

  constructor(
    private readonly input: InputSlot,
    edges: Edges,
    private readonly flow: FlowMode | "content",
  ) {
    this.bins = binCount(edges);
    this.isUniform = "n" in edges;
    this.edges = Float64Array.from("n" in edges ? [edges.low, edges.high] : edges);
  }

  find(values: Float64Array): number {
    const { edges, bins } = this;
    const low = edges[0];
    const high = edges[edges.length - 1];
    let value = values[this.input.position];
    let fraction = (value - low) / (high - low);
    if (this.flow === "wrap") {
      fraction -= Math.floor(fraction);
      if (Number.isNaN(fraction)) this.refuse(values);
      value = low + fraction * (high - low);
    } else if (!(value >= low && value < high)) {
      if (this.flow === "error") this.refuse(values);
      if (this.flow === "content") return OUTSIDE;
      return value < low ? 0 : bins - 1;
    }
    if (this.isUniform) return Math.min((bins * fraction) | 0, bins - 1);
    let first = 0;
    for (let end = bins; end - first > 1; ) {
      const middle = (first + end) >>> 1;
      if (value < edges[middle]) end = middle;
      else first = middle;
    }
    return first;
  }

  private refuse(values: Float64Array): never {
    const { input, edges } = this;
    throw new ValueFault(
      `${input.label} is ${values[input.position]}, outside its range [${edges[0]}, ${edges.at(-1)})`,
    );
  }
}

export class BinningNode implements LookupNode {
  constructor(
    private readonly axes: readonly BinAxis[],
    /** The bins, and then the flow's content if it has one. */
    private readonly content: readonly LookupNode[],
  ) {}

  evaluate(frame: Frame): void {
    const { axes, content } = this;
    let cell = 0;
    for (let k = 0; k < axes.length; k++) {
      const bin = axes[k].find(frame.values);
      if (bin === OUTSIDE) {
        cell = content.length - 1;
        break;
      }
      cell = cell * axes[k].bins + bin;
    }
    content[cell].evaluate(frame);
  }
}
