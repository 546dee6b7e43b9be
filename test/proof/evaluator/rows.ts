import type {
  Cut,
  Declaration,
  Expression,
  Plot,
  Region,
  Require,
  Selector,
  Weight,
} from "../../../src/compiler/syntax/ast.js";
import { evaluate } from "./expressions.js";
import type { Item } from "./items.js";
import { cutsOf } from "./selection.js";
import type { World } from "./world.js";

export interface Row {
  readonly label: string;
  passes(world: World): boolean;
  passesAlone(world: World): boolean;
  /** What N-1 deletes. */
  readonly cut: object;
  readonly object?: string;
  /** The weights written before it. */
  readonly weights: readonly Weight[];
  /** How many cuts of each required object are listed up to here. */
  readonly listed: ReadonlyMap<string, number>;
}

/** The rows of a region, `all` and the inherited ones first, and its own plots. */
export class RegionLayout {
  readonly rows: Row[] = [];
  readonly plots: { plot: Plot; rowsBefore: number; weights: readonly Weight[] }[] = [];
  weights: readonly Weight[];
  readonly listed = new Map<string, number>();
  private readonly upperBounds = new Map<string, number>();

  constructor(
    private readonly declarations: readonly Declaration[],
    region: Pick<Region, "parent" | "body">,
  ) {
    this.weights = declarations.filter((each) => each.kind === "weight");
    this.addRow("all", {}, () => true);
    this.read(region);
  }

  private read({ parent, body }: Pick<Region, "parent" | "body">) {
    if (parent)
      this.read(this.declarations.find((each) => each.kind === "region" && each.name.text === parent.text) as Region);
    this.plots.length = 0;
    for (const statement of body) {
      if (statement.kind === "weight") this.weights = [...this.weights, statement];
      if (statement.kind === "plot")
        this.plots.push({ plot: statement, rowsBefore: this.rows.length, weights: this.weights });
      if (statement.kind === "cut") this.addCut(statement);
      if (statement.kind === "require") this.addRequirement(statement);
    }
  }

  private addCut(cut: Cut) {
    this.addRow(cut.label.text, cut, (world) => world.deleted === cut || evaluate(cut.condition, { world }) === true);
  }

  private addRequirement(statement: Require) {
    const { name, least, most } = boundsOf(statement.condition);
    const selector = this.declarations.find((each) => "sources" in each && each.name.text === name) as Selector;
    const cuts = cutsOf(selector);
    const first = this.listed.get(name) ?? 0;
    const end = statement.through
      ? cuts.findIndex((cut) => cut.label.text === statement.through.text) + 1
      : cuts.length;
    const upper = Math.min(most, this.upperBounds.get(name) ?? Infinity);
    this.upperBounds.set(name, end < cuts.length ? upper : Infinity);
    const holdsAfter = (count: number, world: World) => {
      const selection = world.selection(name);
      if (count < cuts.length) return selection.after(count).length >= least;
      if (selector.kind === "hypothesis") return selection.value() !== undefined;
      return selection.after(count).length >= least && selection.after(count).length <= upper;
    };
    for (let k = first; k < end; k++) {
      const label = cuts[k].label.text;
      this.listed.set(name, k + 1);
      const needsWinner = selector.kind === "hypothesis" && k === cuts.length - 1;
      const counts = (item: Item) => !needsWinner || !Number.isNaN(Number(item.field("score")));
      const alone = (world: World) => world.selection(name).stage("only", label).filter(counts).length >= least;
      this.addRow(`${name}.${label}`, cuts[k], (world) => holdsAfter(k + 1, world), name, alone);
    }
    if (first < end) return;
    this.listed.set(name, first);
    const repeats = this.rows.filter((row) => row.object === name && !row.label.includes(".")).length;
    const passes = (world: World) => world.deleted === statement || holdsAfter(end, world);
    this.addRow(repeats > 0 ? `${name}_${repeats + 1}` : name, statement, passes, name);
  }

  private addRow(label: string, cut: object, passes: Row["passes"], object?: string, passesAlone = passes) {
    this.rows.push({ label, cut, passes, passesAlone, object, weights: this.weights, listed: new Map(this.listed) });
  }
}

function boundsOf(condition: Expression) {
  if (condition.kind === "name") return { name: condition.name, least: 1, most: Infinity };
  const { operands, operators } = condition;
  const at = operands.findIndex((operand) => operand.kind === "name");
  const bounds = { name: operands[at].name, least: 0, most: Infinity };
  operators.forEach((operator, k) => {
    const limit = operands[k < at ? k : k + 1].value;
    const step = operator.includes("=") ? 0 : 1;
    const isLower = operator.startsWith("<") === k < at;
    if (operator === "==" || isLower) bounds.least = limit + step;
    if (operator === "==" || !isLower) bounds.most = limit - step;
  });
  return bounds;
}
