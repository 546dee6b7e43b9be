import * as t from "../../../grammar/tokens.js";
import type { Expression, Span } from "./ast.js";
import type { Built } from "./build-statement.js";
import type { Place } from "./places.js";
import type { Reporter } from "./reporter.js";
import { isA, type Token } from "./tokenize.js";

const k = t.keyword;

/** What can be kept of a statement that did not parse: its name or label, so that uses of it raise no further error. */
export function salvage(tokens: readonly Token[], place: Place, span: Span, reporter: Reporter): Built[Place][] {
  const [first, second, third] = tokens;
  const name = isA(second, t.Name) ? reporter.word(second) : undefined;
  const lost: Expression = { kind: "error", span };
  const inBody = place === "object" || place === "region";
  if (name && isA(first, k.weight) && (place === "top" || place === "region")) {
    return [{ kind: "weight", label: name, on: "simulation", value: lost, span }];
  }
  if (place === "top") {
    const names = isA(first, k.import) ? importedNames(tokens) : name ? [second] : [];
    if (names.length === 0) return [{ kind: "broken", span }];
    return names.map((token) => ({ kind: "broken", name: reporter.word(token), span }));
  }
  if (!inBody || !name) return [];
  if (isA(first, k.define, k.fit)) return [{ kind: "define", name, value: lost, span }];
  return isA(first, k.cut) && isA(third, t.Colon, t.Text) ? [{ kind: "cut", label: name, condition: lost, span }] : [];
}

function importedNames(tokens: readonly Token[]): Token[] {
  const from = tokens.findLastIndex((token) => isA(token, k.from));
  return tokens.slice(1, from < 0 ? undefined : from).filter((token) => isA(token, t.Name));
}
