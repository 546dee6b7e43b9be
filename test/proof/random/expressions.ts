import {
  COMPUTED,
  type CollectionText,
  type Context,
  commonShape,
  type ItemText,
  type Kind,
  VECTOR,
} from "./context.js";
import type { Dice } from "./dice.js";

const MOST_LOOPS = 400;
const COMPARISONS = ["<", "<=", ">", ">=", ">", "!=", "=="];

/** Writes well-typed expressions that may be missing, but are finite and raise no error. */
export class Expressions {
  constructor(
    private readonly dice: Dice,
    readonly context: Context,
    private readonly depth: number,
  ) {}

  with(changes: Partial<Context>) {
    return new Expressions(this.dice, { ...this.context, ...changes }, this.depth);
  }

  private get inner() {
    return new Expressions(this.dice, this.context, this.depth - 1);
  }

  private get isLeaf() {
    return this.depth <= 0 || this.dice.chance(0.15);
  }

  of(kind: Kind): string {
    return this[kind]();
  }

  literal() {
    return this.dice.pick(["0", "0.5", "1", "1.25", "2", "5", "10", "20", "30", "42.5", "(-1)"]);
  }

  number(): string {
    const { dice, inner } = this;
    if (this.isLeaf) return this.leaf("number");
    return dice.oneOf(
      () => this.anyKind("number"),
      () => this.anyKind("number"),
      () => this.integer(),
      () => `(${inner.number()} ${dice.pick(["+", "-", "*"])} ${dice.chance(0.4) ? this.literal() : inner.number()})`,
      () => `(${inner.number()} / (abs(${inner.number()}) + 2))`,
      () =>
        dice
          .pick([
            "abs(#)",
            "(-#)",
            "sqrt(abs(#) + 1)",
            "log(abs(#) + 2)",
            "atan(#)",
            "(# ^ 2)",
            "hypot(#, 3)",
            "clamp(#, 1, 30)",
          ])
          .replace("#", inner.number()),
      () => `${dice.pick(["min", "max"])}(${inner.number()}, ${inner.number()})`,
      () => `${dice.pick(["sum", "mean", "min", "max"])}(${this.list("number")})`,
      () => `${dice.pick(["deltaR", "deltaR", "deltaPhi", "deltaEta"])}(${inner.vector()}, ${inner.vector()})`,
      () => `mt(${inner.vector()}, MET)`,
      () => `${this.vector()}.${dice.pick(["pt", "mass", ...COMPUTED])}`,
      () => `sum(${inner.collection().text}).${dice.pick(["pt", "mass", "pz"])}`,
      () => `${dice.chance(0.5) ? "Scale" : `${inner.collection().text}.pt`}[${inner.position()}]`,
    );
  }

  /** A number that is sometimes NaN. */
  risky() {
    return this.dice.chance(0.12) ? `sqrt(${this.inner.number()} - 10.1)` : this.number();
  }

  integer(): string {
    const { dice, inner } = this;
    if (this.isLeaf) return this.leaf("integer");
    const single = inner.item();
    const audited = this.context.declared.filter(({ source, cuts }) => source && cuts.length > 0);
    return dice.oneOf(
      () => this.anyKind("integer"),
      () => `count(${inner.collection().text})`,
      () => `count(${this.generator((body, variables) => (dice.chance(0.5) ? variables[0].text : body.number()))})`,
      () => `${dice.pick(["sum", "min", "max"])}(${this.list("integer")})`,
      () => `sum(${this.list("boolean")})`,
      () => `(${inner.integer()} ${dice.pick(["+", "-", "*", "&", "|"])} ${inner.integer()})`,
      () => `(${inner.integer()} ${dice.pick(["% 3", "% (-2)", "<< 2", ">> 1"])})`,
      () =>
        dice.oneOf(
          () => `popcount(abs(${inner.integer()}))`,
          () => `${dice.pick(["floor", "ceil", "sign"])}(${inner.number()} / 8)`,
        ),
      single.shape.single && (() => `index(${single.text})`),
      audited.length > 0 && (() => inner.failed(dice.pick(audited))),
    );
  }

