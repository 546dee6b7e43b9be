import type { RowOutline } from "../../../runtime/outline.js";
import type { Cut, Span } from "../../syntax/ast.js";
import type { Bound, Node } from "../../terms/nodes.js";
import type { Facts } from "../facts.js";
import type { CheckedSelector } from "../objects/selectors.js";
import type { Scope } from "../scope.js";

export interface Row extends RowOutline {
  /** How many steps there are up to and including this row. */
  readonly steps: number;
  /** Set for the rows of `require`. */
  readonly selector?: CheckedSelector;
  /** The cut that it stands for, in the region or in the selector. */
  readonly cut?: Cut;
}

/** How far a region has listed an object's cuts. */
export interface Listing {
  readonly cuts: number;
  /** Upper bounds that wait for the object's last cut. */
  readonly waiting: readonly { readonly bound: Bound; readonly span: Span }[];
}

/** A region as far as it has been read, with all that it inherits. */
export interface RegionState {
  readonly name: string;
  readonly scope: Scope;
  readonly steps: Node[];
  readonly rows: Row[];
  readonly listings: Map<CheckedSelector, Listing>;
  readonly facts: Facts;
  /** Some row was lost to a fault, so an unknown label says nothing new. */
  damaged: boolean;
}

export function addRow(region: RegionState, step: Node, row: Omit<Row, "steps">): void {
  region.steps.push(step);
  region.rows.push({ ...row, steps: region.steps.length });
}
