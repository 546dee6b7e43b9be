import type { Cut, Selector, StageMode } from "../../../src/compiler/syntax/ast.js";
import { bestBy, sortedBy } from "./builtins.js";
import { assignments, evaluate } from "./expressions.js";
import { Candidate, DefinedItem, type Definition, type Item } from "./items.js";
import type { World } from "./world.js";

export const cutsOf = (selector: Selector) => selector.body.filter((statement) => statement.kind === "cut");

/** An object or a hypothesis in one event. */
export class Selection {
  private readonly cuts: Cut[];
  private readonly defines = new Map<string, Definition>();
  private readonly all: Item[];
  private readonly stages = new Map<string, Item[]>();

  constructor(
    private readonly selector: Selector,
    private readonly world: World,
  ) {
    this.cuts = cutsOf(selector);
    for (const statement of selector.body) {
      if (statement.kind === "define") this.defines.set(statement.name.text, this.formula(statement.value));
      if (statement.kind === "objective") this.defines.set("score", this.formula(statement.score));
    }
    const [{ members, collection }] = selector.sources;
    const items =
      members.length === 0
        ? (evaluate(collection, { world }) as Item[])
        : assignments(selector.sources, { world }).map((assigned) => new Candidate(assigned as Map<string, Item>));
    this.all = items.map((item) => new DefinedItem(item, this.defines));
  }

  /** What its name means when only its first `count` cuts apply: a collection, or a hypothesis's winner. */
  value(count = this.cuts.length) {
    const items = this.after(count);
    const objective = this.selector.body.find((statement) => statement.kind === "objective");
    if (!objective) return items;
    return bestBy(items, (item) => item.field("score"), objective.maximize);
  }

  after(count = this.cuts.length) {
    return this.passing(this.cuts.slice(0, count));
  }

  stage(mode: StageMode, label: string) {
    const at = this.cuts.findIndex((cut) => cut.label?.text === label);
    if (mode === "through") return this.after(at + 1);
    return this.passing(this.cuts.filter((_, k) => (k === at) === (mode === "only")));
  }

  failedBits(sourceItem: Item) {
    const item = new DefinedItem(sourceItem, this.defines);
    return this.cuts.reduce((mask, cut, k) => (this.passes(item, cut) ? mask : mask + 2 ** k), 0);
  }

  private passing(cuts: Cut[]) {
    const key = cuts.map((cut) => this.cuts.indexOf(cut)).join();
    if (!this.stages.has(key)) {
      this.stages.set(key, this.sorted(this.all.filter((item) => cuts.every((cut) => this.passes(item, cut)))));
    }
    return this.stages.get(key);
  }

  private passes(item: Item, cut: Cut) {
    return cut === this.world.deleted || this.formula(cut.condition)(item) === true;
  }

  private sorted(items: Item[]) {
    for (const statement of this.selector.body) {
      if (statement.kind === "sort") return sortedBy(items, this.formula(statement.key), statement.descending);
      if (statement.kind === "objective") return sortedBy(items, this.formula(statement.score), statement.maximize);
    }
    return items;
  }

  private formula(expression): Definition {
    return (self) => evaluate(expression, { world: this.world, self });
  }
}
