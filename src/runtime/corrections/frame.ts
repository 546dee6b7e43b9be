/** The state of one lookup. Nodes pass numbers through it, because a double that crosses a call may be boxed. */
export class Frame {
  /** The numeric inputs, as transforms and compounds have changed them. */
  readonly values: Float64Array;
  readonly strings: string[];
  result = Number.NaN;

  constructor(inputs: number) {
    this.values = new Float64Array(inputs);
    this.strings = new Array<string>(inputs).fill("");
  }
}

export interface LookupNode {
  /** Sets `frame.result`. */
  evaluate(frame: Frame): void;
}

/** An input as nodes see it. */
export interface InputSlot {
  readonly position: number;
  readonly isInteger: boolean;
  /** Such as `correction "pileup": input NumTrueInteractions`, to open an error. */
  readonly label: string;
}
