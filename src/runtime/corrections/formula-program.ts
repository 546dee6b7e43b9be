// biome-ignore format: a table
export enum Op {
  Add, Subtract, Multiply, Divide, Power, Min, Max, Atan2,
  Equal, Unequal, Less, LessOrEqual, And, Or,
  Negate, Abs, Sqrt, Exp, Log, Log10, Erf,
  Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
}

/** A formula as straight-line code over registers, in which a repeated subexpression is computed once. */
export interface FormulaProgram {
  /** Four numbers an instruction: the operation, and the registers of its result and its two operands. */
  readonly code: Int32Array;
  /** With the literals in place. */
  readonly registers: Float64Array;
  /** Pairs of a variable's or a parameter's number and its register. */
  readonly variables: Int32Array;
  readonly parameters: Int32Array;
  /** How many of each it needs to be given. */
  readonly variableCount: number;
  readonly parameterCount: number;
  readonly result: number;
}

export function runFormula(code: Int32Array, r: Float64Array): void {
  for (let at = 0; at < code.length; at += 4) {
    const to = code[at + 1];
    const a = r[code[at + 2]];
    const b = r[code[at + 3]];
    // biome-ignore format: a table
    switch (code[at] as Op) {
      case Op.Add: r[to] = a + b; break;
      case Op.Subtract: r[to] = a - b; break;
      case Op.Multiply: r[to] = a * b; break;
      case Op.Divide: r[to] = a / b; break;
      case Op.Power: r[to] = b === 2 ? a * a : a === 1 ? 1 : a ** b; break;
      // biome-ignore lint/complexity/useMathMinMax: as in C++, a NaN second operand is ignored
      case Op.Min: r[to] = b < a ? b : a; break;
      // biome-ignore lint/complexity/useMathMinMax: likewise
      case Op.Max: r[to] = a < b ? b : a; break;
      case Op.Atan2: r[to] = Math.atan2(a, b); break;
      case Op.Equal: r[to] = a === b ? 1 : 0; break;
      case Op.Unequal: r[to] = a !== b ? 1 : 0; break;
      case Op.Less: r[to] = a < b ? 1 : 0; break;
      case Op.LessOrEqual: r[to] = a <= b ? 1 : 0; break;
      case Op.And: r[to] = a !== 0 && b !== 0 ? 1 : 0; break;
      case Op.Or: r[to] = a !== 0 || b !== 0 ? 1 : 0; break;
      case Op.Negate: r[to] = -a; break;
      case Op.Abs: r[to] = Math.abs(a); break;
      case Op.Sqrt: r[to] = Math.sqrt(a); break;
      case Op.Exp: r[to] = Math.exp(a); break;
      case Op.Log: r[to] = Math.log(a); break;
      case Op.Log10: r[to] = Math.log10(a); break;
      case Op.Erf: r[to] = a; applyErf(r, to); break;
      case Op.Sin: r[to] = Math.sin(a); break;
      case Op.Cos: r[to] = Math.cos(a); break;
      case Op.Tan: r[to] = Math.tan(a); break;
      case Op.Asin: r[to] = Math.asin(a); break;
      case Op.Acos: r[to] = Math.acos(a); break;
      case Op.Atan: r[to] = Math.atan(a); break;
      case Op.Sinh: r[to] = Math.sinh(a); break;
      case Op.Cosh: r[to] = Math.cosh(a); break;
      case Op.Tanh: r[to] = Math.tanh(a); break;
      case Op.Asinh: r[to] = Math.asinh(a); break;
      case Op.Acosh: r[to] = Math.acosh(a); break;
      case Op.Atanh: r[to] = Math.atanh(a); break;
    }
  }
}

/** In place, so that nothing is boxed. The series has terms of one sign; beyond 6 the function is ±1 in doubles. */
function applyErf(registers: Float64Array, at: number): void {
  const x = Math.max(-6, Math.min(6, registers[at]));
  let sum = x;
  for (let term = x, odd = 3; Math.abs(term) > Math.abs(sum) * 2 ** -53; odd += 2) {
    term *= (2 * x * x) / odd;
    sum += term;
  }
  const value = (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
  registers[at] = Math.abs(x) === 6 || Math.abs(value) > 1 ? Math.sign(x) : value;
}
