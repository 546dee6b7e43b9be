import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { diagnosticToJson, renderDiagnostic } from "../../../src/compiler/diagnostics/render.js";

function spanOf(text, marked, path = "a.sel") {
  const start = text.indexOf(marked);
  return { file: { path, text }, start, end: start + marked.length };
}

const at = (span, extras = {}) => ({ severity: "error", code: "some-code", message: "it is wrong", span, ...extras });
const lines = (diagnostic) => renderDiagnostic(diagnostic, { color: false }).split("\n");

test("shows the place, the line, the span, related places and the hint", () => {
  const span = spanOf(`cut first\n${"\n".repeat(8)}cut second > 2\n`, "second");
  const related = [
    { span: { ...span, start: 4, end: 9 }, message: "first here" },
    { span: spanOf("param x", "x", "b.sel"), message: "and here" },
  ];
  expect(lines(at(span, { hint: "try this", related }))).toEqual([
    "a.sel:10:5: error[some-code]: it is wrong",
    " 10 | cut second > 2",
    "    |     ^^^^^^",
    "  1 | cut first",
    "    |     ----- first here",
    "    in b.sel:1:7",
    "  1 | param x",
    "    |       - and here",
    "    hint: try this",
  ]);
});

test.each([
  ["tabs", "\tcut\tx", " 1 |   cut  x", 7],
  ["wide characters", '"质量" x', ' 1 | "质量" x', 7],
  ["combining marks", "nu\u0304 x", " 1 | nu\u0304 x", 3],
  ["control and direction codes", "\x1b[2J\u202e x", " 1 | \ufffd[2J x", 5],
])("the mark lines up after %s", (_, text, shown, indent) => {
  expect(lines(at(spanOf(text, "x"))).slice(1)).toEqual([shown, `   | ${" ".repeat(indent)}^`]);
});

test("a long line is shown around the span", () => {
  const [head, source, mark] = lines(at(spanOf(`${"a ".repeat(5000)}x${" b".repeat(5000)}`, "x")));
  expect(head).toContain("a.sel:1:10001:");
  expect(source).toMatch(/^ 1 \| ….{141}…$/);
  expect(source[mark.indexOf("^")]).toBe("x");
});

test("a span over several lines is marked on its first, and an empty one at the end of the file", () => {
  const span = spanOf("cut a and\n b", "a and\n b");
  expect(lines(at(span))[2]).toBe("   |     ^^^^^");
  expect(lines(at({ ...span, start: span.end })).slice(1)).toEqual([" 2 |  b", "   |   ^"]);
});

test("colour adds nothing else", () => {
  const diagnostic = at(spanOf("cut x", "x"), { hint: "try this" });
  const coloured = renderDiagnostic(diagnostic, { color: true });
  expect(coloured).toContain("\x1b[1;31m");
  expect(stripVTControlCharacters(coloured)).toBe(lines(diagnostic).join("\n"));
});

test("JSON has lines and columns", () => {
  const span = spanOf("\ncut x", "x");
  const place = { file: "a.sel", line: 2, column: 5, endLine: 2, endColumn: 6 };
  expect(diagnosticToJson(at(span, { fix: { span, replacement: "y" } }))).toEqual({
    ...place,
    severity: "error",
    code: "some-code",
    message: "it is wrong",
    fix: { ...place, replacement: "y" },
  });
});
