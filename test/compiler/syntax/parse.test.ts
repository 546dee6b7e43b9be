import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { keywordTypes, reservedWords } from "../../../grammar/tokens.js";
import { textOf } from "../../../src/compiler/syntax/ast.js";
import { syntaxNodes } from "../../../src/compiler/syntax/walk.js";
import { parseText, withoutSpans } from "../../support/syntax.js";

function declarations(text) {
  const { tree, diagnostics } = parseText(text);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return tree.declarations;
}

/** The tree with every operation in parentheses. */
function grouped(node) {
  switch (node.kind) {
    case "binary":
      return `(${grouped(node.left)} ${node.operator} ${grouped(node.right)})`;
    case "unary":
      return `(${node.operator} ${grouped(node.operand)})`;
    case "comparison":
      return `(${node.operands.map((operand, i) => `${node.operators[i - 1] ?? ""} ${grouped(operand)}`.trim()).join(" ")})`;
    case "in":
    case "is":
      return `(${grouped(node.left)} ${node.negated ? "!" : ""}${node.kind} ${grouped(node.right)})`;
    case "if":
      return `(if ${[node.test, node.yes, node.no].map(grouped).join(", ")})`;
    default:
      return textOf(node);
  }
}

const expression = (text) => declarations(`define x = ${text}`)[0].value;

describe("expressions", () => {
  test.each([
    ["a or b and not c", "(a or (b and (not c)))"],
    ["a || b && !c", "(a or (b and (not c)))"],
    ["not a > b and c", "((not (a > b)) and c)"],
    ["a == !b && c", "((a == (not b)) and c)"],
    ["a + !b > 0", "((a + (not b)) > 0)"],
    ["60 < m <= 120", "(60 < m <= 120)"],
    ["a = 0", "(a == 0)"],
    ["a ?? 0 > b ?? 1 + 2", "((a ?? 0) > (b ?? (1 + 2)))"],
    ["flags & 4 != 0", "((flags & 4) != 0)"],
    ["a ?? b | c & d << 1 + 2", "(a ?? (b | (c & (d << (1 + 2)))))"],
    ["a - b - c * d % e", "((a - b) - ((c * d) % e))"],
    ["-x^2", "(- (x ^ 2))"],
    ["-a * b", "((- a) * b)"],
    ["2^3**2", "(2 ^ (3 ^ 2))"],
    ["2^-x * 3", "((2 ^ (- x)) * 3)"],
    ["a<-1", "(a < (- 1))"],
    ["a + 1 not in [1] or b is not C", "(((a + 1) !in [1]) or (b !is C))"],
    ["not a in L", "(not (a in L))"],
    ["if a then b else if c then d else e + 1", "(if a, b, (if c, d, (e + 1)))"],
    ["2 * if a then b else c", "(2 * (if a, b, c))"],
  ])("%s", (text, expected) => expect(grouped(expression(text))).toBe(expected));

  test.each([
    ["15", 15, 15n],
    ["15.", 15, undefined],
    [".5", 0.5, undefined],
    ["1e3", 1000, undefined],
    ["1.E-2", 0.01, undefined],
    ["0x1e", 30, 30n],
    ["0b101", 5, 5n],
    ["1_000", 1000, 1000n],
    ["9007199254740993", 2 ** 53, 2n ** 53n + 1n],
  ])("the number %s", (text, value, integer) => {
    const number = expression(text);
    expect([number.value, number.integer]).toEqual([value, integer]);
  });

  test("only a quote is escaped in a string", () => {
    expect(expression(String.raw`"\eta \"#1\" \\n"`).value).toBe(String.raw`\eta "#1" \\n`);
  });

  test("a field may be any word, and follows an index or a stage", () => {
    expect(withoutSpans(expression("muon@only(id)[0].in.`a-b`"))).toMatchObject({
      field: { text: "a-b" },
      target: { field: { text: "in" }, target: { kind: "index", target: { kind: "stage", mode: "only" } } },
    });
  });

  test("a generator takes its sources and its filter, beside conditionals", () => {
    const [generator] = expression(
      "max(if a.x then 1 else 2 for (a, b) in muon, t in tau[1:] if if c then d else e)",
    ).args;
    expect(generator.sources.map(({ members }) => members.map(({ text }) => text))).toEqual([["a", "b"], ["t"]]);
    expect([generator.element, generator.filter].map(grouped)).toEqual(["(if a.x, 1, 2)", "(if c, d, e)"]);
  });

  test("brackets around a generator add no node, and parentheses around a value do", () => {
    const kinds = ["[j for j in J]", "(j for j in J)", "(j)", "[j]", "[]", "[1, 2,]"].map(
      (text) => expression(text).kind,
    );
    expect(kinds).toEqual(["generator", "generator", "parentheses", "list", "list", "list"]);
  });
});

