import type { Column, EventList } from "../../io/column.js";
import type { OutputBranch } from "../../io/event-writer.js";
import type { ParamValue } from "../outline.js";
import type { Producer } from "../producer.js";
import type { TriggerPattern } from "../triggers.js";
import type { Collector } from "./collector.js";
import type { Memo } from "./memo.js";
import type { Products } from "./products.js";
import type { Selection } from "./selection.js";
import type { Sieve, Sift } from "./sieve.js";

// A node only describes a computation. The engine makes an instance of it, with buffers, for each set of inputs that
// a variation, a stage or a deleted cut gives it. Code that needs a node receives the instance's view.

interface Viewed<View> {
  /** Never set: it only carries the type. */
  readonly view?: View;
}

export type Needs = Readonly<Record<string, GraphNode>>;
export type Views<N extends Needs> = { readonly [K in keyof N]: N[K] extends Viewed<infer View> ? View : never };

/** Generated code. `bind` is called once per batch and gives the function that does the work. */
export interface Code<N extends Needs, Out, Work> {
  readonly name: string;
  readonly needs: N;
  /** Needs that are read only under `isMC` or `isData`, so that files of the other kind may lack them. */
  readonly onlyInSimulation?: readonly string[];
  readonly onlyInData?: readonly string[];
  bind(needs: Views<N>, out: Out): Work;
}

export type EventLoop = (live: EventList) => void;

export interface CollectionNode extends Viewed<{ readonly offsets: Int32Array }> {
  readonly kind: "collection";
  readonly name: string;
  /** Set for a list that belongs to no collection. */
  readonly branch?: string;
}

export interface ColumnSpec {
  readonly branch: string;
  readonly holds: "booleans" | "integers" | "wide integers" | "reals" | "strings";
  readonly of?: CollectionNode;
  readonly optional?: boolean;
  /** The value where a file lacks the branch. */
  readonly fallback?: number | string;
}

export interface ColumnNode<View = unknown> extends ColumnSpec, Viewed<View> {
  readonly kind: "column";
  readonly shows: "values" | "column";
}

export interface TriggerNode extends TriggerPattern, Viewed<Float64Array> {
  readonly kind: "trigger";
}

export interface ParamNode<Value = ParamValue> extends Viewed<Value> {
  readonly kind: "param";
  readonly name: string;
}

export interface ContextNode<Value> extends Viewed<Value> {
  readonly kind: "isData" | "familyMember";
}

/** The same for every event: what a variation puts in a param's place. */
export interface FormulaNode extends Code<Needs, undefined, () => ParamValue>, Viewed<ParamValue> {
  readonly kind: "formula";
}

/** Something that each slot needs its own copy of: a correction, a fit, a table. */
export interface ResourceNode<View = unknown> extends Viewed<View> {
  readonly kind: "resource";
  create(): View;
}

export interface MemoSpec<N extends Needs> extends Code<N, Memo, (entry: number, index: number) => void> {
  /** Values are kept for each item of this collection, else for each event. */
  readonly per?: CollectionNode;
  readonly width: number;
}

export interface MemoNode extends MemoSpec<Needs>, Viewed<Memo> {
  readonly kind: "memo";
}

export interface SelectorSpec<N extends Needs> extends Code<N, Selection, (entry: number) => void> {
  readonly cuts: readonly string[];
  /** How many indices identify an item. */
  readonly width: number;
  readonly keeps: "all" | "sorted" | "best";
}

export interface SieveSpec<N extends Needs> extends Code<N, Sieve, Sift> {
  readonly cuts: readonly string[];
  readonly of: CollectionNode;
  readonly keeps: "all" | "sorted";
}

export type SelectorNode = (SelectorSpec<Needs> | SieveSpec<Needs>) &
  Viewed<Selection> & { readonly kind: "selector"; readonly width: number };

export interface StageSpec {
  /** The labels of the cuts that apply; `row` stands for those listed by the row at which a plot is filled. */
  readonly cuts?: readonly string[] | "row";
  /** All of a hypothesis's candidates, best first. */
  readonly ranked?: boolean;
}

export interface StageNode extends StageSpec, Viewed<Selection> {
  readonly kind: "stage";
  readonly of: SelectorNode;
}

/** What each cut adds to `failed`: 0 for a deleted cut, whose bit the later ones move into. */
export interface CutBitsNode extends Viewed<Float64Array> {
  readonly kind: "cutBits";
  readonly of: SelectorNode;
}

export interface ProducerSpec<N extends Needs> extends Code<N, Collector, EventLoop> {
  readonly producer: Producer;
}

export interface ProducerNode extends ProducerSpec<Needs>, Viewed<Products> {
  readonly kind: "producer";
}

export interface SkimSpec<N extends Needs> extends Code<N, Collector, EventLoop> {
  readonly branches: readonly OutputBranch[];
}

export type GraphNode =
  | CollectionNode
  | ColumnNode
  | TriggerNode
  | ParamNode
  | ContextNode<unknown>
  | FormulaNode
  | ResourceNode
  | MemoNode
  | SelectorNode
  | StageNode
  | CutBitsNode
  | ProducerNode;

export const isData: ContextNode<boolean> = { kind: "isData" };
/** The `k` of `for k in …` in a family of variations. */
export const familyMember: ContextNode<number> = { kind: "familyMember" };

export function collection(name: string, branch?: string): CollectionNode {
  return { kind: "collection", name, branch };
}

export function numbers(spec: ColumnSpec): ColumnNode<Float64Array> {
  return { kind: "column", shows: "values", ...spec };
}

/** For strings, 64-bit integers and values that can be null, which need more than one array. */
export function column(spec: ColumnSpec): ColumnNode<Column> {
  return { kind: "column", shows: "column", ...spec };
}

export function trigger(syntax: TriggerPattern["syntax"], text: string): TriggerNode {
  return { kind: "trigger", syntax, text };
}

export function param<Value extends ParamValue>(name: string): ParamNode<Value> {
  return { kind: "param", name };
}

export function formula<N extends Needs>(code: Code<N, undefined, () => ParamValue>): FormulaNode {
  return { kind: "formula", ...code };
}

export function resource<View>(create: () => View): ResourceNode<View> {
  return { kind: "resource", create };
}

export function memo<N extends Needs>(spec: MemoSpec<N>): MemoNode {
  return { kind: "memo", ...spec };
}

export function selector<N extends Needs>(spec: SelectorSpec<N>): SelectorNode {
  return { kind: "selector", ...spec };
}

export function sieve<N extends Needs>(spec: SieveSpec<N>): SelectorNode {
  return { kind: "selector", width: 1, ...spec };
}

export function stage(of: SelectorNode, spec: StageSpec): StageNode {
  return { kind: "stage", of, ...spec };
}

export function cutBits(of: SelectorNode): CutBitsNode {
  return { kind: "cutBits", of };
}

export function produced<N extends Needs>(spec: ProducerSpec<N>): ProducerNode {
  return { kind: "producer", ...spec };
}
