import fc from "fast-check";
import { INPUT } from "./context.js";
import { Dice } from "./dice.js";
import { Expressions } from "./expressions.js";
import { RegionWriter, writePlot } from "./regions.js";
import { KINDS, writeSelector } from "./selectors.js";

const DEPTH = 2;

/** One thing that a variation can replace, with the same change made by hand. */
interface Change {
  readonly assignment: string;
  readonly editText?: (text: string) => string;
  readonly editEvent?: (event) => object;
}

const scaled = (collection: string, field: string, factor: number): Change => ({
  assignment: `${collection}.${field} = ${field} * ${factor}`,
  editEvent: (event) => {
    const scale = (item) => ({ ...item, [field]: item[field] * factor });
    return {
      ...event,
      [collection]: Array.isArray(event[collection]) ? event[collection].map(scale) : scale(event[collection]),
    };
  },
});

const FIELD_CHANGES = [
  scaled("Jet", "pt", 1.25),
  scaled("Muon", "pt", 0.5),
  scaled("Electron", "eta", 0.5),
  scaled("Track", "px", 0.75),
  scaled("MET", "pt", 1.5),
  { assignment: "rho = rho + 5", editEvent: (event) => ({ ...event, rho: event.rho + 5 }) },
];

class AnalysisWriter {
  private readonly blocks: string[][] = [];
  private readonly changes: Change[] = [];
  private expressions: Expressions;

  constructor(private readonly dice: Dice) {
    this.expressions = new Expressions(dice, INPUT, DEPTH);
  }

  write() {
    const { dice, blocks } = this;
    dice.repeat(0, 2, () => this.addParam());
    this.addSelector(false);
    dice.repeat(2, 5, () =>
      dice.oneOf(
        () => this.addSelector(false),
        () => this.addSelector(false),
        () => this.addSelector(true),
        () => this.addDefine(),
        () => this.addFunction(),
      ),
    );
    dice.repeat(0, 2, () => this.addWeight());
    dice.repeat(1, 3, () => blocks.push([writePlot(dice, this.expressions)]));
    const regions: RegionWriter[] = [];
    dice.repeat(1, 3, () =>
      regions.push(
        new RegionWriter(
          dice,
          this.expressions,
          regions.length > 0 && dice.chance(0.6) ? dice.pick(regions) : undefined,
        ),
      ),
    );
    blocks.push(...regions.map((region) => region.lines));
    const variations = dice.repeat(1, 2, () => this.addVariation());
    if (dice.chance(0.4)) this.addJointVariation();
    // Declarations may stand in any order.
    const text = `${(dice.chance(0.3) ? blocks.toReversed() : blocks).flat().join("\n")}\n`;
    return {
      text,
      variations,
      regions: regions.map(({ name, rows }) => ({ name, rows })),
      [fc.toStringMethod]: () => `\n${text}`,
    };
  }

  private declare(added: Record<string, object>) {
    const { context } = this.expressions;
    this.expressions = this.expressions.with(
      Object.fromEntries(Object.entries(added).map(([list, item]) => [list, [...context[list], item]])),
    );
  }

  /** Adds a line whose value a variation may replace by another of its kind. */
  private addVariable(name: string, head: string, write: () => string) {
    const [line, other] = [`${head} ${write()}`, write()];
    this.blocks.push([line]);
    this.changes.push({
      assignment: `${name} = ${other}`,
      editText: (text) => text.replace(`${line}\n`, `${head} ${other}\n`),
    });
  }

  private addParam() {
    const text = this.dice.name("limit");
    this.addVariable(text, `param ${text} =`, () => this.dice.pick(["0.5", "12.5", "20.0", "35.5"]));
    this.declare({ values: { text, kind: "number" } });
  }

  private addDefine() {
    const value = { text: this.dice.name("value"), kind: this.dice.pick(KINDS) };
    const write = () => `${this.expressions.of(value.kind)}${value.kind === "number" ? " + 0.5" : ""}`;
    this.addVariable(value.text, `define ${value.text} =`, write);
    this.declare({ values: value });
  }

  private addWeight() {
    const label = this.dice.name("weight");
    this.addVariable(label, `weight ${label}:`, () =>
      this.dice.chance(0.3) ? "genWeight * 1" : this.expressions.weight(),
    );
  }

  private addFunction() {
    const declared = { name: this.dice.name("f"), kind: this.dice.pick(KINDS) };
    this.blocks.push([
      `function ${declared.name}(particle, amount) = ${this.expressions.forFunction().of(declared.kind)}`,
    ]);
    this.declare({ functions: declared });
  }

  private addSelector(isHypothesis: boolean) {
    const { lines, declared } = writeSelector(this.dice, this.expressions, isHypothesis);
    this.blocks.push(lines);
    this.declare({ declared, collections: isHypothesis ? { ...declared, text: `${declared.text}.ranked` } : declared });
  }

  private addVariation() {
    const name = this.dice.name("shift");
    const change = this.dice.pick(this.changes.length > 0 && this.dice.chance(0.5) ? this.changes : FIELD_CHANGES);
    this.blocks.push([`vary ${name} { up: ${change.assignment} }`]);
    return { ...change, name: `${name}_up` };
  }

  /** Its right sides see nominal values even of what it changes, which no edit by hand can mimic. */
  private addJointVariation() {
    const { dice } = this;
    const shift = `clamp(${this.expressions.number()} ?? 1, 0, 10)`;
    const others = this.changes.filter(() => dice.chance(0.5)).map((change) => change.assignment);
    const assignments = [`Jet.pt = pt + ${shift}`, "Jet.mass = mass + pt / 16", ...others];
    this.blocks.push([`vary joint { up: ${assignments.join(", ")}; down: Muon.iso = 2 - iso }`]);
  }
}

export const randomAnalysis = fc
  .infiniteStream(fc.noBias(fc.nat()), { noHistory: true })
  .map((draws) => new AnalysisWriter(new Dice(draws)).write());
