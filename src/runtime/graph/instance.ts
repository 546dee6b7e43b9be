import type { EventList } from "../../io/column.js";
import type { Batch } from "../engine-types.js";
import type { Code, Needs, Views } from "./nodes.js";

/** A node with buffers of its own, in one slot. */
export abstract class Instance<View = unknown> {
  private static created = 0;
  readonly id = Instance.created++;
  /** This instance and all that it reads, each after its own inputs. */
  readonly closure: readonly Instance[];
  abstract view: View;
  private openBatch: Batch | undefined;

  constructor(inputs: readonly Instance[] = []) {
    this.closure = [...closureOf(inputs), this];
  }

  /** Makes the view usable for the live events, provided that the inputs are ready. Only producers may have to wait. */
  prepare(batch: Batch, live: EventList): Promise<void> | undefined {
    if (this.openBatch !== batch) {
      this.open(batch, live);
      this.openBatch = batch;
    }
    return this.extend(batch, live);
  }

  /** Called once per batch. */
  protected abstract open(batch: Batch, live: EventList): void;

  /** Called whenever some events are about to need the view. */
  protected extend(_batch: Batch, _live: EventList): Promise<void> | undefined {
    return undefined;
  }
}

export function closureOf(instances: readonly Instance[]): Instance[] {
  return [...new Set(instances.flatMap(({ closure }) => closure))];
}

export class Constant<View> extends Instance<View> {
  constructor(public view: View) {
    super();
  }

  protected open(): void {}
}

/** The instances that meet the needs of some code. */
export class Inputs {
  /** Equal for equal instances. */
  readonly signature: string;

  constructor(
    private readonly byName: ReadonlyMap<string, Instance>,
    /** Without those that only the other kind of events reads. */
    readonly used: readonly Instance[],
  ) {
    this.signature = used.map(({ id }) => id).join();
  }

  bind<Out, Work>(code: Code<Needs, Out, Work>, out: Out): Work {
    const views: Record<string, unknown> = {};
    for (const [name, instance] of this.byName) views[name] = instance.view;
    return code.bind(views as Views<Needs>, out);
  }
}
