import { type FormulaProgram, Op } from "./formula-program.js";

export class FormulaError extends Error {
  override readonly name: string = "FormulaError";
}

const MAX_NESTING = 500;
const POWER = 7;

const OPERATORS = new Map<string, { readonly op: Op; readonly precedence: number; readonly swapped?: true }>([
  ["||", { op: Op.Or, precedence: 1 }],
  ["&&", { op: Op.And, precedence: 2 }],
  ["==", { op: Op.Equal, precedence: 3 }],
  ["!=", { op: Op.Unequal, precedence: 3 }],
  ["<", { op: Op.Less, precedence: 4 }],
  ["<=", { op: Op.LessOrEqual, precedence: 4 }],
  [">", { op: Op.Less, precedence: 4, swapped: true }],
  [">=", { op: Op.LessOrEqual, precedence: 4, swapped: true }],
  ["+", { op: Op.Add, precedence: 5 }],
  ["-", { op: Op.Subtract, precedence: 5 }],
  ["*", { op: Op.Multiply, precedence: 6 }],
  ["/", { op: Op.Divide, precedence: 6 }],
  ["^", { op: Op.Power, precedence: POWER }],
]);

// biome-ignore format: a table
const UNARY_FUNCTIONS = new Map(Object.entries({
  abs: Op.Abs, sqrt: Op.Sqrt, exp: Op.Exp, log: Op.Log, log10: Op.Log10, erf: Op.Erf,
  sin: Op.Sin, cos: Op.Cos, tan: Op.Tan, asin: Op.Asin, acos: Op.Acos, atan: Op.Atan,
  sinh: Op.Sinh, cosh: Op.Cosh, tanh: Op.Tanh, asinh: Op.Asinh, acosh: Op.Acosh, atanh: Op.Atanh,
}));
const BINARY_FUNCTIONS = new Map(Object.entries({ pow: Op.Power, min: Op.Min, max: Op.Max, atan2: Op.Atan2 }));
const VARIABLE_NAMES = ["x", "y", "z", "t"];
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|x?\[\s*\d{1,6}\s*\]|[A-Za-z_][\w:]*|[=!<>]=|&&|\|\||\S/g;

/** Parses the part of ROOT's TFormula that correctionlib accepts. Throws a `FormulaError`. */
export function parseFormula(expression: string): FormulaProgram {
  return new FormulaParser(expression).parse();
}

/** Each rule returns the register that holds its value. */
class FormulaParser {
  private readonly tokens: RegExpExecArray[];
  private at = 0;
  private depth = 0;
  private readonly code: number[] = [];
  private readonly registers: number[] = [];
  private readonly known = new Map<string, number>();
  private readonly variables = new Map<number, number>();
  private readonly parameters = new Map<number, number>();

  constructor(expression: string) {
    this.tokens = [...expression.matchAll(TOKEN)];
  }

  parse(): FormulaProgram {
    const result = this.expression(0);
    if (this.at < this.tokens.length) this.unexpected("an operator");
    const needed = (used: Map<number, number>): number => [...used.keys()].reduce((n, k) => Math.max(n, k + 1), 0);
    return {
      code: Int32Array.from(this.code),
      registers: Float64Array.from(this.registers),
      variables: Int32Array.from([...this.variables].flat()),
      parameters: Int32Array.from([...this.parameters].flat()),
      variableCount: needed(this.variables),
      parameterCount: needed(this.parameters),
      result,
    };
  }

  private expression(loosest: number): number {
    if (++this.depth > MAX_NESTING) throw new FormulaError(`it is nested more than ${MAX_NESTING} deep`);
    let left = this.signedAtom();
    for (;;) {
      const operator = OPERATORS.get(this.peek());
      if (!operator || operator.precedence < loosest) break;
      this.at++;
      const right = this.expression(Math.min(operator.precedence + 1, POWER));
      left = operator.swapped ? this.emit(operator.op, right, left) : this.emit(operator.op, left, right);
    }
    this.depth--;
    return left;
  }

  /** In correctionlib a sign binds tighter than `^`, so `-x^2` is `(-x)^2`. */
  private signedAtom(): number {
    if (this.peek() !== "-") return this.atom();
    this.at++;
    const operand = this.atom();
    return this.emit(Op.Negate, operand, operand);
  }

  private atom(): number {
    const token = this.peek();
    if (token === "(") return this.parenthesised();
    const op = UNARY_FUNCTIONS.get(token) ?? BINARY_FUNCTIONS.get(token);
    if (op !== undefined) return this.call(op, BINARY_FUNCTIONS.has(token));
    const leaf = this.leaf(token);
    this.at++;
    return leaf;
  }

  private call(op: Op, binary: boolean): number {
    this.at++;
    this.expect("(");
    const first = this.expression(0);
    let second = first;
    if (binary) {
      this.expect(",");
      second = this.expression(0);
    }
    this.expect(")");
    return this.emit(op, first, second);
  }

  private parenthesised(): number {
    this.expect("(");
    const inner = this.expression(0);
    this.expect(")");
    return inner;
  }

  private leaf(token: string): number {
    if (/^\.?\d/.test(token)) return this.register(this.known, String(Number(token)), Number(token));
    if (VARIABLE_NAMES.includes(token)) return this.register(this.variables, VARIABLE_NAMES.indexOf(token));
    const numbered = /^(x?)\[(.+)\]$/s.exec(token);
    if (numbered) return this.register(numbered[1] ? this.variables : this.parameters, Number(numbered[2]));
    return this.unexpected("a number, variable, parameter or known function");
  }

  private emit(op: Op, left: number, right: number): number {
    const key = `${op} ${left} ${right}`;
    if (!this.known.has(key)) this.code.push(op, this.registers.length, left, right);
    return this.register(this.known, key);
  }

  private register<Key>(table: Map<Key, number>, key: Key, initial: number = 0): number {
    const register = table.get(key) ?? this.registers.push(initial) - 1;
    table.set(key, register);
    return register;
  }

  private peek(): string {
    return this.tokens[this.at]?.[0] ?? "";
  }

  private expect(token: string): void {
    if (this.peek() !== token) this.unexpected(`"${token}"`);
    this.at++;
  }

  private unexpected(wanted: string): never {
    const token = this.tokens.at(this.at);
    const found = token ? `"${token[0]}" at character ${token.index + 1}` : "the end of the formula";
    throw new FormulaError(`expected ${wanted}, found ${found}`);
  }
}
