import type { OutputBranch } from "../../io/event-writer.js";
import type { ColumnSpec } from "../../runtime/graph/nodes.js";
import type { CountSpec, EventKind, Place } from "../../runtime/graph/steps.js";
import type { Outline, ParamValue } from "../../runtime/outline.js";
import type { TriggerPattern } from "../../runtime/triggers.js";
import type { Span } from "../syntax/ast.js";
import type { Clause, Term } from "./terms.js";

// The checker's result: plain data, in which each node becomes one constant of the generated code.

/** The module that a node belongs in. */
export type Home =
  | { readonly kind: "input" | "params" | "corrections" | "imports" | "weights" | "variations" | "plots" }
  | { readonly kind: "object" | "hypothesis" | "define" | "producer" | "region" | "histograms"; readonly name: string };

export type Statement =
  | { readonly kind: "each"; readonly clauses: readonly Clause[]; readonly body: readonly Statement[] }
  /** Calls a method of the node's output. */
  | { readonly kind: "put"; readonly method: string; readonly args: readonly Term[] }
  /** Writes a memo's values. */
  | { readonly kind: "store"; readonly index: Term; readonly offset: number; readonly values: readonly Term[] }
  | { readonly kind: "weigh"; readonly value: Term }
  /** Adds an item to a selection; lower ranks come first. */
  | { readonly kind: "keep"; readonly key: readonly Term[]; readonly rank?: Term; readonly span?: Span };

interface NodeBase {
  readonly name: string;
  readonly home: Home;
  /** The source that generated code quotes. */
  readonly span?: Span;
  /** Computing it can raise an error, so it must stay behind whatever guards it. */
  readonly fallible?: boolean;
}

interface Coded {
  readonly body: readonly Statement[];
}

export interface FitModel {
  readonly particles: readonly ("polar" | "cartesian")[];
  readonly constraints: readonly { readonly members: readonly number[]; readonly equals?: readonly number[] }[];
}

/** The results of a fit, in the order of their parts: these, then four components and three pulls for each particle. */
export const FIT_SCALARS = ["converged", "chi2", "ndf", "probability"] as const;

export type Node = NodeBase &
  (
    | { readonly kind: "collection"; readonly branch?: string }
    | ({ readonly kind: "column"; readonly of?: Node } & Omit<ColumnSpec, "of">)
    | ({ readonly kind: "trigger" } & TriggerPattern)
    | { readonly kind: "param"; readonly value: ParamValue }
    | { readonly kind: "isData" | "familyMember" }
    | { readonly kind: "formula"; readonly value: Term | readonly Term[] }
    | { readonly kind: "table"; readonly values: readonly number[] }
    | { readonly kind: "correction"; readonly text: string }
    | { readonly kind: "fitter"; readonly model: FitModel }
    | { readonly kind: "import"; readonly path: string }
    | ({
        readonly kind: "memo";
        readonly per?: Node;
        readonly index: Term;
        readonly width: number;
        readonly labels?: readonly string[];
      } & Coded)
    | ({
        readonly kind: "selector";
        readonly cuts: readonly string[];
        readonly width: number;
        readonly keeps: "all" | "sorted" | "best";
      } & Coded)
    | {
        readonly kind: "stage";
        readonly of: Node;
        readonly cuts?: readonly string[] | "row";
        readonly ranked?: boolean;
      }
    | { readonly kind: "cutBits"; readonly of: Node }
    | ({ readonly kind: "producer"; readonly path: string; readonly exported: string } & Coded)
    | ({ readonly kind: "cut"; readonly only?: EventKind } & Coded)
    | ({ readonly kind: "count"; readonly of: Node; readonly atLeast: Bound; readonly atMost: readonly Bound[] } & Pick<
        CountSpec,
        "cuts" | "listsCut"
      >)
    | ({ readonly kind: "weight"; readonly on: EventKind | "all" } & Coded)
    | ({ readonly kind: "plot"; readonly places: readonly Place[] } & Coded)
    | ({ readonly kind: "save"; readonly afterSteps: number; readonly branches: readonly OutputBranch[] } & Coded)
    | { readonly kind: "filter"; readonly parent?: Node; readonly steps: readonly Node[] }
    | {
        readonly kind: "manager";
        readonly filter?: Node;
        readonly plots: readonly Node[];
        readonly saves: readonly Node[];
      }
    | {
        readonly kind: "variation";
        readonly familyMember?: number;
        readonly replaces: readonly (readonly [Node, Node])[];
      }
  );

export type NodeOf<K extends Node["kind"]> = Node & { readonly kind: K };

export type Bound = number | { readonly param: Node; readonly rounded: "up" | "down"; readonly plus: number };

export interface CheckedAnalysis {
  readonly outline: Outline;
  /** The folder of the analysis file. */
  readonly folder: string;
  readonly selectors: readonly Node[];
  readonly weights: readonly Node[];
  readonly managers: readonly Node[];
  readonly variations: readonly Node[];
}

/** Whether generated code needs more of a column than its array of values. */
export function needsWholeColumn({ holds, optional }: Pick<ColumnSpec, "holds" | "optional">): boolean {
  return optional === true || holds === "strings" || holds === "wide integers";
}

export function each(clauses: readonly Clause[], ...body: Statement[]): Statement {
  return { kind: "each", clauses, body };
}

export function put(method: string, ...args: Term[]): Statement {
  return { kind: "put", method, args };
}
