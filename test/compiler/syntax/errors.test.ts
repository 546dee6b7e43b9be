import { describe, expect, test } from "vitest";
import { positionOf } from "../../../src/compiler/diagnostics/render.js";
import { textOf } from "../../../src/compiler/syntax/ast.js";
import { parseText, withoutSpans } from "../../support/syntax.js";

const inObject = (statement) => `object m from Muon { ${statement} }`;
const codesOf = (text) => parseText(text).diagnostics.map(({ code }) => code);
const byLine = (text) =>
  parseText(text).diagnostics.map(({ code, span }) => `${positionOf(span.file, span.start).line} ${code}`);

describe("a habit gives one error, whose fix mends it", () => {
  test.each([
    ["cut a // loose\n", "foreign-comment", "cut a # loose\n"],
    ["/* one\n * two */\n", "foreign-comment", "# one\n# two\n"],
    ["cut this->pt > 3", "foreign-sign", "cut this.pt > 3"],
    ["cut TMath::Abs(eta) < 2", "foreign-sign", "cut abs(eta) < 2"],
    ["cut |eta| < 2.4", "foreign-sign", "cut abs(eta) < 2.4"],
    ["cut ~tight", "foreign-sign", "cut not tight"],
    ["cut a === 1", "foreign-sign", "cut a == 1"],
    ["cut a <> 1", "foreign-sign", "cut a != 1"],
    ["cut a => 1", "foreign-sign", "cut a >= 1"],
    ["cut a =< 1", "foreign-sign", "cut a <= 1"],
    ["cut a ≥ 1", "foreign-sign", "cut a >= 1"],
    ["cut a > −1", "foreign-sign", "cut a > -1"],
    ["cut a AND b", "foreign-sign", "cut a and b"],
    ["cut NOT b", "foreign-sign", "cut not b"],
    ["cut fired('HLT_*')", "foreign-quotes", 'cut fired("HLT_*")'],
    ["cut fired(“HLT_*”)", "foreign-quotes", 'cut fired("HLT_*")'],
    ["cut pt > 25 GeV", "number-with-unit", "cut pt > 25"],
    ["cut pt > 1.f", "number-with-suffix", "cut pt > 1."],
    ["select pt > 30", "wrong-keyword", "cut pt > 30"],
    ["reject pt > 30", "wrong-keyword", "cut not (pt > 30)"],
    ["minimise mass", "wrong-keyword", "minimize mass"],
    ["defnie x = 1", "wrong-keyword", "define x = 1"],
    ["pt > 20", "missing-keyword", "cut pt > 20"],
    ["mass > 20", "missing-keyword", "cut mass > 20"],
    ["x = 5", "missing-keyword", "define x = 5"],
    ["sort pt", "sort-direction", "sort pt descending"],
    ["sort pt asc", "sort-direction", "sort pt ascending"],
    ["cut 2jets: a", "name-needs-backticks", "cut `2jets`: a"],
    ["define in = 1", "name-needs-backticks", "define `in` = 1"],
    ["cut id tightId", "unexpected-token", "cut id: tightId"],
    ["define x: 5", "unexpected-token", "define x= 5"],
    ["cut a > 2)", "unopened-bracket", "cut a > 2"],
  ])("%j", (written, code, mended) => {
    const text = inObject(written);
    expect(codesOf(text)).toEqual([code]);
    const { span, replacement } = parseText(text).diagnostics[0].fix;
    expect(text.slice(0, span.start) + replacement + text.slice(span.end)).toBe(inObject(mended));
    expect(codesOf(inObject(mended))).toEqual([]);
  });

  test.each([
    ["cut pt > 25 MeV", "number-with-unit", "MeV"],
    ["sort -pt", "sort-direction", ""],
    ["cut a ? b : c", "foreign-conditional", "?"],
    ["cut a if b else c", "foreign-conditional", "if"],
    ["cut Jet.filter(j => j.pt > 3)", "foreign-lambda", "=>"],
    ["cut mass [] 60 120", "range-operator", "[]"],
    ["cut eta ][ -1 1", "range-operator", "]["],
    ["cut jet[].pt > 1", "range-operator", "[]"],
    ["cut id in {11, 13}", "list-brackets", "{"],
    ["cut id in (11, 13)", "list-brackets", ","],
    ["cut j.pt > 3 for j in jet", "bare-generator", "for"],
    ["cut any(x for a in A for b in B)", "generator-sources", "for"],
    ["cut any(x for a, b in A)", "generator-sources", ","],
    ["cut a is Muon == b", "chained-membership", "a is Muon == b"],
    ["cut a > 1e999", "number-too-large", "1e999"],
    ["cut a $ b", "stray-character", "$"],
    ["cut a \\\n > b", "stray-character", "\\"],
    ["cut a\n > b", "leading-operator", ">"],
    ['cut fired("HLT)', "unclosed-quote", '"HLT'],
    ["take Jet", "adl-take", "take"],
    ["require muon", "misplaced-statement", "require"],
    ["frobnicate muon", "unknown-statement", "frobnicate"],
    ["cut a { b }", "unexpected-braces", "{"],
  ])("%j has no safe fix", (written, code, marked) => {
    const { diagnostics } = parseText(inObject(written));
    expect(diagnostics.map((found) => [found.code, textOf(found), found.fix])).toEqual([[code, marked, undefined]]);
  });
});