  boolean(): string {
    const { dice, inner } = this;
    if (this.isLeaf)
      return dice.chance(0.4)
        ? this.leaf("boolean")
        : `(${this.leaf("number")} ${dice.pick(COMPARISONS)} ${this.literal()})`;
    const [item, collection] = [inner.item(), inner.collection()];
    return dice.oneOf(
      () => this.anyKind("boolean"),
      () => `(${this.risky()} ${dice.pick(COMPARISONS)} ${dice.chance(0.6) ? this.literal() : inner.number()})`,
      () => `(${inner.integer()} ${dice.pick(COMPARISONS)} ${dice.between(0, 3)})`,
      () => dice.pick(["(1 < # <= 40)", "(50 >= # > 0)"]).replace("#", inner.number()),
      () => `(${inner.boolean()} ${dice.pick(["and", "or", "or", "&", "|"])} ${inner.boolean()})`,
      () => `(not ${inner.boolean()})`,
      () => `${dice.pick(["any", "all"])}(${this.list("boolean")})`,
      () =>
        `exists(${dice.oneOf(
          () => item.text,
          () => inner.number(),
          () => inner.boolean(),
        )})`,
      () => dice.pick(["(# in [0, 1, 3])", "(# not in [2])", "bit(abs(#), 1)"]).replace("#", inner.integer()),
      () => `overlaps(${item.text}, ${inner.item().text})`,
      item.shape.single &&
        collection.shape.single &&
        (() => `(${item.text} ${dice.pick(["is", "is not"])} ${collection.text})`),
    );
  }

  private anyKind(kind: Kind) {
    const { dice, inner } = this;
    const functions = this.context.functions.filter((each) => each.kind === kind);
    return dice.oneOf(
      () => `(if ${inner.boolean()} then ${inner.of(kind)} else ${inner.of(kind)})`,
      () => `(${inner.of(kind)} ?? ${inner.of(kind)})`,
      () => this.field(this.item(), kind),
      functions.length > 0 && (() => `${dice.pick(functions).name}(${inner.item().text}, ${inner.number()})`),
    );
  }

  private leaf(kind: Kind) {
    const { dice } = this;
    const values = this.context.values.filter((each) => each.kind === kind);
    if (dice.chance(0.55)) return this.field(this.item(), kind);
    // The latest names are the item's own fields and the analysis's defines.
    return dice.pick(dice.chance(0.6) ? values.slice(-5) : values).text;
  }

  field({ text, shape }: ItemText, kind: Kind) {
    const fields = shape.fields.filter((field) => field.kind === kind);
    if (fields.length > 0) return `${text}.${this.dice.pick(fields).name}`;
    return kind === "boolean" ? `(${text}.pt > 20)` : `floor(${text}.pt / 16)`;
  }

  private position() {
    return this.depth > 0 && this.dice.chance(0.3) ? this.integer() : this.dice.pick(["0", "0", "0", "1", "2"]);
  }

  private failed({ text, source }) {
    const item = this.dice.name("v");
    return this.dice.chance(0.5)
      ? `failed(${source.text}[0], ${text})`
      : `sum(failed(${item}, ${text}) for ${item} in ${source.text})`;
  }

  item(): ItemText {
    const { dice, inner, context } = this;
    const winners = context.declared.filter(({ isHypothesis }) => isHypothesis);
    const within = (write: (collection: CollectionText) => string) => () => {
      const collection = inner.collection();
      return { text: write(collection), shape: collection.shape };
    };
    const item =
      context.items.length > 0 && dice.chance(0.75)
        ? dice.pick(context.items.slice(-3))
        : dice.oneOf<ItemText>(
            within(({ text }) => `${text}[${inner.position()}]`),
            winners.length > 0 && (() => dice.pick(winners)),
            this.depth > 0 && within(({ text }) => `closest(${inner.vector()}, ${text})`),
            this.depth > 0 &&
              within(
                (collection) => `${dice.pick(["minby", "maxby"])}(${this.over(collection, (body) => body.number())})`,
              ),
          );
    if (item.shape.members.length === 0 || dice.chance(0.5)) return item;
    const member = dice.pick(item.shape.members);
    return { text: `${item.text}.${member.name}`, shape: member.shape };
  }

  vector(): string {
    const { dice, inner } = this;
    if (this.depth <= 0 || dice.chance(0.5)) return this.item().text;
    return dice.oneOf(
      () => `(${inner.vector()} + ${inner.vector()})`,
      () => `(${inner.vector()} + MET)`,
      () => `ptetaphim(clamp(${inner.number()}, 3, 90), 0.7, 1.1, ${dice.pick(["4", "-2"])})`,
      () => `pxpypze(3.3, clamp(${inner.number()}, -20, 20), 7, 50)`,
    );
  }

