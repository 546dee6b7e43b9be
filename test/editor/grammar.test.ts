import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import rawGrammar from "../../grammar/selgen.tmLanguage.json" with { type: "json" };
import { reservedWords } from "../../grammar/tokens.js";
import { KEYWORDS_IN } from "../../src/compiler/syntax/places.js";

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => rawGrammar });
const grammar = await registry.loadGrammar("source.selgen");

/** The pieces of a line whose innermost scope starts with `scope`. */
function pieces(line, scope) {
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  return tokens
    .filter(({ scopes }) => scopes.at(-1).startsWith(scope))
    .map((token) => line.slice(token.startIndex, token.endIndex));
}

test("every statement's keyword is marked at the start of a statement, and only there", () => {
  for (const word of Object.values(KEYWORDS_IN).flat()) {
    expect(pieces(`  ${word} name = ${word} + a.${word}`, "keyword.other")).toEqual([word]);
  }
});

test("every reserved word is marked, except as a field", () => {
  for (const word of reservedWords) expect(pieces(`cut ${word} a.${word}`, "variable.other")).toEqual(["a", word]);
});

test.each([
  [
    'object μ "#mu \\"id\\"" from Muon { cut id: pt > 15.; sort pt descending } # cut',
    "keyword.other",
    ["object", "from", "cut", "sort", "descending"],
  ],
  ['object μ "#mu" from Muon # cut', "comment", ["# cut"]],
  ["object μ from Muon { cut id: abs(eta) < 2 }", "entity.name", ["μ", "id", "abs"]],
  [
    "plot p: x1 bins 5 from -2.5 to 1e3 after each cut on muon",
    "keyword.other",
    ["plot", "bins", "from", "to", "after each cut", "on"],
  ],
  ["plot p: x1 bins 0x5 from .5 to 1e-3", "constant.numeric", ["0x5", ".5", "1e-3"]],
  ["  mass > 20 and `cut if`", "keyword", [">", "and"]],
])("%s: %s", (line, scope, expected) => expect(pieces(line, scope)).toEqual(expected));
