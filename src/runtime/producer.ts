type InputKinds = Readonly<Record<string, "number" | "list">>;
type OutputKinds = Readonly<Record<string, "number" | "boolean" | "list">>;

/** One event's inputs. A list is valid only during the call. */
export type EventInputs<I extends InputKinds> = {
  readonly [K in keyof I]: I[K] extends "list" ? Float64Array : number;
};

/** One event's outputs. `undefined` is a missing value. */
export type EventOutputs<O extends OutputKinds> = {
  readonly [K in keyof O]:
    | (O[K] extends "list" ? ArrayLike<number> : O[K] extends "boolean" ? boolean : number)
    | undefined;
};

/** Event `n` of a batch owns the values from `offsets[n]` up to `offsets[n + 1]`. */
export interface ListColumn {
  readonly values: ArrayLike<number>;
  readonly offsets: ArrayLike<number>;
}

/** The inputs of a batch's live events, valid until `produce` returns. */
export interface BatchInputs<I extends InputKinds> {
  readonly count: number;
  readonly columns: {
    readonly [K in keyof I]: I[K] extends "list" ? { values: Float64Array; offsets: Int32Array } : Float64Array;
  };
}

export type BatchOutputs<O extends OutputKinds> = {
  readonly [K in keyof O]: O[K] extends "list"
    ? ListColumn
    : ArrayLike<O[K] extends "boolean" ? boolean | number : number>;
};

interface Phases<Inputs, Outputs, State> {
  /** Called once for each batch slot of each stream (and each event position in it, for two phases per event). */
  createState?(): State;
  /** Starts external work. `produce` is called with the same state once the promise has settled. */
  acquire?(inputs: Inputs, state: State): Promise<void>;
  produce(inputs: Inputs, state: State): Outputs;
}

interface Signature<I, O> {
  /** In the order of the arguments in the analysis. */
  readonly inputs: I;
  readonly outputs: O;
}

export interface EventProducer<I extends InputKinds = InputKinds, O extends OutputKinds = OutputKinds, State = unknown>
  extends Signature<I, O>,
    Phases<EventInputs<I>, EventOutputs<O>, State> {
  readonly per: "event";
}

export interface BatchProducer<I extends InputKinds = InputKinds, O extends OutputKinds = OutputKinds, State = unknown>
  extends Signature<I, O>,
    Phases<BatchInputs<I>, BatchOutputs<O>, State> {
  readonly per: "batch";
}

/** Any producer, as the engine calls it. */
export interface Producer extends Signature<InputKinds, OutputKinds>, Phases<unknown, object, unknown> {
  readonly per: "event" | "batch";
}

/** Declares a TypeScript step that an analysis runs with `produce NAME = producer(inputs…)`. */
export function defineProducer<const I extends InputKinds, const O extends OutputKinds, State = undefined>(
  producer: EventProducer<I, O, State>,
): EventProducer<I, O, State>;
export function defineProducer<const I extends InputKinds, const O extends OutputKinds, State = undefined>(
  producer: BatchProducer<I, O, State>,
): BatchProducer<I, O, State>;
export function defineProducer(producer: Producer): Producer {
  return producer;
}
