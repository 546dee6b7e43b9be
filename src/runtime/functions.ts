import { messageOf } from "../io/errors.js";
import { ValueFault } from "./event-error.js";

const MAX_COMBINATIONS = 1e9;

/** The remainder with the sign of the divisor. */
export function modulo(dividend: number, divisor: number): number {
  const remainder = dividend % divisor;
  return remainder !== 0 && remainder < 0 !== divisor < 0 ? remainder + divisor : remainder;
}

/** Halves go away from zero, as in C++. */
export function roundHalfAway(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

export function binomial(items: number, chosen: number): number {
  let ways = 1;
  for (let k = 0; k < chosen; k++) ways = (ways * Math.max(items - k, 0)) / (k + 1);
  return ways;
}

export function withinLimit(combinations: number): boolean {
  if (combinations > MAX_COMBINATIONS) {
    throw new ValueFault(
      `there are ${combinations.toPrecision(2)} combinations to try, and the limit is ${MAX_COMBINATIONS.toExponential()}` +
        " per event; cut the sources harder, or take the leading ones, as in jet[0:8]",
    );
  }
  return true;
}

export function failMissing(message: string): never {
  throw new ValueFault(message);
}

export function append(list: number[], value: number): number[] {
  list.push(value);
  return list;
}

/** Makes what a user's function throws a fault of the event. */
export function guardCalls<Args extends unknown[], Result>(
  name: string,
  call: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    try {
      return call(...args);
    } catch (error) {
      throw new ValueFault(`${name}(${args.join(", ")}) failed: ${messageOf(error)}`, { cause: error });
    }
  };
}

function motherOf(mothers: Float64Array, first: number, stop: number, particle: number): number {
  const mother = first + mothers[particle];
  return mother >= first && mother < stop ? mother : -1;
}

/** The ancestor `generation` steps above the mother. `first` and `stop` bound the event's particles. */
export function ancestorAt(mothers: Float64Array, first: number, particle: number, generation: number): number {
  let ancestor = particle;
  for (let step = 0; step <= generation; step++) ancestor = first + mothers[ancestor];
  return ancestor;
}

/** How many different ancestors a particle has: a chain that runs into itself ends there. */
export function ancestorCount(mothers: Float64Array, first: number, stop: number, particle: number): number {
  let count = 0;
  for (let next = motherOf(mothers, first, stop, particle); next >= 0; next = motherOf(mothers, first, stop, next)) {
    for (let step = 0, seen = particle; step <= count; step++, seen = first + mothers[seen]) {
      if (seen === next) return count;
    }
    count++;
  }
  return count;
}
