import { expect, test } from "vitest";
import { cutflowCsv, cutflowLatex, cutflowMarkdown } from "../../src/results/cutflow-files.js";
import { formatCutflows } from "../../src/results/cutflow-table.js";
import { alignedLines } from "../../src/results/text-table.js";
import { dataset, declared, madeUp, region } from "./made-up.js";

const events = [{ x: 0 }, { x: 0, fails: true }, { x: 1, fails: true }];
const titled = (title: string) => madeUp([dataset("input", events)], { regions: [region(title)] });

test("one unweighted dataset, with the study's columns", () => {
  expect(formatCutflows(madeUp([dataset("input", events)], {}, { study: true }))).toMatchInlineSnapshot(`
    "Region sr: input
      Row   Events    Eff.  Cumulative  Individual  N-1  Cut
      all        3             100.00%                   All events
      hard       1  33.33%      33.33%           1    3  Hard
    "
  `);
});

test("a scaled dataset, in part", () => {
  const sums = dataset("dy", events, { normalisation: { sumw: 3, from: "events" } });
  const results = madeUp([sums], { datasets: [declared("dy", { xsec: 1e-3 })] }, { partial: "only 3 of 9 were read" });
  expect(formatCutflows(results)).toMatchInlineSnapshot(`
    "Region sr: dy, scaled by 0.003333
      Row   Events   Yield   Error    Eff.  Cumulative  Cut
      all        3   0.010  0.0058             100.00%  All events
      hard       1  0.0033  0.0033  33.33%      33.33%  Hard

    Partial results: only 3 of 9 were read
    "
  `);
});

test("several processes stand side by side, and blinded data is shown in no format", () => {
  const sums = [dataset("run", [], { isData: true }), dataset("a", [{ x: 0, w: 2.5 }]), dataset("b", events)];
  const results = madeUp(sums, { regions: [region("Hard", true)] });
  expect(formatCutflows(results)).toMatchInlineSnapshot(`
    "Region sr
      Row      a     Eff.  b    Eff.  All backgrounds    Eff.      run  Cut
      all   2.50           3                     5.50          blinded  All events
      hard  2.50  100.00%  1  33.33%             3.50  63.64%  blinded  Hard
    "
  `);
  expect(cutflowCsv(results)).toContain("\nrun,nominal,sr,hard,Hard,,,,,\n");
  expect(cutflowMarkdown(results)).toContain("| Hard       | blinded |");
  expect(cutflowLatex(results)).toContain("Hard       & blinded \\\\");
});

test("wide characters, combining marks and control characters keep the alignment", () => {
  const cells = ["電子", "tt\u0304", "a\n\u001b b"];
  const ends = { heading: "|", align: "right", cells: ["|", "|", "|"] } as const;
  expect(alignedLines([{ heading: "", align: "left", cells }, ends])).toEqual([
    "      |",
    "電子  |",
    "tt\u0304    |",
    "a b   |",
  ]);
});

test.each([
  ["=1+1", "'=1+1"],
  ["-eta < 2", "'-eta < 2"],
  ['@f("a", b)', `"'@f(""a"", b)"`],
  ["two\nlines", '"two\nlines"'],
])("in CSV, %s stays text", (title, cell) => {
  expect(cutflowCsv(titled(title))).toContain(`\ninput,nominal,sr,hard,${cell},1,1,1,${1 / 3},${1 / 3}\n`);
});

test("in Markdown and LaTeX, titles stay text", () => {
  const results = titled("[a] |η| < 5% & \\input{x_1} --$");
  expect(cutflowMarkdown(results)).toContain(String.raw`| \[a\] \|η\| \< 5% \& \\input{x\_1} --\$ |`);
  expect(cutflowLatex(results)).toContain(
    String.raw`{[}a{]} \ensuremath{|}\ensuremath{\eta}\ensuremath{|} \ensuremath{<} 5\% \& \textbackslash{}input\{x\_1\} -{}-\$ &`,
  );
});
