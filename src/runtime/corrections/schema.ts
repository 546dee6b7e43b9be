/** correctionlib's schema 2, without what evaluation does not need. */
export const SCHEMA_VERSION = 2;

export const INPUT_TYPES = ["real", "int", "string"] as const;
export const FLOW_MODES = ["clamp", "error", "wrap"] as const;
export const DISTRIBUTIONS = ["stdflat", "stdnormal", "normal"] as const;
export const INPUT_OPERATORS = ["+", "*", "/"] as const;
export const OUTPUT_OPERATORS = [...INPUT_OPERATORS, "last"] as const;

export interface CorrectionInput {
  readonly name: string;
  readonly type: (typeof INPUT_TYPES)[number];
}

export type Key = string | number;
export type Edges = readonly number[] | { readonly n: number; readonly low: number; readonly high: number };
export type FlowMode = (typeof FLOW_MODES)[number];

export interface Formula {
  readonly nodetype: "formula";
  readonly parser: "TFormula";
  readonly expression: string;
  readonly variables: readonly string[];
  readonly parameters: readonly number[];
}

/** A `binning` is read as a `multibinning` with one input. */
export interface Binning {
  readonly nodetype: "multibinning";
  readonly inputs: readonly string[];
  readonly edges: readonly Edges[];
  /** The last input runs fastest. */
  readonly content: readonly Content[];
  readonly flow: FlowMode | Content;
}

export interface Category {
  readonly nodetype: "category";
  readonly input: string;
  readonly content: readonly { readonly key: Key; readonly value: Content }[];
  readonly default?: Content;
}

export interface HashPrng {
  readonly nodetype: "hashprng";
  readonly inputs: readonly string[];
  readonly distribution: (typeof DISTRIBUTIONS)[number];
}

export type Content =
  | number
  | Binning
  | Category
  | Formula
  | HashPrng
  | { readonly nodetype: "formularef"; readonly index: number; readonly parameters: readonly number[] }
  | { readonly nodetype: "transform"; readonly input: string; readonly rule: Content; readonly content: Content };

export interface Correction {
  readonly name: string;
  readonly inputs: readonly CorrectionInput[];
  readonly generic_formulas: readonly Formula[];
  readonly data: Content;
}

export interface Compound {
  readonly name: string;
  readonly inputs: readonly CorrectionInput[];
  readonly inputs_update: readonly string[];
  readonly input_op: (typeof INPUT_OPERATORS)[number];
  readonly output_op: (typeof OUTPUT_OPERATORS)[number];
  readonly stack: readonly Correction[];
}

/** All that one correction needs. */
export type CorrectionData = Correction | Compound;

export function binCount(edges: Edges): number {
  return "n" in edges ? edges.n : edges.length - 1;
}
