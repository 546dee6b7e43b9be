import { UserError } from "../../io/errors.js";
import { ValueFault } from "../event-error.js";
import { BinAxis, BinningNode } from "./binning.js";
import { parseCorrectionSet } from "./correction-set.js";
import { parseFormula } from "./formula-parser.js";
import type { FormulaProgram } from "./formula-program.js";
import { Frame, type InputSlot, type LookupNode } from "./frame.js";
import { CategoryNode, CompoundNode, ConstantNode, FormulaNode, HashPrngNode, TransformNode } from "./nodes.js";
import type { Binning, Content, Correction, CorrectionData, Formula } from "./schema.js";

/** Set the inputs by position, in `numbers` or `strings` according to their type, then evaluate. They are kept. */
export interface Lookup {
  readonly numbers: Float64Array;
  readonly strings: string[];
  /** Throws a `ValueFault` for an input that is out of range or not a key. */
  evaluate(): number;
}

/** `text` comes from `stringifyCorrection`. */
export function compileCorrection(text: string): Lookup {
  const set = parseCorrectionSet(text, "An embedded correction");
  const data = set.extract(set.names.at(-1) ?? "");
  if (!data) throw new UserError("An embedded correction is empty: compile the analysis again");
  return new TreeLookup(data);
}

class TreeLookup implements Lookup {
  readonly numbers: Float64Array;
  readonly strings: string[];
  private readonly frame: Frame;
  private readonly root: LookupNode;
  private readonly integers: readonly InputSlot[];

  constructor(data: CorrectionData) {
    this.frame = new Frame(data.inputs.length);
    this.numbers = new Float64Array(data.inputs.length);
    this.strings = this.frame.strings;
    this.root = buildRoot(data);
    this.integers = [...slotsOf(data, data).values()].filter((slot) => slot.isInteger);
  }

  /** Small enough to be inlined, so that its result is not boxed. */
  evaluate(): number {
    this.run();
    return this.frame.result;
  }

  private run(): void {
    const { numbers, integers, frame } = this;
    for (let k = 0; k < numbers.length; k++) frame.values[k] = numbers[k];
    for (let k = 0; k < integers.length; k++) {
      if (!Number.isInteger(numbers[integers[k].position])) this.refuse(integers[k]);
    }
    this.root.evaluate(frame);
  }

  private refuse({ label, position }: InputSlot): never {
    throw new ValueFault(`${label} is ${this.numbers[position]}, which is not an integer`);
  }
}

/** The members of a compound read the compound's inputs, which they share by name. */
function slotsOf(outer: CorrectionData, member: CorrectionData): Map<string, InputSlot> {
  const owner = member === outer ? `"${outer.name}"` : `"${member.name}" (in "${outer.name}")`;
  return new Map(
    outer.inputs.map(({ name, type }, position) => [
      name,
      { position, isInteger: type === "int", label: `correction ${owner}: input ${name}` },
    ]),
  );
}

function buildRoot(data: CorrectionData): LookupNode {
  const build = (member: Correction): LookupNode => new NodeBuilder(member, slotsOf(data, member)).build(member.data);
  if (!("stack" in data)) return build(data);
  const updated = data.inputs_update.map((name) => data.inputs.findIndex((input) => input.name === name));
  return new CompoundNode(data.stack.map(build), updated, data.input_op, data.output_op);
}

class NodeBuilder {
  private readonly programs = new Map<string, FormulaProgram>();

  constructor(
    private readonly correction: Correction,
    private readonly slots: ReadonlyMap<string, InputSlot>,
  ) {}

  build(content: Content): LookupNode {
    if (typeof content === "number") return new ConstantNode(content);
    switch (content.nodetype) {
      case "multibinning":
        return this.binning(content);
      case "category":
        return new CategoryNode(
          this.slot(content.input),
          new Map(content.content.map(({ key, value }) => [key, this.build(value)])),
          content.default === undefined ? undefined : this.build(content.default),
        );
      case "formula":
        return this.formula(content, content.parameters);
      case "formularef":
        return this.formula(this.correction.generic_formulas[content.index], content.parameters);
      case "transform":
        return new TransformNode(this.slot(content.input), this.build(content.rule), this.build(content.content));
      case "hashprng":
        return new HashPrngNode(
          content.inputs.map((name) => this.slot(name)),
          content.distribution,
        );
    }
  }

  private binning({ inputs, edges, content, flow }: Binning): LookupNode {
    const isMode = typeof flow === "string";
    const axes = inputs.map((name, k) => new BinAxis(this.slot(name), edges[k], isMode ? flow : "content"));
    return new BinningNode(
      axes,
      (isMode ? content : [...content, flow]).map((item) => this.build(item)),
    );
  }

  private formula({ expression, variables }: Formula, parameters: readonly number[]): LookupNode {
    const program = this.programs.get(expression) ?? parseFormula(expression);
    this.programs.set(expression, program);
    return new FormulaNode(
      program,
      variables.map((name) => this.slot(name).position),
      Float64Array.from(parameters),
    );
  }

  /** The reader has checked every name. */
  private slot(name: string): InputSlot {
    return this.slots.get(name) as InputSlot;
  }
}
