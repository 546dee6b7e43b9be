import { type Code, type DetailsOf, diagnose } from "../diagnostics/catalogue.js";
import type { Diagnostic, Extras } from "../diagnostics/diagnostic.js";
import type { CheckOptions, Program, Reference } from "../program.js";
import type { Span } from "../syntax/ast.js";

class Abandoned extends Error {}

function placeKey({ file, start, end }: Span): string {
  return `${file.path}:${start}:${end}`;
}

/** Collects diagnostics and references. An expression is checked anew wherever it is used, so repeats are dropped. */
export class Reporter {
  /** The expression being checked, for faults that are found far from the syntax. */
  span: Span;
  /** The outermost call of a user's function that is being checked. */
  callSite: Span | undefined;
  private readonly found = new Map<string, Diagnostic>();
  private readonly named = new Map<string, Reference>();

  constructor(
    readonly program: Program,
    readonly options: CheckOptions,
  ) {
    this.span = { file: program.trees[0].file, start: 0, end: 0 };
  }

  get diagnostics(): Diagnostic[] {
    return [...this.found.values()];
  }

  get references(): Reference[] {
    return [...this.named.values()];
  }

  report<C extends Code>(code: C, span: Span, details: DetailsOf<C>, extras: Extras = {}): void {
    const key = `${code} ${placeKey(span)}`;
    const called =
      this.callSite && this.callSite !== span ? [{ span: this.callSite, message: "called from here" }] : [];
    const related = [...(extras.related ?? []), ...called];
    if (!this.found.has(key))
      this.found.set(key, diagnose(code, span, details, related.length > 0 ? { ...extras, related } : extras));
  }

  fail<C extends Code>(code: C, span: Span, details: DetailsOf<C>, extras?: Extras): never {
    this.report(code, span, details, extras);
    return this.abandon();
  }

  /** Gives up the expression or statement at hand, over a fault that has been reported. */
  abandon(): never {
    throw new Abandoned();
  }

  /** Undefined if the work was abandoned. */
  attempt<T>(span: Span, work: () => T): T | undefined {
    const outer = this.span;
    this.span = span;
    try {
      return work();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    } finally {
      this.span = outer;
    }
  }

  refer(span: Span, reference: () => Omit<Reference, "span" | "fields"> & Partial<Pick<Reference, "fields">>): void {
    const key = placeKey(span);
    if (!this.named.has(key)) this.named.set(key, { span, fields: () => [], ...reference() });
  }
}
