import { messageOf, UserError } from "../../io/errors.js";

const NON_FINITE = new Map([
  ["inf", Number.POSITIVE_INFINITY],
  ["+inf", Number.POSITIVE_INFINITY],
  ["-inf", Number.NEGATIVE_INFINITY],
  ["nan", Number.NaN],
]);
const STRING_OR_BARE_WORD = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:Inf(?:inity)?|NaN)/g;

/** Parses JSON as Python writes it. A bare `Infinity` or `NaN` becomes a string that `JsonValue.number` reads. */
export function parseJson(text: string, path: string): JsonValue {
  const strict = /[[,:]\s*-?(?:Inf|NaN)/.test(text) ? text.replace(STRING_OR_BARE_WORD, quoteBareWord) : text;
  try {
    return new JsonValue(JSON.parse(strict), path);
  } catch (error) {
    const reason = messageOf(error)
      .replace(/\s+/g, " ")
      .replace(/in JSON at position (\d+).*/, (_, at) => `on line ${strict.slice(0, Number(at)).split("\n").length}`);
    throw new UserError(`${path} is not valid JSON: ${reason}`);
  }
}

function quoteBareWord(token: string): string {
  if (token.startsWith('"')) return token;
  if (token.endsWith("NaN")) return '"nan"';
  return token.startsWith("-") ? '"-inf"' : '"inf"';
}

export function stringifyJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (typeof item !== "number" || Number.isFinite(item)) return item;
    if (Number.isNaN(item)) return "nan";
    return item > 0 ? "inf" : "-inf";
  });
}

/** A parsed value that knows where it stands, so that reading it as the wrong thing gives a precise error. */
export class JsonValue {
  constructor(
    readonly raw: unknown,
    /** A field's name or an item's position; without a parent, the words that open every error. */
    private readonly key: string | number,
    private readonly parent?: JsonValue,
  ) {}

  get isAbsent(): boolean {
    return this.raw === undefined || this.raw === null;
  }

  get isObject(): boolean {
    return typeof this.raw === "object" && this.raw !== null && !Array.isArray(this.raw);
  }

  get isNumber(): boolean {
    return typeof this.raw === "number" || (typeof this.raw === "string" && NON_FINITE.has(this.raw));
  }

  fail(reason: string): never {
    let place = "";
    let value: JsonValue = this;
    for (; value.parent; value = value.parent) {
      place = (typeof value.key === "number" ? `[${value.key}]` : `.${value.key}`) + place;
    }
    throw new UserError(`${value.key}${place && `, at ${place.replace(/^\./, "")}`}: ${reason}`);
  }

  expected(what: string): never {
    return this.fail(`expected ${what}, found ${this.describe()}`);
  }

  field(name: string): JsonValue {
    if (!this.isObject) this.expected("an object");
    return new JsonValue((this.raw as Record<string, unknown>)[name], name, this);
  }

  items(): JsonValue[] {
    return this.list().map((item, index) => new JsonValue(item, index, this));
  }

  optionalItems(): JsonValue[] {
    return this.isAbsent ? [] : this.items();
  }

  string(): string {
    return typeof this.raw === "string" ? this.raw : this.expected("a string");
  }

  oneOf<Choice extends string>(choices: readonly Choice[]): Choice {
    return choices.find((choice) => choice === this.raw) ?? this.expected(`one of ${listKeys(choices)}`);
  }

  number(): number {
    if (typeof this.raw === "number") return this.raw;
    return (typeof this.raw === "string" ? NON_FINITE.get(this.raw) : undefined) ?? this.expected("a number");
  }

  numbers(): number[] {
    const list = this.list();
    return list.every((item) => typeof item === "number") ? list : this.items().map((item) => item.number());
  }

  integer(): number {
    return Number.isSafeInteger(this.raw) ? (this.raw as number) : this.expected("an integer");
  }

  private list(): unknown[] {
    return Array.isArray(this.raw) ? this.raw : this.expected("a list");
  }

  private describe(): string {
    if (this.raw === undefined) return "nothing";
    if (Array.isArray(this.raw)) return "a list";
    return this.isObject ? "an object" : JSON.stringify(this.raw).slice(0, 80);
  }
}

const KEYS_SHOWN = 20;

export function listKeys(keys: readonly (string | number)[]): string {
  const shown = keys.slice(0, KEYS_SHOWN).map((key) => JSON.stringify(key));
  if (keys.length > KEYS_SHOWN) shown.push(`and ${keys.length - KEYS_SHOWN} more`);
  return shown.join(", ") || "none";
}
