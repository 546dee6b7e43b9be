import fc from "fast-check";
import { type Font, openSync } from "fontkit";
import { describe, expect, test } from "vitest";
import { textWidth } from "../../src/report/draw/text-width.js";
import { TURNED } from "../../src/report/draw/turned-signs.js";
import { typeset, typesetLines } from "../../src/report/draw/typeset.js";
import { fontFile } from "../../src/report/files/fonts.js";
import { markupHtml } from "../../src/report/html/markup-html.js";
import { literal, parseMarkup, plainText } from "../../src/results/markup/markup.js";
import { SYMBOLS } from "../../src/results/markup/symbols.js";

describe("markup", () => {
  test.each([
    ["p_{T} [GeV]", "p<sub>T</sub> [GeV]"],
    ["#eta \\mu", "η μ"],
    ["$p_T^{\\text{miss}}$", 'p<sub>T</sub><sup><span class="upright">miss</span></sup>'],
    ["m_{#mu#mu}", "m<sub>μμ</sub>"],
    ["#DeltaR, \\Delta R, #Delta#phi", "ΔR, ΔR, Δϕ"],
    ["\\mu^+\\mu^- \\tau_h \\chi^2 p_T", "μ<sup>+</sup>μ<sup>−</sup> τ<sub>h</sub> χ<sup>2</sup> p<sub>T</sub>"],
    ["t#bar{t}", 't<span class="overline">t</span>'],
    ["\\frac{a+b}{c}", "(a+b)/c"],
    ["50\\% \\{x\\}", "50% {x}"],
    ["p_{T", "p<sub>T</sub>"],
  ])("%s is read as markup", (source, html) => {
    expect(String(markupHtml(source))).toBe(html);
  });

  test.each([
    "HLT_IsoMu24",
    "lep_n == 4",
    "MET_pt",
    "#jets and #muons",
    "costs $5",
    "{a, b}",
    "a } b {",
    "C:\\data",
    "x_",
    "\\constructor",
  ])("%s stays as typed", (source) => expect(parseMarkup(source)).toEqual([source]));

  test("HTML in a label is escaped", () => {
    expect(String(markupHtml("<b>_{<i>}"))).toBe("&lt;b&gt;<sub>&lt;i&gt;</sub>");
  });

  const pieces = fc
    .array(fc.constantFrom(..."#\\{}_^$ a", "mu", "bar", "frac", "sqrt", "∓", "😀"), { maxLength: 30 })
    .map((parts) => parts.join(""));

  test("any text survives `literal`", () => {
    fc.assert(
      fc.property(pieces, (text) => plainText(literal(text)) === text),
      { seed: 1, numRuns: 500 },
    );
  });

  test("any label fits the room that it is given", () => {
    fc.assert(
      fc.property(pieces, (text) => typeset(text, 20, 100).width <= 100.001),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("typesetting", () => {
  test("a subscript and a superscript stand one above the other", () => {
    const [, sub, sup, rest] = typeset("p_{T}^{miss} x", 20).runs;
    expect(sup.x).toBe(sub.x);
    expect([Math.sign(sub.y), Math.sign(sup.y)]).toEqual([1, -1]);
    expect(rest.x).toBeCloseTo(sup.x + textWidth("miss", false) * sup.size);
  });

  test("lines break between words, never within markup", () => {
    const lines = typesetLines("one #bf{two three} four", 10, 50, 5);
    expect(lines.map(({ runs }) => runs.map(({ text }) => text).join(""))).toEqual(["one", "two three", "four"]);
  });

  test.each([false, true])("every symbol is in the font, with the width that we assume (bold: %s)", (bold) => {
    const font = openSync(fontFile({ bold, italic: false })) as Font;
    const ascii = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
    for (const letter of [...ascii, ...[...SYMBOLS.values()].join("")].filter((one) => !TURNED.has(one))) {
      const glyph = font.glyphForCodePoint(letter.charCodeAt(0));
      expect(glyph.id, letter).not.toBe(0);
      expect(Math.abs(textWidth(letter, bold) - glyph.advanceWidth / font.unitsPerEm), letter).toBeLessThan(0.006);
    }
  });
});
