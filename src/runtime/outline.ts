/** The plain-data description of an analysis: all that drivers, results and reports know of it. */
export interface Outline {
  readonly name: string;
  readonly title: string;
  /** Of the texts, imports and corrections; not of params, paths or the input's schema. */
  readonly hash: string;
  /** The analysis first, then its includes. Paths are relative to the analysis, or `selgen:NAME`. */
  readonly sources: readonly { readonly path: string; readonly text: string }[];
  readonly params: readonly ParamOutline[];
  /** Objects and hypotheses, in evaluation order. */
  readonly objects: readonly ObjectOutline[];
  readonly regions: readonly RegionOutline[];
  readonly histograms: readonly HistogramOutline[];
  /** Without `nominal`. */
  readonly variations: readonly VariationOutline[];
  readonly skims: readonly SkimOutline[];
  readonly datasets: readonly DatasetOutline[];
  /** In 1/pb. */
  readonly luminosity?: number;
  readonly deduplicate: boolean;
  /** The weight labelled `generator`: absent, exactly `genWeight`, or some other expression (this is its text). */
  readonly generatorWeight: { readonly kind: "absent" | "genWeight" | "custom"; readonly text: string };
  /** Compiled against data alone, so weights and variations were left out and simulation must be refused. */
  readonly dataOnly: boolean;
}

export type ParamValue = number | boolean | string | readonly number[];

export interface ParamOutline {
  readonly name: string;
  readonly value: ParamValue;
  /** It shapes bins or trigger patterns, so another value needs another compilation. */
  readonly fixed: boolean;
}

export interface RowOutline {
  readonly label: string;
  readonly title: string;
}

export interface ObjectOutline {
  readonly name: string;
  readonly title: string;
  readonly kind: "object" | "hypothesis";
  /** The input collections it reads, and the objects and hypotheses it uses. */
  readonly collections: readonly string[];
  readonly uses: readonly string[];
  readonly cuts: readonly RowOutline[];
}

export interface RegionOutline {
  readonly name: string;
  readonly title: string;
  readonly parent?: string;
  /** Data is not looked at here: its rows, histograms and skims stay empty. */
  readonly blind: boolean;
  /** `all` first, then the inherited rows, then its own. */
  readonly rows: readonly RowOutline[];
}

export type AxisOutline = { readonly label: string } & (
  | { readonly type: "regular"; readonly bins: number; readonly lower: number; readonly upper: number }
  | { readonly type: "variable"; readonly edges: readonly number[] }
  | { readonly type: "category_int" | "category_str" }
  /** The second axis of an efficiency: failed, passed. */
  | { readonly type: "boolean" }
);

export interface PlotStyle {
  readonly log?: boolean;
  readonly logx?: boolean;
  /** Draw underflow and overflow in the outer bins. */
  readonly fold?: boolean;
  /** Draw each dataset at unit area. */
  readonly normalize?: boolean;
  readonly xlabel?: string;
  readonly ylabel?: string;
  readonly ymin?: number;
  readonly ymax?: number;
}

export interface HistogramOutline {
  readonly key: string;
  /** The plot's name, which the histograms of `after each cut` share. */
  readonly plot: string;
  readonly region?: string;
  readonly kind: "histogram" | "profile" | "efficiency";
  /** As written, `$cut` included; the plot's name when there is none. */
  readonly title: string;
  readonly axes: readonly AxisOutline[];
  /** It is filled once for each element of a list, not once for each event. */
  readonly perItem: boolean;
  /** The text of what a profile averages or an efficiency tests. */
  readonly quantity?: string;
  readonly placement: "here" | "after" | "each" | "without";
  /** The row it is filled after or, for `without`, the row left out. */
  readonly row?: RowOutline;
  /** For `without`: where the deleted cut bounds the plotted quantity, and which side it keeps. */
  readonly thresholds?: readonly {
    readonly at: number | { readonly param: string };
    readonly keeps: "above" | "below";
  }[];
  readonly style: PlotStyle;
}

export interface VariationOutline {
  /** `jes_up` is member `up` of source `jes`. */
  readonly name: string;
  readonly source: string;
  readonly member: string;
  /** What it replaces, as written. */
  readonly targets: readonly string[];
}

export interface SkimOutline {
  readonly name: string;
  readonly region: string;
  readonly format: "root" | "parquet";
}

export interface DatasetOutline {
  readonly name: string;
  readonly title: string;
  readonly kind: "data" | "background" | "signal";
  /** As written: relative to the analysis. */
  readonly files: readonly string[];
  readonly tree?: string;
  readonly lumimask?: string;
  /** In pb. */
  readonly xsec?: number;
  readonly sumw?: number;
  /** Datasets of one group are drawn and exported as one process. */
  readonly group?: { readonly name: string; readonly title: string };
  readonly color?: string;
  /** A signal is drawn this many times larger. */
  readonly magnify?: number;
}