describe("recovery", () => {
  test("each broken statement is reported once, and the others are kept", () => {
    const text = `object m from Muon {
        cut first: pt >
        cut second: (eta < 2
        cut third: tight
      }
      plot p: x bins 10, 0, 100
      objct e form Electron { cut a b c }
      param last = 1`;
    expect(byLine(text)).toEqual([
      "2 unexpected-token",
      "3 unclosed-bracket",
      "6 unexpected-token",
      "7 wrong-keyword",
      "7 unexpected-token",
    ]);
    const lost = (label) => ({ label: { text: label }, condition: { kind: "error" } });
    expect(withoutSpans(parseText(text).tree.declarations)).toMatchObject([
      { damaged: true, body: [lost("first"), lost("second"), { condition: { name: "tight" } }] },
      { kind: "broken", name: { text: "p" } },
      { kind: "broken", name: { text: "e" } },
      { kind: "param" },
    ]);
  });

  test("an unclosed brace is reported once, and the next declaration is read", () => {
    const { diagnostics, tree } = parseText("object m from Muon {\n  cut a\n\nregion r {\n  require m\n}");
    expect(diagnostics).toMatchObject([
      { code: "unclosed-bracket", hint: "add the matching `}`", span: { start: 19 } },
    ]);
    expect(tree.declarations.map(({ kind, body }) => [kind, body.length])).toEqual([
      ["object", 1],
      ["region", 1],
    ]);
  });

  test.each([
    ["region r {\n plot a: x bins each {\n log\n plot b: y bins each\n}", ["2 unclosed-bracket"]],
    ["region r\n cut a\n cut b\n}\nparam x = 1", ["1 missing-braces"]],
    ["object m from Muon:\n  cut a\n  define b = 1\nregion r:\n  require m", ["1 missing-braces", "4 missing-braces"]],
    ['region r "title {\n cut a\n}', ["1 unclosed-quote"]],
    ["region r {\n cut a }\n cut b\n cut c\n}", ["2 unopened-bracket"]],
    ["# region r {\n cut a\n cut b\n require c\n}", ["2 misplaced-statement", "5 unopened-bracket"]],
    ["region r { cut a }\n}", ["2 unopened-bracket"]],
    ["region r {\n object m from Muon { cut a }\n}", ["2 misplaced-statement"]],
    ["vary j { up: a = 1, down: a = 2 }", ["1 unexpected-token"]],
  ])("%j", (text, expected) => expect(byLine(text)).toEqual(expected));

  test("a setting takes no sign", () => {
    expect(parseText("dataset d { xsec = 3 }").diagnostics).toMatchObject([
      { hint: "for example: xsec 6077.22", fix: { replacement: "" } },
    ]);
  });

  test("a declaration with a broken setting is not passed on as if it were whole", () => {
    const { tree } = parseText('dataset d { files = "a.root" }\nimport { f, g } from lib');
    expect(tree.declarations.map(({ kind, name }) => `${kind} ${name.text}`)).toEqual([
      "broken d",
      "broken f",
      "broken g",
    ]);
  });
});

describe("limits", () => {
  const many = (count, part, separator = "") => Array(count).fill(part).join(separator);

  test.each([
    ["parentheses", `${many(50_000, "(")}1${many(50_000, ")")}`, "nested-too-deeply"],
    ["conditions", `${many(20_000, "if ")}a`, "nested-too-deeply"],
    ["sums", many(20_000, "a", " + "), "chain-too-long"],
    ["powers", many(20_000, "a", "^"), "chain-too-long"],
    ["signs", `${many(20_000, "-")}a`, "chain-too-long"],
    ["fields", many(20_000, "a", "."), "chain-too-long"],
    ["else if", `${many(5000, "if a then b else ")}c`, "chain-too-long"],
    ["chains within chains", `${many(90, "(")}1${many(90, `${many(100, " + 1")})`)}`, "chain-too-long"],
    ["text", many(3_000_000, " "), "file-too-large"],
  ])("too many %s", (_, value, code) => expect(codesOf(`define x = ${value}`)).toEqual([code]));

  test("what is within them parses", () => {
    const values = [`${many(99, "f(")}1${many(99, ")")}`, many(500, "a", " + "), `[${many(20_000, "1", ", ")}]`];
    expect(values.flatMap((value) => codesOf(`define x = ${value}`))).toEqual([]);
  });

  test("deep braces are one error", () => expect(codesOf(many(50_000, "{"))).toEqual(["unknown-statement"]));

  test("a file in another language stops after 100 errors", () => {
    const codes = codesOf(many(5000, "int main;\n"));
    expect([codes.length, codes.at(-1)]).toEqual([101, "too-many-errors"]);
  });
});
