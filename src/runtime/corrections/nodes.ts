import { ValueFault } from "../event-error.js";
import { HashedRandom } from "../statistics/hashed-random.js";
import { type FormulaProgram, runFormula } from "./formula-program.js";
import type { Frame, InputSlot, LookupNode } from "./frame.js";
import { listKeys } from "./json.js";
import type { Compound, HashPrng, Key } from "./schema.js";

export class ConstantNode implements LookupNode {
  private readonly value: number = Number.NaN;

  constructor(value: number) {
    this.value = value;
  }

  evaluate(frame: Frame): void {
    frame.result = this.value;
  }
}

export class CategoryNode implements LookupNode {
  constructor(
    private readonly input: InputSlot,
    private readonly content: ReadonlyMap<Key, LookupNode>,
    private readonly fallback: LookupNode | undefined,
  ) {}

  evaluate(frame: Frame): void {
    (this.find(frame) ?? this.fallback ?? this.refuse(frame)).evaluate(frame);
  }

  private find({ values, strings }: Frame): LookupNode | undefined {
    if (!this.input.isInteger) return this.content.get(strings[this.input.position]);
    const value = values[this.input.position];
    // A 32-bit key is not boxed.
    return (value | 0) === value ? this.content.get(value | 0) : this.content.get(value);
  }

  private refuse({ values, strings }: Frame): never {
    const { label, position, isInteger } = this.input;
    const key = isInteger ? values[position] : JSON.stringify(strings[position]);
    throw new ValueFault(`${label} is ${key}, which is not among its keys: ${listKeys([...this.content.keys()])}`);
  }
}

export class FormulaNode implements LookupNode {
  constructor(
    private readonly program: FormulaProgram,
    /** The input position of each of the formula's variables. */
    private readonly positions: readonly number[],
    private readonly parameters: Float64Array,
  ) {}

  evaluate(frame: Frame): void {
    const { registers, variables, parameters, code, result } = this.program;
    for (let k = 0; k < variables.length; k += 2)
      registers[variables[k + 1]] = frame.values[this.positions[variables[k]]];
    for (let k = 0; k < parameters.length; k += 2) registers[parameters[k + 1]] = this.parameters[parameters[k]];
    runFormula(code, registers);
    frame.result = registers[result];
  }
}

export class TransformNode implements LookupNode {
  constructor(
    private readonly input: InputSlot,
    private readonly rule: LookupNode,
    private readonly content: LookupNode,
  ) {}

  evaluate(frame: Frame): void {
    const { position, isInteger } = this.input;
    const original = frame.values[position];
    this.rule.evaluate(frame);
    const value = frame.result;
    // Halves round away from zero, as in C++.
    frame.values[position] = isInteger ? Math.sign(value) * Math.round(Math.abs(value)) + 0 : value;
    this.content.evaluate(frame);
    frame.values[position] = original;
  }
}

export class HashPrngNode implements LookupNode {
  private readonly random: HashedRandom;

  constructor(
    private readonly inputs: readonly InputSlot[],
    private readonly distribution: HashPrng["distribution"],
  ) {
    this.random = new HashedRandom(inputs.length);
  }

  evaluate(frame: Frame): void {
    const { inputs, random } = this;
    for (let k = 0; k < inputs.length; k++) {
      const value = frame.values[inputs[k].position];
      if (inputs[k].isInteger) {
        random.halves[2 * k] = value;
        random.halves[2 * k + 1] = Math.floor(value / 2 ** 32);
      } else {
        random.reals[k] = value;
      }
    }
    if (this.distribution === "stdflat") random.drawFlat();
    else if (this.distribution === "normal") random.drawNormal();
    else random.drawGnuNormal();
    frame.result = random.value;
  }
}

export class CompoundNode implements LookupNode {
  constructor(
    private readonly stack: readonly LookupNode[],
    /** The positions of the inputs that each member's result changes for the next. */
    private readonly updated: readonly number[],
    private readonly inputOperator: Compound["input_op"],
    private readonly outputOperator: Compound["output_op"],
  ) {}

  evaluate(frame: Frame): void {
    const { stack, updated } = this;
    let total = 0;
    for (let member = 0; member < stack.length; member++) {
      stack[member].evaluate(frame);
      const { result, values } = frame;
      for (let k = 0; k < updated.length; k++)
        values[updated[k]] = combine(this.inputOperator, values[updated[k]], result);
      total = member === 0 ? result : combine(this.outputOperator, total, result);
    }
    frame.result = total;
  }
}

function combine(operator: Compound["output_op"], sofar: number, next: number): number {
  if (operator === "*") return sofar * next;
  if (operator === "+") return sofar + next;
  return operator === "/" ? sofar / next : next;
}
