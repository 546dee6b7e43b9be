import type { Analysis } from "../analysis.js";
import type { HistogramOutline } from "../outline.js";
import { type Tally, tallyKey } from "../tally.js";
import { RowCounter, type RowTarget, StudyCounter, WeightSum } from "./cutflow-counter.js";
import { type Flow, FlowBuilder, NO_EVENTS, type Route, resolverWithout } from "./flows.js";
import type { SelectorNode } from "./nodes.js";
import { type PlotScratch, PlotTask } from "./plot-task.js";
import { type Listed, Resolver, type Setting } from "./resolver.js";
import { SaveTask } from "./save-task.js";
import { type HistogramManager, type Plot, type RowStep, type Step, stepsOf, type Variation } from "./steps.js";
import type { Survivors, Task } from "./tasks.js";

/** All that a slot does for each batch, in order. */
export interface Schedule {
  readonly selecting: readonly Task[];
  readonly counters: readonly { addTo(tally: Tally): void }[];
  readonly plots: readonly PlotTask[];
  readonly saves: readonly SaveTask[];
}

/** One region, or the top level, in one variation. */
interface Lane {
  readonly variation: string;
  readonly manager: HistogramManager;
  /** The top-level weights, then the region's steps. */
  readonly steps: readonly Step[];
  readonly route: Route;
  readonly flows: readonly Flow[];
}

function listedBy(steps: readonly Step[]): Listed {
  const listed = new Map<SelectorNode, number>();
  for (const step of steps)
    if (step.kind === "count") listed.set(step.of, Math.max(step.cuts, listed.get(step.of) ?? 0));
  return listed;
}

function rowsOf(steps: readonly Step[]): RowStep[] {
  return steps.filter((step) => step.kind !== "weight");
}

export class Scheduler {
  private readonly builder: FlowBuilder;
  private readonly counters: { addTo(tally: Tally): void }[] = [];
  private readonly plots: PlotTask[] = [];
  private readonly saves: SaveTask[] = [];
  private readonly histograms: ReadonlyMap<string, HistogramOutline>;
  private readonly topSteps: number;

  constructor(
    private readonly analysis: Analysis,
    private readonly setting: Setting,
    private readonly all: Survivors,
    private readonly scratch: PlotScratch,
  ) {
    this.builder = new FlowBuilder(setting.shelf, setting.isData ? "data" : "simulation");
    this.histograms = new Map(analysis.outline.histograms.map((histogram) => [histogram.key, histogram]));
    this.topSteps = analysis.graph.weights.length;
  }

  schedule(study: boolean): Schedule {
    const variations = this.setting.isData ? [] : this.analysis.graph.variations;
    const lanes = [undefined, ...variations].flatMap((variation) => this.lanesOf(variation));
    this.sumGeneratorWeight();
    for (const lane of lanes) {
      this.countRows(lane, study);
      for (const plot of lane.manager.plots) this.placePlot(lane, plot);
      if (lane.variation === "nominal") this.placeSaves(lane);
    }
    return { selecting: this.builder.tasks, counters: this.counters, plots: this.plots, saves: this.saves };
  }

  private lanesOf(variation: Variation | undefined): Lane[] {
    const { graph, outline } = this.analysis;
    const resolver = new Resolver(this.setting, { variation });
    const suffix = variation ? ` in ${variation.name}` : "";
    const blinded = new Set(
      outline.regions.filter(({ blind }) => blind && this.setting.isData).map(({ name }) => name),
    );
    this.builder.follow({ survivors: this.all }, graph.weights, { resolver, prefix: "", suffix, tolerant: false });
    return graph.managers
      .filter(({ filter }) => !filter || !blinded.has(filter.name))
      .map((manager) => {
        const steps = [...graph.weights, ...stepsOf(manager.filter)];
        const route = { resolver, prefix: manager.filter ? `${manager.filter.name}/` : "", suffix, tolerant: false };
        const flows = this.builder.follow({ survivors: this.all }, steps, route);
        return { variation: variation?.name ?? "nominal", manager, steps, route, flows };
      });
  }

  private sumGeneratorWeight(): void {
    const step = this.analysis.graph.weights.find(({ name }) => name === "generator");
    if (!step || this.setting.isData) return;
    const route = { resolver: new Resolver(this.setting, {}), prefix: "", suffix: "", tolerant: false };
    const weights = this.builder.weightValues(this.all, step, route);
    this.counters.push(new WeightSum(tallyKey(["generator"]), { survivors: this.all, weights }));
  }

  private countRows({ variation, manager, steps, route, flows }: Lane, study: boolean): void {
    if (!manager.filter) return;
    const rows = rowsOf(steps);
    const key = tallyKey(["cutflow", variation, manager.filter.name]);
    const target = (row: number): RowTarget => ({ key, rowCount: rows.length + 1, row });
    this.counterOf(flows[this.topSteps]).targets.push(target(0));
    rows.forEach((row, index) => {
      const after = flows[steps.indexOf(row) + 1];
      this.counterOf(after).targets.push(target(index + 1));
      if (!study) return;
      const individual = after.survivors === NO_EVENTS ? NO_EVENTS : this.builder.individual(this.all, row, route);
      const without = this.builder.followWithout({ survivors: this.all }, rows, route, row);
      this.counters.push(new StudyCounter(target(index + 1), individual, without[rows.length].survivors));
    });
  }

  private counterOf(flow: Flow): RowCounter {
    const signature = `rows/${flow.weights ? this.builder.numberOf(flow.weights) : ""}`;
    return this.setting.shelf.obtain(flow.survivors, signature, () => {
      const counter = new RowCounter(flow);
      this.counters.push(counter);
      return counter;
    });
  }

  private placePlot({ variation, steps, route, flows }: Lane, plot: Plot): void {
    for (const { key, afterSteps, without } of plot.places) {
      const before = steps.slice(0, this.topSteps + afterSteps);
      const deleted = rowsOf(steps).find(({ name }) => name === without);
      const chain = deleted ? this.builder.followWithout({ survivors: this.all }, before, route, deleted) : flows;
      const { survivors, weights } = chain[before.length];
      const histogram = this.histograms.get(key);
      if (survivors === NO_EVENTS || !histogram) continue;
      const resolver = deleted ? resolverWithout(route.resolver, deleted) : route.resolver;
      const inputs = resolver.inputsOf(plot, listedBy(before));
      const task = this.setting.shelf.obtain(plot, `${this.builder.numberOf(survivors)}/${inputs.signature}`, () => {
        const made = new PlotTask(
          `plot ${route.prefix}${plot.name}${route.suffix}`,
          survivors,
          plot,
          inputs,
          this.scratch,
        );
        this.plots.push(made);
        return made;
      });
      task.addTarget({ variation, histogram, weights });
    }
  }

  private placeSaves({ manager, route, flows }: Lane): void {
    for (const save of manager.saves) {
      const { survivors } = flows[this.topSteps + save.afterSteps];
      if (survivors !== NO_EVENTS) this.saves.push(new SaveTask(survivors, save, route.resolver.inputsOf(save)));
    }
  }
}
