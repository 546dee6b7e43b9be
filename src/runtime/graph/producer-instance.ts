import type { EventList } from "../../io/column.js";
import { messageOf } from "../../io/errors.js";
import type { Batch } from "../engine-types.js";
import type { ListColumn } from "../producer.js";
import { Collector } from "./collector.js";
import { EventBuffer } from "./event-buffer.js";
import { eventError, raising, runLoop } from "./faults.js";
import { withRoom } from "./growth.js";
import { type Inputs, Instance } from "./instance.js";
import type { ProducerNode } from "./nodes.js";
import { Product, type Products } from "./products.js";

const MAX_EVENTS_ACQUIRING = 64;

type Outputs = Readonly<Record<string, unknown>>;

/** A producer's states in one slot. Variations run one after the other there, so they can share them. */
export class ProducerStates {
  private readonly states: unknown[] = [];

  constructor(private readonly node: ProducerNode) {}

  at(lane: number): unknown {
    while (this.states.length <= lane) this.states.push(this.node.producer.createState?.());
    return this.states[lane];
  }
}

/** Runs a user's producer for the events that are about to need it, each of them once. */
export class ProducerInstance extends Instance<Products> {
  view: Products;
  private readonly collector: Collector;
  private readonly inputKinds: readonly (readonly [string, string])[];
  private readonly outputKinds: readonly (readonly [string, string])[];
  private readonly fresh = new EventBuffer();
  private readonly single: (number | boolean)[] = [0];
  private done: Uint8Array = new Uint8Array(0);

  constructor(
    readonly node: ProducerNode,
    private readonly inputs: Inputs,
    private readonly states: ProducerStates,
  ) {
    super(inputs.used);
    this.inputKinds = Object.entries(node.producer.inputs);
    this.outputKinds = Object.entries(node.producer.outputs);
    this.collector = new Collector(this.inputKinds.length);
    this.view = this.outputKinds.map(() => new Product());
  }

  protected open(batch: Batch): void {
    const count = batch.stop - batch.start;
    this.done = withRoom(this.done, count).fill(0, 0, count);
    for (const product of this.view) product.start(count);
  }

  protected override extend(batch: Batch, live: EventList): Promise<void> | undefined {
    const count = this.gather(batch, live);
    if (count === 0) return undefined;
    if (this.node.producer.per === "batch") return this.call(batch, 0, 0);
    if (this.node.producer.acquire) return this.acquireEvents(batch, count);
    for (let n = 0; n < count; n++) this.call(batch, n, 0);
    return undefined;
  }

  /** Events with a missing input are left out, so their outputs stay missing. */
  private gather(batch: Batch, live: EventList): number {
    const { fresh, done, collector } = this;
    fresh.clear(live.count);
    for (let n = 0; n < live.count; n++) {
      if (done[live.events[n]] === 0) fresh.pass(live.events[n]);
      done[live.events[n]] = 1;
    }
    runLoop(fresh, {
      loop: this.inputs.bind(this.node, collector),
      restart: () => collector.start(fresh.count),
      onFault: raising(batch, `the inputs of ${this.node.name}`),
    });
    return collector.gathered.count;
  }

  private async acquireEvents(batch: Batch, count: number): Promise<void> {
    let next = 0;
    const runLane = async (lane: number): Promise<void> => {
      try {
        while (next < count) await this.call(batch, next++, lane);
      } finally {
        next = count;
      }
    };
    await Promise.all(Array.from({ length: Math.min(count, MAX_EVENTS_ACQUIRING) }, (_, lane) => runLane(lane)));
  }

  /** Runs both phases for gathered event `n`, or for all of them if the producer works per batch. */
  private call(batch: Batch, n: number, lane: number): Promise<void> | undefined {
    const { producer, name } = this.node;
    const fail = (error: unknown): never => {
      const place = producer.per === "batch" ? `producer ${name}, in the batch from here` : `producer ${name}`;
      throw eventError(batch, this.collector.gathered.events[n], place, messageOf(error));
    };
    try {
      const state = this.states.at(lane);
      const inputs = producer.per === "batch" ? this.batchInputs() : this.eventInputs(n);
      const produce = (): undefined => {
        const outputs = producer.produce(inputs, state) as Outputs;
        if (producer.per === "batch") this.storeBatch(outputs);
        else this.storeEvent(outputs, this.collector.gathered.events[n]);
      };
      return producer.acquire ? Promise.resolve(producer.acquire(inputs, state)).then(produce).catch(fail) : produce();
    } catch (error) {
      return fail(error);
    }
  }

  private eventInputs(n: number): object {
    const inputs: Record<string, number | Float64Array> = {};
    this.inputKinds.forEach(([name, kind], index) => {
      const { values, offsets } = this.collector.columns[index];
      inputs[name] = kind === "list" ? values.subarray(offsets[n], offsets[n + 1]) : values[n];
    });
    return inputs;
  }

  private batchInputs(): object {
    const { count } = this.collector.gathered;
    const columns = this.inputKinds.map(([name, kind], index) => {
      const column = this.collector.columns[index];
      const values = column.values.subarray(0, column.length);
      return [name, kind === "list" ? { values, offsets: column.offsets.subarray(0, count + 1) } : values];
    });
    return { count, columns: Object.fromEntries(columns) };
  }

  private storeEvent(outputs: Outputs, entry: number): void {
    this.outputKinds.forEach(([name, kind], index) => {
      const output = outputs[name];
      if (output === undefined && name in outputs) return;
      if (kind === "list" && isArrayLike(output)) {
        this.view[index].store(entry, output, 0, output.length);
      } else if (typeof output === kind) {
        this.single[0] = output as number | boolean;
        this.view[index].store(entry, this.single, 0, 1);
      } else {
        throw new Error(`its output ${name} is ${typeof output}, not a ${kind}`);
      }
    });
  }

  private storeBatch(outputs: Outputs): void {
    const { events, count } = this.collector.gathered;
    this.outputKinds.forEach(([name, kind], index) => {
      const { values, offsets } = (
        kind === "list" ? (outputs[name] ?? {}) : { values: outputs[name] }
      ) as Partial<ListColumn>;
      if (!isArrayLike(values) || (kind === "list" && !isArrayLike(offsets))) {
        throw new Error(`its output ${name} is not ${kind === "list" ? "{ values, offsets }" : "an array"}`);
      }
      for (let n = 0; n < count; n++) {
        const from = offsets ? offsets[n] : n;
        const to = offsets ? offsets[n + 1] : n + 1;
        if (!(from >= 0 && from <= to && to <= values.length)) {
          throw new Error(`its output ${name} has no values for event ${n} of ${count}`);
        }
        this.view[index].store(events[n], values, from, to);
      }
    });
  }
}

function isArrayLike(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}
