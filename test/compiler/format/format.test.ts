import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { format } from "../../../src/compiler/format/format.js";
import { textOf } from "../../../src/compiler/syntax/ast.js";
import { parseText, sampleAnalyses, withoutSpans } from "../../support/syntax.js";

const formatted = (text) => format(parseText(text).tree);

test.each([
  [
    "object  m from Muon{cut pt>20&&!loose;sort pt descending}",
    "object m from Muon { cut pt > 20 && !loose; sort pt descending }\n",
  ],
  [
    "\n\nregion r\n{\n\n\tcut(a)\n\n\n\tcut f ( a ) [ 0 : 2 ] . b;\n\n}\n\n",
    "region r {\n  cut (a)\n\n  cut f(a)[0:2].b\n}\n",
  ],
  ["region r { cut a\n cut b } region s {}", "region r {\n  cut a\n  cut b\n}\nregion s {}\n"],
  ["plot p:x ^ 2-1 bins 3 from - 3 to -1,y bins[0,1]", "plot p: x^2 - 1 bins 3 from -3 to -1, y bins [0, 1]\n"],
  ["function f (a,b)=m @ only ( id )", "function f(a, b) = m@only(id)\n"],
  ['import{a,b}from"x.ts"', 'import { a, b } from "x.ts"\n'],
  ["param a = 1 # one  \nparam b=2      # two", "param a = 1  # one\nparam b = 2    # two\n"],
  [
    "region r # why\n{ # how\n# first\ncut a\n# last\n}\n   # end",
    "region r  # why\n{  # how\n  # first\n  cut a\n  # last\n}\n# end\n",
  ],
  ["", ""],
])("%j", (text, expected) => expect(formatted(text)).toBe(expected));

test("a formatted file stays as it is", () => {
  const text = readFileSync(new URL("../../fixtures/syntax/every-form.sel", import.meta.url), "utf8");
  expect(formatted(text)).toBe(text);
});

function expectFaithful(text) {
  const before = parseText(text).tree;
  const once = format(before);
  const { tree: after, diagnostics } = parseText(once);
  const comments = (tree) => tree.comments.map((span) => textOf({ span }).trimEnd());
  expect(diagnostics).toEqual([]);
  expect(withoutSpans(after.declarations)).toEqual(withoutSpans(before.declarations));
  expect(comments(after)).toEqual(comments(before));
  expect(format(after)).toBe(once);
}

const samples = sampleAnalyses().map(({ text }) => text);

test("every sample keeps its meaning and its comments, and formats once and for all", () => {
  expect(samples.length).toBeGreaterThan(0);
  for (const text of samples) expectFaithful(text);
});

test("so does any other layout of a sample", () => {
  const gaps = fc.constantFrom("", " ", "\t  ", "\n", "\n\n\n", " # note\n", "\n  # note\n", ";", ";\n");
  const edits = fc.array(fc.tuple(fc.nat(), gaps), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
    const pieces = sample.split(/(\s+|(?=[^\w\s]))/);
    for (const [place, gap] of changes) pieces[2 * (place % (pieces.length >> 1)) + 1] = gap;
    const text = pieces.join("");
    fc.pre(parseText(text).diagnostics.length === 0);
    expectFaithful(text);
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});
