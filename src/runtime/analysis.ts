import type { Graph } from "./graph/steps.js";
import type { Outline } from "./outline.js";

/** The names in an analysis, as types. Generated code narrows each to a union of literals. */
export interface Names {
  readonly dataset: string;
  readonly variation: string;
  /** Each region's row labels. */
  readonly rows: { readonly [region: string]: string };
  readonly histogram: string;
  readonly params: { readonly [param: string]: unknown };
}

/** What a generated `index.ts` exports as `analysis`. */
export interface Analysis<N extends Names = Names> {
  readonly outline: Outline;
  /** The URL of the generated index module, which worker threads import. */
  readonly module: string;
  /** The URL of the folder that the analysis's paths are relative to. */
  readonly folder: string;
  readonly graph: Graph;
  /** Never set: it only carries the type. */
  readonly names?: N;
}
