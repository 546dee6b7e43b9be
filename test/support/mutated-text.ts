import fc from "fast-check";
import { keywordTypes } from "../../grammar/tokens.js";
import { builtinNames } from "../../src/compiler/check/functions/builtins.js";
import { textOf } from "../../src/compiler/syntax/ast.js";
import { syntaxNodes } from "../../src/compiler/syntax/walk.js";
import { parseText } from "./syntax.js";

const PIECE = /[\p{L}_]\w*|\d+\.?\d*|"[^"\n]*"|\s+|[<>=!]=|./gsu;

// biome-ignore format: a list
const ODD_PIECES = [
  ...keywordTypes.keys(), ..."(){}[],:;.@+-*/%^<>=!&|?~\\\"'`#\n\t\u00a0\u200b\u2028\ud800≥", "??", "//", "/*", "->", "::",
  "0", "-1", "0.5", "1e308", "0x7fffffffffffffff", "99999999999999999999", '""', '"*/ `x`"', "`a b`", "constructor",
  "__proto__", "p4", "[]", "[0]", "[0:1]", ".pt", ".ranked", "Jet", "MET", "event", "pi", "isMC", "count", "sum", "union",
];

const classOf = (piece) =>
  keywordTypes.has(piece) ? piece : /^[\p{L}_\d"]/u.test(piece) ? "value" : /^\s/.test(piece) ? "space" : "sign";

/** X is the expression that is rewritten, and Y another of the file. */
// biome-ignore format: a list
const WRAPPERS = [
  "(X) + (Y)", "(X) ?? (Y)", "(X) == (Y)", "(X) & (Y)", "(X) in (Y)", "(X) is (Y)", "(X)[Y]", "(X)[Y:]", "[X, Y]", "[X][0]",
  "if isMC then X else Y", "if exists(Y) then X else X", "-(X)", "not (X)", "(X)^(Y)", "[X for v in Y]", "[v for v in X if Y]",
  "max(X for v in Jet)", "minby(X for v in Jet)", "(X).p4", ...builtinNames.flatMap((name) => [`${name}(X)`, `${name}(X, Y)`]),
];
const EXPRESSIONS = new Set([
  "name",
  "number",
  "field",
  "index",
  "slice",
  "call",
  "binary",
  "comparison",
  "generator",
  "this",
]);

function rewriteExpression(pieces, a, b, template) {
  const text = pieces.join("");
  const nodes = [...syntaxNodes(parseText(text).tree.declarations)].filter(({ kind }) => EXPRESSIONS.has(kind));
  if (nodes.length === 0) return pieces;
  const [x, y] = [a, b].map((place) => nodes[place % nodes.length]);
  const rewritten = template.replace(/\b[XY]\b/g, (hole) => textOf(hole === "X" ? x : y));
  return [text.slice(0, x.span.start), rewritten, text.slice(x.span.end)].join("").match(PIECE);
}

/** Edits of a list of pieces, at two places. Those that keep the text parsing reach the checker and the emitter. */
const EDITS = {
  drop: (pieces, a) => pieces.toSpliced(a, 1),
  insert: (pieces, a, _, odd) => pieces.toSpliced(a, 0, odd),
  replace: (pieces, a, _, odd) => pieces.toSpliced(a, 1, odd),
  truncate: (pieces, a) => pieces.slice(0, a),
  copyRun: (pieces, a, b) => pieces.toSpliced(a, 0, ...pieces.slice(b, b + 6)),
  useOtherValue(pieces, a, b) {
    const values = pieces.flatMap((piece, index) => (classOf(piece) === "value" ? index : []));
    return values.length === 0 ? pieces : pieces.with(values[a % values.length], pieces[values[b % values.length]]);
  },
  useOddValue(pieces, a, _, odd) {
    const values = pieces.flatMap((piece, index) => (classOf(piece) === "value" ? index : []));
    return values.length === 0 ? pieces : pieces.with(values[a % values.length], odd);
  },
  useOtherExpression: (pieces, a, b) => rewriteExpression(pieces, a, b, "Y"),
  wrapExpression: (pieces, a, b) => rewriteExpression(pieces, a, b, WRAPPERS[(a + b) % WRAPPERS.length]),
  moveLine(pieces, a, b) {
    const lines = pieces.join("").split("\n");
    return (
      lines
        .toSpliced(a % lines.length, b % 2, lines[b % lines.length])
        .join("\n")
        .match(PIECE) ?? []
    );
  },
};

/** One of the sample files, with up to three edits. */
export function mutatedFiles(samples: readonly { path: string; text: string }[]) {
  const place = fc.noBias(fc.nat());
  const edit = fc.tuple(fc.constantFrom(...Object.values(EDITS)), place, place, fc.constantFrom(...ODD_PIECES));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([{ path, text }, edits]) => {
      let pieces = text.match(PIECE) ?? [];
      for (const [apply, a, b, odd] of edits)
        pieces = apply(pieces, a % (pieces.length || 1), b % (pieces.length || 1), odd);
      return { path, text: pieces.join("") };
    });
}
