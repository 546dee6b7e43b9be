/** A source text, decoded and without a byte-order mark. */
export interface SourceFile {
  /** As it is shown in diagnostics: a path, or `selgen:NAME` for the standard library. */
  readonly path: string;
  readonly text: string;
}

/** Offsets into `file.text`; `end` is excluded. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export interface Spanned {
  readonly span: Span;
}

/** A name without its backticks, or a string without its quotes and escapes. The span includes them. */
export interface Word extends Spanned {
  readonly text: string;
}

export function textOf({ span }: Spanned): string {
  return span.file.text.slice(span.start, span.end);
}

/** Spellings are normalised: `&&` is `and`, `**` is `^`, `=` is `==`. */
export type BinaryOperator = "or" | "and" | "??" | "|" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "%" | "^";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

export type Expression = Spanned &
  (
    | /** The parser has reported it. */ { readonly kind: "error" }
    /** `integer` is set when it is written without a point or an exponent. */
    | { readonly kind: "number"; readonly value: number; readonly integer?: bigint }
    | { readonly kind: "string"; readonly value: string }
    | { readonly kind: "boolean"; readonly value: boolean }
    | { readonly kind: "this" }
    | { readonly kind: "name"; readonly name: string }
    | { readonly kind: "parentheses"; readonly inner: Expression }
    | { readonly kind: "field"; readonly target: Expression; readonly field: Word }
    | { readonly kind: "index"; readonly target: Expression; readonly index: Expression }
    | { readonly kind: "slice"; readonly target: Expression; readonly from?: Expression; readonly to?: Expression }
    /** `muon@id` (`through`), `muon@only(id)`, `muon@without(id)`. */
    | { readonly kind: "stage"; readonly object: Word; readonly mode: StageMode; readonly cut: Word }
    /** The callee is any expression, so that the checker can explain `j.pt()` and `np.abs(x)`. */
    | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
    | { readonly kind: "unary"; readonly operator: "-" | "+" | "not"; readonly operand: Expression }
    | {
        readonly kind: "binary";
        readonly operator: BinaryOperator;
        readonly operatorSpan: Span;
        readonly left: Expression;
        readonly right: Expression;
      }
    /** Any chain, with one operand more than operators; the checker judges its direction. */
    | {
        readonly kind: "comparison";
        readonly operands: readonly Expression[];
        readonly operators: readonly ComparisonOperator[];
      }
    /** `x not in L` and `x is not C` set `negated`. */
    | { readonly kind: "in" | "is"; readonly negated: boolean; readonly left: Expression; readonly right: Expression }
    | { readonly kind: "if"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
    | { readonly kind: "list"; readonly items: readonly Expression[] }
    /** In brackets, in parentheses, or as a call's only argument. */
    | {
        readonly kind: "generator";
        readonly element: Expression;
        readonly sources: readonly Source[];
        readonly filter?: Expression;
      }
  );

export type StageMode = "through" | "only" | "without";
export type ExpressionOf<K extends Expression["kind"]> = Expression & { readonly kind: K };

/** `Muon` has no members, `m in muon` one, `(a, b) in muon` two. */
export interface Source extends Spanned {
  readonly members: readonly Word[];
  readonly collection: Expression;
}

export interface Cut extends Spanned {
  readonly kind: "cut";
  readonly label?: Word;
  readonly title?: Word;
  readonly condition: Expression;
}

export interface Define extends Spanned {
  readonly kind: "define";
  readonly name: Word;
  readonly value: Expression;
}

export interface Sort extends Spanned {
  readonly kind: "sort";
  readonly key: Expression;
  readonly descending: boolean;
}

export interface Objective extends Spanned {
  readonly kind: "objective";
  readonly maximize: boolean;
  readonly score: Expression;
}

/**
 * fit kin {
 *   measure q1, q2: pt = 0.1 * pt, eta = 0.02, phi = 0.02
 *   measure nu: px = 15, py = 15, pz = free
 *   mass q1 + q2 = 80.4
 *   mass q1 + q2 + bHad = l + nu + bLep
 * }
 */
export interface Fit extends Spanned {
  readonly kind: "fit";
  readonly name: Word;
  readonly measures: readonly (Spanned & {
    readonly members: readonly Word[];
    /** `free` arrives as a name. */
    readonly resolutions: readonly { readonly component: Word; readonly value: Expression }[];
  })[];
  readonly constraints: readonly (Spanned & { readonly members: readonly Word[]; readonly value: Expression })[];
}

export type ObjectStatement = Cut | Define | Sort | Objective | Fit;

export interface Selector extends Spanned {
  readonly kind: "object" | "hypothesis";
  readonly name: Word;
  readonly title?: Word;
  readonly sources: readonly Source[];
  readonly body: readonly ObjectStatement[];
  /** A statement was lost to a syntax error, so nothing should be reported as absent from the body. */
  readonly damaged: boolean;
}

/** `condition` is the whole of `muon`, `muon >= 2` or `2 <= jet <= 4`; the checker takes it apart. */
export interface Require extends Spanned {
  readonly kind: "require";
  readonly condition: Expression;
  readonly through?: Word;
}

/** `weight label: expr`, `weight label on data: expr`, `weight label on all: expr`. */
export interface Weight extends Spanned {
  readonly kind: "weight";
  readonly label: Word;
  readonly on: "simulation" | "data" | "all";
  readonly value: Expression;
}

export interface Axis extends Spanned {
  readonly value: Expression;
  readonly bins:
    | { readonly kind: "regular"; readonly count: Expression; readonly from: Expression; readonly to: Expression }
    /** `bins [0, 1, 5]`, or `bins NAME` for a list declared elsewhere. */
    | { readonly kind: "edges"; readonly edges: Expression }
    | { readonly kind: "each" };
}

/** A row's label may be dotted: `muon.iso` is one word. */
export type Placement = Spanned &
  ({ readonly kind: "after" | "without"; readonly row: Word } | { readonly kind: "each"; readonly object?: Word });

/** A line in the braces of a plot or a dataset: a word, then values, with or without commas (`group top "Top"`). */
export interface Setting extends Spanned {
  readonly name: Word;
  readonly values: readonly Expression[];
}

/** `plot`, `profile NAME: quantity over AXIS`, or `efficiency NAME: quantity over AXIS`. */
export interface Plot extends Spanned {
  readonly kind: "plot";
  readonly form: "histogram" | "profile" | "efficiency";
  readonly name: Word;
  readonly title?: Word;
  readonly quantity?: Expression;
  readonly axes: readonly Axis[];
  readonly placement?: Placement;
  readonly style: readonly Setting[];
}

/** `save NAME [as root|parquet] { run, muon, ht = expr }`; commas or line ends separate the items. */
export interface Save extends Spanned {
  readonly kind: "save";
  readonly name: Word;
  readonly format?: Word;
  readonly items: readonly (Spanned & { readonly name?: Word; readonly value: Expression })[];
}

export type RegionStatement = Cut | Define | Require | Weight | Plot | Save | (Spanned & { readonly kind: "blind" });

export interface Region extends Spanned {
  readonly kind: "region";
  readonly name: Word;
  readonly title?: Word;
  readonly parent?: Word;
  readonly body: readonly RegionStatement[];
  readonly damaged: boolean;
}

/** `target` is a name or a chain of fields. */
export interface Assignment extends Spanned {
  readonly target: Expression;
  readonly value: Expression;
}

/** `up: a = x, b = y`; or a family, `for k in [0, 1, 3]: a = x[k]` or `for k in 1 to 100: a = x[k]` (100 included). */
export interface VaryCase extends Spanned {
  /** The case's name, or the family's variable. */
  readonly name: Word;
  readonly family?: { readonly values: Expression; readonly to?: Expression };
  readonly assignments: readonly Assignment[];
}

export type Declaration =
  | Selector
  | Region
  | Define
  | Weight
  | Plot
  | (Spanned &
      (
        | { readonly kind: "analysis"; readonly name: Word; readonly title?: Word }
        | { readonly kind: "input" | "include"; readonly path: Word }
        | { readonly kind: "import"; readonly names: readonly Word[]; readonly path: Word }
        | { readonly kind: "param"; readonly name: Word; readonly value: Expression }
        | {
            readonly kind: "function";
            readonly name: Word;
            readonly params: readonly Word[];
            readonly body: Expression;
          }
        /** `produce tags = tagger(jet.pt, MET.pt)` runs an imported producer. */
        | {
            readonly kind: "produce";
            readonly name: Word;
            readonly producer: Word;
            readonly args: readonly Expression[];
          }
        | ({ readonly kind: "default" } & Assignment)
        | { readonly kind: "order"; readonly names: readonly Word[] }
        | { readonly kind: "luminosity"; readonly value: Expression }
        | { readonly kind: "deduplicate" }
        | {
            readonly kind: "dataset";
            readonly name: Word;
            readonly title?: Word;
            readonly settings: readonly Setting[];
          }
        /** Without `named`, the correction has the declared name. */
        | { readonly kind: "correction"; readonly name: Word; readonly path: Word; readonly named?: Word }
        | { readonly kind: "vary"; readonly name: Word; readonly cases: readonly VaryCase[] }
        /** Lost to a syntax error. Uses of its name, where that was read, are not reported. */
        | { readonly kind: "broken"; readonly name?: Word }
      ));

export type DeclarationOf<K extends Declaration["kind"]> = Declaration & { readonly kind: K };

export interface SyntaxTree {
  readonly file: SourceFile;
  readonly declarations: readonly Declaration[];
  readonly comments: readonly Span[];
}