describe("statements", () => {
  test("every form", () => {
    const text = readFileSync(new URL("../../fixtures/syntax/every-form.sel", import.meta.url), "utf8");
    const [selector, hypothesis, region] = withoutSpans(declarations(text).slice(-3));
    expect(selector.body.map(({ kind }) => kind)).toEqual(["define", "cut", "cut", "sort"]);
    expect(hypothesis.body[0]).toMatchObject({
      measures: [{ resolutions: [{ component: { text: "pt" } }, { value: { name: "free" } }] }],
      constraints: [{ members: [{ text: "q1" }, { text: "q2" }], value: { value: 80.4 } }],
    });
    expect(region.body.slice(3)).toMatchObject([
      { axes: [{ bins: { kind: "regular" } }, { bins: { kind: "edges" } }], placement: { object: { text: "muon" } } },
      { axes: [{ bins: { kind: "each" } }], placement: { kind: "without", row: { text: "muon.id" } }, style: [{}, {}] },
      { form: "profile", quantity: { kind: "field" }, placement: { kind: "after" } },
      { form: "efficiency", axes: [{ bins: { edges: { name: "edges" } } }] },
      { format: { text: "parquet" }, items: [{}, {}, { name: { text: "ht" } }] },
    ]);
  });

  const softWords = [...keywordTypes.keys()].filter((word) => !reservedWords.includes(word));
  test.each([...softWords, "class", "constructor", "__proto__", "take", "AND", "μ"])(
    "%s is a name like any other",
    (word) => {
      const template = `
      object N from N
      hypothesis N from N in N,
          (N, N) in N { cut N: N; cut N "t": N; cut N; cut N > 1; sort N descending; define N = N@N }
      region N from N {
        require N through N
        weight N: N *
          N
        plot N: N bins N from N to N, N bins [N] after cut N.N
        profile N: N over
        save N { N, N = N
          N }
      }
      vary N { N: N = N, N.N = N }
      order N,
        N`.replace("over", "over N bins each");
      const expected = JSON.stringify(withoutSpans(declarations(template))).replace(/\bN\b/g, word);
      expect(JSON.stringify(withoutSpans(declarations(template.replace(/\bN\b/g, word))))).toBe(expected);
    },
  );

  test.each([
    "cut a and\n b",
    "cut a\n\n # why\n and b",
    "cut a\n && b",
    "cut (a\n and\n b)",
    "cut label:\n a and b",
    "cut if a\n then b\n else c",
    "plot p: x\n bins 3\n from 0 to 1\n after each cut",
    "plot p: x bins each\n {\n log\n }",
  ])("%j is one statement", (text) => expect(declarations(`region r\n{\n${text}\n}`)[0].body).toHaveLength(1));

  test("tabs and invisible spaces change nothing", () => {
    const odd = declarations("\u200bobject\u00a0mu\u200bon\tfrom\u2009Muon {\u200b cut\u202fpt > 2\u200e }\ufeff");
    expect(withoutSpans(odd)).toEqual(withoutSpans(declarations("object muon from Muon { cut pt > 2 }")));
  });

  test("spans cover the text of each node", () => {
    const nodes = [...syntaxNodes(declarations("region r { cut a: -f(x)[0] > 1 } # c"))];
    expect(nodes.map(textOf)).toEqual([
      "region r { cut a: -f(x)[0] > 1 }",
      "cut a: -f(x)[0] > 1",
      "-f(x)[0] > 1",
      "-f(x)[0]",
      "f(x)[0]",
      "f(x)",
      "f",
      "x",
      "0",
      "1",
    ]);
  });
});