  collection(): CollectionText {
    const { dice, context } = this;
    const fits = ({ size }) => size * context.loops <= MOST_LOOPS || size <= 4;
    const named = context.collections.filter(fits);
    const plain = dice.pick(dice.chance(0.6) ? named.slice(-3) : named);
    if (this.depth < 0 || dice.chance(0.55)) return plain;
    const staged = context.declared.filter((each) => fits(each) && !each.isHypothesis && each.cuts.length > 0);
    const other = dice.pick(named);
    return dice.oneOf<CollectionText>(
      () => ({ ...plain, text: `${plain.text}[${dice.pick(["0:2", "1:3", "1:", ":3"])}]` }),
      this.depth > 0 && (() => ({ ...plain, text: `[${this.over(plain, (_, variable) => variable, 1)}]` })),
      plain.shape.single &&
        other.shape.single &&
        (() => ({
          text: `union(${plain.text}, ${other.text})`,
          shape: commonShape(plain.shape, other.shape),
          size: plain.size + other.size,
        })),
      staged.length > 0 &&
        (() => {
          const object = dice.pick(staged);
          return {
            ...object,
            text: `${object.text}@${dice.pick(["#", "only(#)", "without(#)"]).replace("#", dice.pick(object.cuts))}`,
          };
        }),
    );
  }

  /** What a reduction takes. */
  private list(kind: Kind) {
    const { dice } = this;
    const collection = this.inner.collection();
    const generator = () => this.generator((body) => body.of(kind));
    return dice.oneOf(
      generator,
      generator,
      () => `[${generator()}]`,
      collection.shape.fields.some((field) => field.kind === kind) && (() => this.field(collection, kind)),
      kind === "number" && dice.chance(0.3) && (() => "Scale"),
    );
  }

  /** One to `most` members in groups and roles, with the expressions that can be written inside the loops. */
  sources(most: number) {
    const { dice } = this;
    const members: ItemText[] = [];
    const parts: string[] = [];
    let body: Expressions = this;
    do {
      const { text, shape, size } = body.inner.collection();
      const group = dice.repeat(1, size > 8 ? 1 : Math.min(most - members.length, dice.pick([1, 2, 3])), () => ({
        text: dice.name("v"),
        shape,
      }));
      const names = group.map((member) => member.text);
      parts.push(`${group.length > 1 ? `(${names.join(", ")})` : names[0]} in ${text}`);
      members.push(...group);
      const count = group.length > 1 ? (size * (size - 1)) / 2 : size;
      body = body.with({ items: [...body.context.items, ...group], loops: body.context.loops * count });
    } while (members.length < most && body.context.loops < 20 && dice.chance(most > 2 ? 0.7 : 0.3));
    return { text: parts.join(", "), members, body };
  }

  generator(element: (body: Expressions, variables: ItemText[]) => string) {
    const { text, members, body } = this.sources(2);
    return `${element(body.inner, members)} for ${text}${body.inner.filter(0.4)}`;
  }

  private over(
    { text, shape, size }: CollectionText,
    element: (body: Expressions, variable: string) => string,
    filtered = 0.3,
  ) {
    const variable = this.dice.name("v");
    const body = this.inner.with({
      items: [...this.context.items, { text: variable, shape }],
      loops: this.context.loops * size,
    });
    return `${element(body, variable)} for ${variable} in ${text}${body.filter(filtered)}`;
  }

  private filter(probability: number) {
    return this.dice.chance(probability) ? ` if ${this.boolean()}` : "";
  }

  /** Loose enough that events are left after several. */
  cut() {
    const loophole =
      this.context.items.length > 0 ? `pt > ${this.dice.pick([31, 43])}` : this.dice.pick(["nPV > 2", "fires"]);
    return this.dice.oneOf(
      () => this.boolean(),
      () => `${this.boolean()} or ${loophole}`,
      () => `${loophole} or ${this.boolean()}`,
      () => `(${this.boolean()} or ${this.inner.boolean()}) ?? true`,
      () => `not ((${this.boolean()} and ${this.inner.boolean()}) ?? false)`,
    );
  }

  weight() {
    const value = `${this.number()} ?? 1`;
    return `if isnan(${value}) then 1 else 1 + atan(${value}) / 2`;
  }

  forFunction() {
    return this.with({
      items: [{ text: "particle", shape: VECTOR }],
      values: [...this.context.values, { text: "amount", kind: "number" }],
      loops: 50,
    });
  }
}
