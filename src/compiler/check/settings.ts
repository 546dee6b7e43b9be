import { type Expression, type Setting, textOf } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { knownNumber, knownText, knownValue } from "./expressions/constants.js";
import { expectCondition } from "./expressions/expect.js";
import { evaluate } from "./expressions/expressions.js";
import type { Scope } from "./scope.js";
import { nearest, replacing } from "./suggestions.js";

/** Reads the lines in the braces of a plot or a dataset. A faulty line counts as absent. */
export class Settings {
  private readonly lines: readonly Setting[];

  constructor(
    private readonly context: Context,
    written: readonly Setting[],
    known: readonly string[],
    private readonly scope: Scope,
    repeatable: readonly string[] = [],
  ) {
    for (const { name } of written.filter((line) => !known.includes(line.name.text))) {
      const near = nearest(name.text, known);
      context.report("unknown-setting", name.span, { name: name.text, near, known }, replacing(name.span, near));
    }
    context.distinct(
      "setting",
      written.filter(({ name }) => !repeatable.includes(name.text)),
      ({ name }) => name,
    );
    this.lines = written;
  }

  line(name: string): Setting | undefined {
    return this.lines.find((line) => line.name.text === name);
  }

  /** `usage` shows what may follow the name. */
  read<T>(
    name: string,
    usage: string,
    count: readonly [number, number],
    convert: (values: readonly Expression[]) => T,
  ): T | undefined {
    const line = this.line(name);
    return line && this.readLine(line, usage, count, convert);
  }

  flag(name: string): boolean | undefined {
    return this.read(name, "", [0, 1], ([value]) => {
      if (!value) return true;
      const { holds, present } = expectCondition(this.context, evaluate(this.context, value, this.scope), value);
      return knownValue(this.context, { term: holds, present }, value) === true;
    });
  }

  number(name: string): number | undefined {
    return this.read(name, "NUMBER", [1, 1], ([value]) => this.numberOf(value));
  }

  text(name: string): string | undefined {
    return this.read(name, '"text"', [1, 1], ([value]) => this.textOf(value));
  }

  texts(name: string): string[] {
    const lines = this.lines.filter((line) => line.name.text === name);
    return lines.flatMap(
      (line) =>
        this.readLine(line, '"text", …', [1, Number.POSITIVE_INFINITY], (values) =>
          values.map((value) => this.textOf(value)),
        ) ?? [],
    );
  }

  numberOf(value: Expression): number {
    return knownNumber(this.context, evaluate(this.context, value, this.scope), value);
  }

  textOf(value: Expression): string {
    return knownText(this.context, evaluate(this.context, value, this.scope), value);
  }

  private readLine<T>(
    line: Setting,
    usage: string,
    [least, most]: readonly [number, number],
    convert: (values: readonly Expression[]) => T,
  ): T | undefined {
    return this.context.attempt(line.span, () => {
      if (line.values.length >= least && line.values.length <= most) return convert(line.values);
      return this.context.fail("bad-value", line.span, {
        text: textOf(line),
        expected: `\`${`${line.name.text} ${usage}`.trim()}\``,
      });
    });
  }
}
