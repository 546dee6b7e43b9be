import type { Declared } from "./context.js";
import type { Dice } from "./dice.js";
import type { Expressions } from "./expressions.js";
import { KINDS } from "./selectors.js";

const BINS = [
  "bins 8 from 0 to 80",
  "bins 5 from -2.5 to 2.5",
  "bins 3 from 0.5 to 20",
  "bins [-1, 0, 1, 2.5, 10, 30, 100]",
];
const BOUNDS = ["#", "#", "#", "#", "# >= 1", "# > 1", "# == 2", "1 <= # <= 3", "# <= 2", "# < 3", "0 < # < 4"];

export function writePlot(dice: Dice, expressions: Expressions) {
  const name = dice.name("plot");
  const collection = expressions.collection();
  const binned = (value: string) => `${value} ${dice.pick(BINS)}`;
  const perItem = () => expressions.field(collection, "number");
  return dice.oneOf(
    () => `plot ${name}: ${binned(expressions.risky())}`,
    () => `plot ${name}: ${binned(perItem())}`,
    () => `plot ${name}: ${binned(`[${expressions.generator((body) => body.number())}]`)}`,
    () => `plot ${name}: ${expressions.integer()} bins each`,
    () => `plot ${name}: ${expressions.boolean()} bins 2 from 0 to 2`,
    () => `plot ${name}: (if ${expressions.boolean()} then "yes" else "no") bins each, ${binned(expressions.number())}`,
    () => `plot ${name}: ${binned(perItem())}, ${binned(dice.chance(0.6) ? perItem() : expressions.number())}`,
    () =>
      `profile ${name}: ${expressions.number()} over ${dice.chance(0.5) ? binned(expressions.number()) : "nPV bins each"}`,
    () => `profile ${name}: ${perItem()} over ${binned(perItem())}`,
  );
}

/** A region as it grows. A child starts from a copy of its parent. */
export class RegionWriter {
  readonly name: string;
  readonly lines: string[] = [];
  readonly rows: string[];
  private readonly required: Map<Declared, { listed: number; bounds: string }>;
  private expressions: Expressions;

  constructor(
    private readonly dice: Dice,
    topLevel: Expressions,
    parent?: RegionWriter,
  ) {
    this.name = dice.name("region");
    this.rows = [...(parent?.rows ?? [])];
    this.required = new Map(parent?.required);
    this.expressions = parent?.expressions ?? topLevel;
    this.lines.push(`region ${this.name}${parent ? ` from ${parent.name}` : ""} {`);
    dice.repeat(2, parent ? 3 : 6, () => this.addStatement());
    for (const [object, { listed, bounds }] of this.required) {
      if (listed < object.cuts.length && /==|# </.test(bounds)) this.addRequirement(object, true);
    }
    dice.repeat(1, 3, () => this.add(`${writePlot(dice, this.expressions)} ${this.placement()}`.trim()));
    this.lines.push("}");
  }

  private add(statement: string) {
    this.lines.push(`  ${statement}`);
  }

  private addStatement() {
    const { dice, expressions } = this;
    const require = () => this.addRequirement(dice.pick(expressions.context.declared), dice.chance(0.6));
    dice.oneOf(
      require,
      require,
      require,
      () => {
        this.rows.push(dice.name("c"));
        this.add(`cut ${this.rows.at(-1)}: ${expressions.cut()}`);
      },
      () => this.add(`weight ${dice.name("weight")}: ${expressions.weight()}`),
      () => this.add(writePlot(dice, expressions)),
      () => {
        const value = { text: dice.name("local"), kind: dice.pick(KINDS) };
        this.add(`define ${value.text} = ${expressions.of(value.kind)}`);
        this.expressions = expressions.with({ values: [...expressions.context.values, value] });
      },
    );
  }

  /** The parts of an interleaved requirement repeat its bounds. */
  private addRequirement(object: Declared, toTheEnd: boolean) {
    const { dice } = this;
    const { text, cuts } = object;
    const earlier = this.required.get(object);
    const first = earlier?.listed ?? 0;
    const bounds = earlier && first < cuts.length ? earlier.bounds : object.isHypothesis ? "#" : dice.pick(BOUNDS);
    const end = toTheEnd || first === cuts.length ? cuts.length : dice.between(first + 1, cuts.length);
    this.add(`require ${bounds.replace("#", text)}${end < cuts.length ? ` through ${cuts[end - 1]}` : ""}`);
    this.required.set(object, { listed: end, bounds });
    this.rows.push(...cuts.slice(first, end).map((label) => `${text}.${label}`));
    if (first === end && !this.rows.includes(text)) this.rows.push(text);
  }

  private placement() {
    const { dice, rows, required } = this;
    return dice.oneOf(
      () => "",
      () => "after each cut",
      rows.length > 0 && (() => `after cut ${dice.pick(rows)}`),
      rows.length > 0 && (() => `without cut ${dice.pick(rows)}`),
      required.size > 0 && (() => `after each cut on ${dice.pick([...required.keys()]).text}`),
    );
  }
}
