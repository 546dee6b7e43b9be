import {
  type Assignment,
  type Declaration,
  type Selector,
  textOf,
  type Weight,
} from "../../../src/compiler/syntax/ast.js";
import { evaluate } from "./expressions.js";
import { InputItem, type Item, type Value } from "./items.js";
import { Selection } from "./selection.js";

type Fields = Record<string, number | boolean>;

/** Scalars, plain lists, records and collections, by name. */
export type ToyEvent = Record<string, number | boolean | number[] | Fields | Fields[]>;

const NAMED_IN_EXPRESSIONS = ["object", "hypothesis", "param", "define", "function"];

/** One event, under one variation, with at most one cut or row deleted. */
export class World {
  private readonly values = new Map<string, Value>();
  private readonly selections = new Map<string, Selection>();

  constructor(
    private readonly declarations: readonly Declaration[],
    private readonly event: ToyEvent,
    readonly isData: boolean,
    private readonly varied: readonly Assignment[] = [],
    readonly deleted?: object,
  ) {}

  without(deleted: object) {
    return new World(this.declarations, this.event, this.isData, this.varied, deleted);
  }

  /** Regions' defines are among them: the random analyses use no name twice. */
  declaration(name: string) {
    const all = this.declarations.flatMap((each) => (each.kind === "region" ? each.body : [each]));
    return all.find((each) => NAMED_IN_EXPRESSIONS.includes(each.kind) && each.name.text === name);
  }

  selection(name: string) {
    if (!this.selections.has(name)) this.selections.set(name, new Selection(this.declaration(name) as Selector, this));
    return this.selections.get(name);
  }

  named(name: string): Value {
    if (!this.values.has(name)) this.values.set(name, this.compute(name));
    return this.values.get(name);
  }

  weight({ label, value }: Weight) {
    return this.isData ? 1 : (this.unlessVaried(label.text, () => evaluate(value, { world: this })) as number);
  }

  private compute(name: string) {
    const declared = this.declaration(name);
    if (declared?.kind === "object" || declared?.kind === "hypothesis") return this.selection(name).value();
    if (declared) return this.unlessVaried(name, () => evaluate(declared.value, { world: this }));
    const constants = { pi: Math.PI, isData: this.isData, isMC: !this.isData };
    return name in constants ? constants[name] : this.input(name);
  }

  private input(name: string): Value {
    const stored = this.event[name];
    if (stored === undefined) throw new Error(`no input ${name}`);
    if (typeof stored !== "object") return this.unlessVaried(name, () => stored);
    if (!Array.isArray(stored)) return this.inputItem(name, stored);
    return stored.map((item, position) => (typeof item === "object" ? this.inputItem(name, item, position) : item));
  }

  private inputItem(name: string, fields: Fields, position?: number) {
    const particles = position === undefined ? [] : [`${name} ${position}`];
    const nominal = new InputItem(Object.keys(fields), (field) => fields[field], particles, position);
    const read = (field: string) => this.unlessVaried(`${name}.${field}`, () => fields[field], nominal);
    return new InputItem(Object.keys(fields), read, particles, position);
  }

  private unlessVaried(target: string, original: () => Value, self?: Item) {
    const assignment = this.varied.find((each) => textOf(each.target) === target);
    if (!assignment) return original();
    return evaluate(assignment.value, {
      world: new World(this.declarations, this.event, false, [], this.deleted),
      self,
    });
  }
}
