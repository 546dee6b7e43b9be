import type { Declaration, Plot, Weight } from "../../../src/compiler/syntax/ast.js";
import { parse } from "../../../src/compiler/syntax/parse.js";
import { Sums } from "../../support/sums.js";
import type { Scope } from "./expressions.js";
import { fill } from "./plots.js";
import { startEvent, TooClose } from "./rounding.js";
import { RegionLayout, type Row } from "./rows.js";
import { type ToyEvent, World } from "./world.js";

/**
 * Runs an analysis one event at a time, straight from its syntax tree and as the language's description reads. It
 * shares only the parser with the compiler. `decided` holds the events that rounding cannot sway, which it summed.
 */
export function evaluateNaively(text: string, events: ToyEvent[], isData: boolean) {
  const { declarations } = parse({ path: "random.sel", text }).tree;
  const sums = new Sums();
  const decided = events.filter((event) => {
    try {
      for (const [key, amount] of sumsOfEvent(declarations, event, isData)) sums.add([], { [key]: amount });
      return true;
    } catch (error) {
      if (error instanceof TooClose) return false;
      throw error;
    }
  });
  return { sums, decided };
}

function sumsOfEvent(declarations: readonly Declaration[], event: ToyEvent, isData: boolean) {
  startEvent();
  const sums = new Sums();
  const variations = declarations.flatMap((each) =>
    each.kind === "vary" && !isData
      ? each.cases.map(({ name, assignments }) => [`${each.name.text}_${name.text}`, assignments] as const)
      : [],
  );
  for (const [variation, assignments] of [["nominal", []] as const, ...variations]) {
    const world = new World(declarations, event, isData, assignments);
    const topLevel = new RegionLayout(declarations, { body: declarations.filter((each) => each.kind === "plot") });
    new RegionPass(topLevel, world, sums, variation, []).fillPlots();
    for (const region of declarations.filter((each) => each.kind === "region")) {
      const pass = new RegionPass(new RegionLayout(declarations, region), world, sums, variation, [region.name.text]);
      pass.countRows();
      pass.fillPlots();
      if (variation === "nominal") pass.study();
    }
  }
  return sums;
}

const product = (weights: readonly Weight[], world: World) =>
  weights.reduce((sofar, each) => sofar * world.weight(each), 1);

class RegionPass {
  private readonly passed: Row[];

  constructor(
    private readonly layout: RegionLayout,
    private readonly world: World,
    private readonly sums: Sums,
    private readonly variation: string,
    /** The region's name, or nothing at top level. */
    private readonly place: string[],
  ) {
    const failed = layout.rows.findIndex((row) => !row.passes(world));
    this.passed = failed < 0 ? layout.rows : layout.rows.slice(0, failed);
  }

  countRows() {
    for (const { label, weights } of this.passed) {
      const weight = product(weights, this.world);
      this.sums.add([this.variation, "cutflow", ...this.place, label], { events: 1, sumw: weight, sumw2: weight ** 2 });
    }
  }

  study() {
    for (const row of this.layout.rows.slice(1)) {
      const counts = {
        individual: Number(row.passesAlone(this.world)),
        nMinusOne: Number(this.passesAll(this.world.without(row.cut))),
      };
      this.sums.add(["study", ...this.place, row.label], counts);
    }
  }

  fillPlots() {
    for (const { plot, rowsBefore, weights } of this.layout.plots) {
      const { placement } = plot;
      if (!placement) {
        if (this.passed.length >= rowsBefore) this.fill(plot, [], { world: this.world }, weights);
      } else if (placement.kind === "without") {
        const world = this.world.without(this.layout.rows.find((row) => row.label === placement.row.text).cut);
        if (this.passesAll(world)) this.fill(plot, [], { world }, this.layout.weights);
      } else if (placement.kind === "after") {
        for (const row of this.passed.filter(({ label }) => label === placement.row.text))
          this.fillAfter(plot, [], row);
      } else {
        const rows = this.passed.filter(({ object }) => !placement.object || object === placement.object.text);
        for (const row of rows) this.fillAfter(plot, [row.label], row);
      }
    }
  }

  private passesAll(world: World) {
    return this.layout.rows.every((row) => row.passes(world));
  }

  private fillAfter(plot: Plot, suffix: string[], row: Row) {
    const stages = new Map([...this.layout.listed.keys()].map((name) => [name, row.listed.get(name) ?? 0]));
    this.fill(plot, suffix, { world: this.world, stages }, row.weights);
  }

  private fill(plot: Plot, suffix: string[], scope: Scope, weights: readonly Weight[]) {
    const key = [...this.place, plot.name.text, ...suffix].join("/");
    fill(this.sums, [this.variation, "histogram", key], plot, scope, product(weights, scope.world));
  }
}
