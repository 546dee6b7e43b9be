import { type Span, textOf } from "../syntax/ast.js";
import type { Literal } from "../terms/operators.js";

// The one place where users' names and texts become TypeScript.

const RESERVED = `
  abstract accessor any arguments as async await bigint boolean break case catch class const constructor continue debugger
  declare default delete do else enum eval export exports extends false finally for function globalThis if implements import in
  instanceof interface let module never new null number object package private protected public require return static string
  super switch symbol this throw true try type typeof undefined unknown using var void while with yield __proto__
  Float64Array Infinity Math NaN Number Object ReturnType URL`
  .trim()
  .split(/\s+/);

const LONGEST_NAME = 60;
const LONGEST_QUOTE = 30;

/** Hands out identifiers that differ from each other and from all that is taken in the enclosing scope. */
export class Names {
  private readonly taken: Set<string>;
  private readonly copies = new Map<string, number>();

  constructor(
    taken: Iterable<string> = [],
    private readonly outer?: Names,
  ) {
    this.taken = new Set(outer ? taken : [...RESERVED, ...taken]);
  }

  claim(wanted: string): string {
    const letters = wanted.replace(/[^A-Za-z0-9_À-ÖØ-öø-ɏΑ-ΡΣ-ω]+/g, "_").slice(0, LONGEST_NAME);
    const base = /^[\d_]/.test(letters) || letters === "" ? `n${letters}` : letters;
    let name = base;
    let copy = this.copies.get(base) ?? 1;
    while (this.has(name)) name = `${base}_${++copy}`;
    this.copies.set(base, copy);
    this.taken.add(name);
    return name;
  }

  private has(name: string): boolean {
    return this.taken.has(name) || this.outer?.has(name) === true;
  }
}

/** Hands out file names that need no escape in a URL, and that differ even where case is ignored. */
export class FileNames {
  private readonly taken = new Set([
    "con",
    "prn",
    "aux",
    "nul",
    ...[..."123456789"].flatMap((n) => [`com${n}`, `lpt${n}`]),
  ]);

  claim(wanted: string): string {
    const base = wanted.replace(/[^A-Za-z0-9_-]+/g, "_").slice(0, LONGEST_NAME) || "unnamed";
    let name = base;
    for (let copy = 2; this.taken.has(name.toLowerCase()); copy++) name = `${base}_${copy}`;
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** Plain data as an expression. Keys must be our own: `__proto__` would mean something else. */
export function data(value: unknown, indent?: number): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, undefined, indent).replace(/[\u0085\u2028\u2029\u202a-\u202e\u2066-\u2069]/g, escaped);
}

export function literal(value: Literal): string {
  if (typeof value !== "number") return data(value);
  if (Number.isNaN(value)) return "Number.NaN";
  if (!Number.isFinite(value)) return value > 0 ? "Number.POSITIVE_INFINITY" : "Number.NEGATIVE_INFINITY";
  return Object.is(value, -0) ? "-0" : String(value);
}

export function arrayOf(elements: readonly string[]): string {
  return `[${elements.join(", ")}]`;
}

/** `{ a: 1, b }` of the entries that are set. */
export function objectOf(entries: Readonly<Record<string, string | false | undefined>>): string {
  const set = Object.entries(entries).filter(([, value]) => value !== undefined && value !== false);
  return set.length === 0
    ? "{}"
    : `{ ${set.map(([key, value]) => (key === value ? key : `${key}: ${value}`)).join(", ")} }`;
}

export function unionOf(names: readonly string[]): string {
  return names.length === 0 ? "never" : names.map((name) => data(name)).join(" | ");
}

/** Text on one line, with nothing in it that could end a comment or reorder its display. */
export function commentText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, " ").trimEnd();
}

/** Source text as comment lines. */
export function quote(span: Span): string[] {
  const margin = span.start - (span.file.text.lastIndexOf("\n", span.start - 1) + 1);
  const lines = textOf({ span })
    .split("\n")
    .map((line, index) => (index === 0 ? line : line.replace(new RegExp(`^[ \\t]{0,${margin}}`), "")));
  const shown = lines.length > LONGEST_QUOTE ? [...lines.slice(0, LONGEST_QUOTE), "…"] : lines;
  return shown.map((line) => `// ${commentText(line)}`.trimEnd());
}
