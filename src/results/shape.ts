/** Says where a parsed JSON value departs from a shape and how, or gives `undefined` if it does not. */
export type Shape = (value: unknown) => Mismatch | undefined;

export interface Mismatch {
  readonly path: string;
  readonly expected: string;
}

function satisfying(expected: string, test: (value: unknown) => boolean): Shape {
  return (value) => (test(value) ? undefined : { path: "", expected });
}

export const text: Shape = satisfying("text", (value) => typeof value === "string");
export const number: Shape = satisfying("a number", Number.isFinite);
export const boolean: Shape = satisfying("true or false", (value) => typeof value === "boolean");

export function oneOf(...choices: readonly (string | number)[]): Shape {
  const expected = choices.map((choice) => JSON.stringify(choice)).join(" or ");
  return satisfying(expected, (value) => choices.some((choice) => choice === value));
}

export function optional(shape: Shape): Shape {
  return (value) => (value === undefined ? undefined : shape(value));
}

export function listOf(item: Shape, length?: number): Shape {
  return (value) => {
    if (!Array.isArray(value) || (length !== undefined && value.length !== length)) {
      return { path: "", expected: length === undefined ? "a list" : `a list of ${length}` };
    }
    for (let i = 0; i < value.length; i++) {
      const mismatch = item(value[i]);
      if (mismatch) return { ...mismatch, path: `[${i}]${mismatch.path}` };
    }
    return undefined;
  };
}

/** Other fields may be present too. */
export function fields(shapes: Readonly<Record<string, Shape>>): Shape {
  return (value) => {
    if (!isObject(value)) return { path: "", expected: "an object" };
    for (const [name, shape] of Object.entries(shapes)) {
      const mismatch = shape(Object.hasOwn(value, name) ? value[name] : undefined);
      if (mismatch) return { ...mismatch, path: `.${name}${mismatch.path}` };
    }
    return undefined;
  };
}

export function recordOf(item: Shape): Shape {
  return (value) => fields(Object.fromEntries(Object.keys(value ?? {}).map((name) => [name, item])))(value);
}

/** Picks a shape by the value's `type` field. */
export function byType(shapes: Readonly<Record<string, Shape>>): Shape {
  const tag = fields({ type: oneOf(...Object.keys(shapes)) });
  return (value) => tag(value) ?? shapes[(value as { type: string }).type](value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
