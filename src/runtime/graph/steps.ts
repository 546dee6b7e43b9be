import type { EventBuffer } from "./event-buffer.js";
import type { Fills } from "./fills.js";
import type { Code, EventLoop, FormulaNode, MemoNode, Needs, ParamNode, SelectorNode, SkimSpec } from "./nodes.js";

export type EventKind = "simulation" | "data";

export interface CutSpec<N extends Needs> extends Code<N, EventBuffer, EventLoop> {
  /** No event of the other kind can pass, so the rows after it need not be computable there. */
  readonly only?: EventKind;
}

export interface CutStep extends CutSpec<Needs> {
  readonly kind: "cut";
}

/** A param's bound is its value plus `plus`, which turns `>` into `>=`. */
export type Bound = number | { readonly param: ParamNode; readonly rounded: "up" | "down"; readonly plus: number };

export interface CountSpec {
  readonly name: string;
  readonly of: SelectorNode;
  /** How many of the selector's cuts apply. */
  readonly cuts: number;
  /** The row stands for the last of those cuts, not for a bound alone. */
  readonly listsCut: boolean;
  readonly atLeast: Bound;
  readonly atMost?: readonly Bound[];
}

export interface CountStep extends CountSpec {
  readonly kind: "count";
}

/** The code leaves the weight of an event unset where it is missing. */
export interface WeightSpec<N extends Needs> extends Code<N, Float64Array, EventLoop> {
  readonly on: EventKind | "all";
}

export interface WeightStep extends WeightSpec<Needs> {
  readonly kind: "weight";
}

export type RowStep = CutStep | CountStep;
export type Step = RowStep | WeightStep;

export interface Filter {
  readonly name: string;
  readonly parent?: Filter;
  /** Its own steps; the parent's come first. */
  readonly steps: readonly Step[];
}

/** Where a histogram is filled. Steps are counted with the inherited ones. */
export interface Place {
  readonly key: string;
  readonly afterSteps: number;
  /** The label of the row whose cut is deleted. */
  readonly without?: string;
}

export interface PlotSpec<N extends Needs> extends Code<N, Fills, EventLoop> {
  readonly places: readonly Place[];
}

export interface SaveSpec<N extends Needs> extends SkimSpec<N> {
  readonly afterSteps: number;
}

export type Plot = PlotSpec<Needs>;
export type Save = SaveSpec<Needs>;

/** What one region, or the top level when there is no filter, fills and saves. */
export interface HistogramManager {
  readonly filter?: Filter;
  readonly plots: readonly Plot[];
  readonly saves: readonly Save[];
}

export type Replaceable = ParamNode | MemoNode | WeightStep;
export type Replacement = FormulaNode | MemoNode | WeightStep;

export interface Variation {
  readonly name: string;
  readonly familyMember?: number;
  readonly replaces: readonly (readonly [Replaceable, Replacement])[];
}

export interface Graph {
  /** The top-level weights. */
  readonly weights: readonly WeightStep[];
  readonly managers: readonly HistogramManager[];
  readonly variations: readonly Variation[];
}

export function cutRow<N extends Needs>(spec: CutSpec<N>): CutStep {
  return { kind: "cut", ...spec };
}

export function countRow(spec: CountSpec): CountStep {
  return { kind: "count", ...spec };
}

export function weighting<N extends Needs>(spec: WeightSpec<N>): WeightStep {
  return { kind: "weight", ...spec };
}

export function plotting<N extends Needs>(spec: PlotSpec<N>): Plot {
  return spec;
}

export function saving<N extends Needs>(spec: SaveSpec<N>): Save {
  return spec;
}

export function stepsOf(filter: Filter | undefined): readonly Step[] {
  return filter ? [...stepsOf(filter.parent), ...filter.steps] : [];
}
