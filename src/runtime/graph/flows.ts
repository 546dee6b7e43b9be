import type { Instance } from "./instance.js";
import type { Resolver, Shelf } from "./resolver.js";
import type { Bound, CountStep, EventKind, RowStep, Step, WeightStep } from "./steps.js";
import { countLoop, FilterTask, ProductTask, type Survivors, type Task, type Weights, WeightTask } from "./tasks.js";

/** The events at one point of a region, and their weights; all are 1 when there are none. */
export interface Flow {
  readonly survivors: Survivors;
  readonly weights?: Weights;
}

export const NO_EVENTS: Survivors = { live: { events: new Int32Array(0), count: 0 }, undecided: 0 };

export interface Route {
  readonly resolver: Resolver;
  /** Such as `signal/`, and ` in jes_up`: they frame a step's name in messages. */
  readonly prefix: string;
  readonly suffix: string;
  readonly tolerant: boolean;
}

/**
 * Turns steps into tasks. A task is made once for each step, inputs and set of survivors, so regions, variations and
 * N-1 chains share all that they have in common. Strict chains must be built before the tolerant ones.
 */
export class FlowBuilder {
  readonly tasks: Task[] = [];
  private readonly numbers = new Map<object, number>();

  constructor(
    private readonly shelf: Shelf,
    private readonly kind: EventKind,
  ) {}

  /** The flow before the first step and after each. */
  follow(start: Flow, steps: readonly Step[], route: Route, skipped?: RowStep): Flow[] {
    const flows = [start];
    let flow = start;
    for (const step of steps) {
      if (this.endsAllEvents(step)) flow = { survivors: NO_EVENTS };
      else if (step.kind === "weight") flow = this.weigh(flow, step, route);
      else if (step !== skipped) flow = { ...flow, survivors: this.filter(flow.survivors, step, route) };
      flows.push(flow);
    }
    return flows;
  }

  /** The same with a row's cut deleted from the analysis. */
  followWithout(start: Flow, steps: readonly Step[], route: Route, row: RowStep): Flow[] {
    const tolerant = { ...route, tolerant: true };
    if (row.kind === "cut" || !row.listsCut) return this.follow(start, steps, tolerant, row);
    return this.follow(start, steps, { ...tolerant, resolver: resolverWithout(route.resolver, row) });
  }

  /** The events that pass a row's condition alone. */
  individual(all: Survivors, row: RowStep, route: Route): Survivors {
    const tolerant = { ...route, tolerant: true };
    if (row.kind === "cut" || !row.listsCut) return this.filter(all, row, tolerant);
    return this.count(all, { ...row, atMost: [] }, tolerant, (cut) => cut === row.cuts - 1);
  }

  weightValues(survivors: Survivors, original: WeightStep, route: Route): WeightTask {
    const [step, resolver] = route.resolver.replace(original);
    const inputs = resolver.inputsOf(step);
    const place = `weight ${route.prefix}${original.name}${route.suffix}`;
    const spec = { place, input: survivors, instances: inputs.used, tolerant: route.tolerant };
    return this.task(
      step,
      [survivors],
      inputs.signature,
      () => new WeightTask({ ...spec, bind: (out) => inputs.bind(step, out) }),
    );
  }

  /** A number that stands for a set of survivors or weights in signatures. */
  numberOf(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing) ?? 0;
  }

  private endsAllEvents(step: Step): boolean {
    return step.kind === "cut" && step.only !== undefined && step.only !== this.kind;
  }

  private task<T extends Task>(owner: object, from: readonly object[], signature: string, make: () => T): T {
    return this.shelf.obtain(owner, `${from.map((thing) => this.numberOf(thing))}/${signature}`, () => {
      const task = make();
      this.tasks.push(task);
      return task;
    });
  }

  private weigh(flow: Flow, step: WeightStep, route: Route): Flow {
    const { survivors, weights } = flow;
    if (survivors === NO_EVENTS || (step.on !== "all" && step.on !== this.kind)) return flow;
    const factor = this.weightValues(survivors, step, route);
    if (!weights) return { survivors, weights: factor };
    return { survivors, weights: this.task(factor, [weights], "", () => new ProductTask(weights, factor)) };
  }

  private filter(input: Survivors, step: RowStep, route: Route): Survivors {
    if (input === NO_EVENTS) return input;
    if (step.kind === "count") return this.count(input, step, route, (cut) => cut < step.cuts);
    const inputs = route.resolver.inputsOf(step);
    const spec = { place: rowPlace(step, route), input, instances: inputs.used, tolerant: route.tolerant };
    return this.task(
      step,
      [input],
      inputs.signature,
      () => new FilterTask({ ...spec, bind: (out) => inputs.bind(step, out) }),
    );
  }

  private count(input: Survivors, step: CountStep, route: Route, wanted: (cut: number) => boolean): Survivors {
    const { resolver, tolerant } = route;
    const atLeast = boundValue(step.atLeast, resolver);
    const atMost = Math.min(...(step.atMost ?? []).map((bound) => boundValue(bound, resolver)));
    if (atLeast <= 0 && atMost === Number.POSITIVE_INFINITY) return input;
    const { of } = step;
    const isLast = step.cuts === of.cuts.length;
    // Later rows and plots are likely to want the finished items anyway, unless they are many combinations.
    const keeps = isLast && (of.keeps === "best" || (of.width === 1 && of.cuts.every((_, cut) => wanted(cut))));
    const enough = Number.isFinite(atMost) ? atMost + 1 : atLeast;
    const instance = resolver.selection(of, wanted, keeps ? of.keeps : enough);
    const spec = { place: rowPlace(step, route), input, instances: [instance], tolerant };
    const make = (): FilterTask =>
      new FilterTask({ ...spec, bind: (out) => countLoop(instance.view, atLeast, atMost, out) });
    return this.task(instance, [input], `${atLeast},${atMost}`, make);
  }
}

export function resolverWithout(resolver: Resolver, row: RowStep): Resolver {
  return row.kind === "count" && row.listsCut ? resolver.without({ of: row.of, cut: row.cuts - 1 }) : resolver;
}

function rowPlace(step: RowStep, route: Route): string {
  return `row ${route.prefix}${step.name}${route.suffix}`;
}

function boundValue(bound: Bound, resolver: Resolver): number {
  if (typeof bound === "number") return bound;
  const { view } = resolver.instanceOf(bound.param) as Instance<number>;
  return (bound.rounded === "up" ? Math.ceil(view) : Math.floor(view)) + bound.plus;
}
