import { expect, test } from "vitest";
import { analyseText, runText, schemaOf } from "../support/analysis.js";
import type { EventTable } from "../support/events.js";
import { compileForSums } from "../support/run-to-sums.js";
import type { Sums } from "../support/sums.js";

/** Every table also gets the branch `entry`, which counts from 0. */
const numbered = (table: EventTable) => ({ ...table, "entry:int32": Object.values(table)[0].map((_, entry) => entry) });

/** `schemaFrom` is the table that the text is compiled against, if that is another. */
export async function run(text: string, table: EventTable, { schemaFrom = table, ...options } = {}) {
  return (await compileForSums(text, numbered(schemaFrom)))(numbered(table), options);
}

/** The events in each row of the region `r`. */
export async function eventsOf(text: string, table: EventTable, { schemaFrom = table } = {}) {
  const { cutflows } = await runText(text, numbered(table), { compile: { schema: schemaOf(numbered(schemaFrom)) } });
  return Object.fromEntries(cutflows.r.map(({ label, events }) => [label, events]));
}

async function messagesOf(severity: string, text: string, table: EventTable) {
  const { diagnostics } = await analyseText(text, { schema: schemaOf(numbered(table)) });
  return diagnostics.filter((each) => each.severity === severity).map(({ message, hint = "" }) => `${message} ${hint}`);
}

export const errorsOf = (text: string, table: EventTable) => messagesOf("error", text, table);
export const warningsOf = (text: string, table: EventTable) => messagesOf("warning", text, table);

/** A test for each expression, given with its value in each event: 0 or 1 for a boolean, `undefined` if missing. */
export function testValues(table: EventTable, declarations: string, cases: (string | number | undefined)[][]) {
  let running: Promise<Sums>;
  const profiles = cases.map(([expression], k) => `profile p${k}: (${expression}) over entry bins each`);
  cases.forEach(([expression, ...expected], k) => {
    test(`${expression} is ${expected.map((value) => value ?? "missing").join(", ")}`, async () => {
      running ??= run([declarations, ...profiles].join("\n"), table);
      const sums = (await running).under(`nominal histogram p${k}`);
      const values = expected.map((_, entry) =>
        sums.has(`${entry} sumw`) ? (sums.get(`${entry} sumwy`) ?? 0) : undefined,
      );
      expect(values).toEqual(expected.map((value) => (value === undefined ? value : expect.closeTo(value, 6))));
      expect(sums.has("nan")).toBe(false);
    });
  });
}
