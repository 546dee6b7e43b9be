import { type CompletionItem, CompletionItemKind, type TextDocumentPositionParams } from "vscode-languageserver";
import * as t from "../../grammar/tokens.js";
import { DATASET_SETTINGS, KEYWORDS_IN, STYLE_SETTINGS } from "../compiler/syntax/places.js";
import { isA, type Token } from "../compiler/syntax/tokenize.js";
import { normaliseText } from "../io/text.js";
import { Candidates, item } from "./candidates.js";
import { probing, type Unfinished, unfinishedAt } from "./unfinished.js";
import { offsetOf, treeAt, type Workspace } from "./workspace.js";

const k = t.keyword;

const OPERATOR_WORDS = ["and", "or", "in", "is", "not in", "for", "if", "then", "else"];
const PLOT_CLAUSES = ["bins", "from", "to", "after cut", "after each cut", "on", "without cut"];
/** What may follow a value in each statement, besides an operator. */
const CLAUSES: ReadonlyMap<string, readonly string[]> = new Map([
  ["object", ["from"]],
  ["hypothesis", ["from"]],
  ["region", ["from"]],
  ["correction", ["from", "named"]],
  ["import", ["from"]],
  ["sort", ["descending", "ascending"]],
  ["require", ["through"]],
  ["weight", ["on data", "on all"]],
  ["save", ["as root", "as parquet"]],
  ["plot", PLOT_CLAUSES],
  ["profile", ["over", ...PLOT_CLAUSES]],
  ["efficiency", ["over", ...PLOT_CLAUSES]],
]);
/** After any other keyword comes a new name, which cannot be completed. */
const KEYWORDS_BEFORE_VALUES = [
  k.cut,
  k.require,
  k.sort,
  k.minimize,
  k.maximize,
  k.order,
  k.default,
  k.luminosity,
  k.measure,
  k.mass,
];

export async function complete(
  workspace: Workspace,
  { textDocument, position }: TextDocumentPositionParams,
): Promise<CompletionItem[]> {
  const path = workspace.pathOf(textDocument.uri);
  const text = normaliseText(workspace.texts().get(path) ?? "");
  const unfinished = unfinishedAt(text, offsetOf(text, position));
  if (!unfinished) return [];
  const words = keywordsAt(unfinished);
  if (words) return words.map((word) => ({ label: word, kind: CompletionItemKind.Keyword }));
  const analysis = await workspace.checkContaining(path);
  const checked = await workspace.checkEdited(analysis.path, new Map([[path, probing(unfinished)]]));
  const tree = treeAt(checked, path) ?? checked.program.trees[0];
  const items = namesAt(
    unfinished,
    new Candidates({ checked, tree, offset: unfinished.statement.tokens[0].startOffset }),
  );
  // The first of a name is the one that it means here, and the nearest names are listed first.
  const firsts = [...new Map(items.toReversed().map((found) => [found.label, found])).values()];
  const rank = new Map(items.map((found, index) => [found, String(index).padStart(6, "0")]));
  return firsts.map((found) => ({ ...found, sortText: rank.get(found) }));
}

/** The words that may stand here, where no name may. */
function keywordsAt({ statement, parent, before, word }: Unfinished): readonly string[] | undefined {
  const { place } = statement;
  const [first, last] = [before[0], before.at(-1)];
  if (isA(word, t.Text, t.UnclosedText)) return undefined;
  if (!last && place === "settings") return settingNames(parent);
  if (!last) return place === "save" ? undefined : place === "vary" ? ["up", "down"] : KEYWORDS_IN[place];
  if (before.length === 1 && place !== "save")
    return isA(first, ...KEYWORDS_BEFORE_VALUES) || place === "settings" ? undefined : [];
  if (isA(last, k.after)) return ["cut", "each cut"];
  if (isA(last, k.without) || (isA(last, k.each) && isA(before.at(-2), k.after))) return ["cut"];
  if (isA(last, k.cut) && isA(before.at(-2), k.each)) return ["on"];
  const endsValue = isA(last, t.Name, t.Numeral, t.Text, t.RParen, t.RBracket, t.RBrace, k.this, k.true, k.false);
  const startsValue = isA(last, k.from, k.to, k.bins, k.over, k.through, k.cut, k.on);
  return endsValue && !startsValue ? [...(CLAUSES.get(first.image) ?? []), ...OPERATOR_WORDS] : undefined;
}

function settingNames(parent: Unfinished["parent"]): readonly string[] {
  return isA(parent?.tokens[0], k.dataset) ? DATASET_SETTINGS : STYLE_SETTINGS;
}

function namesAt({ statement, before, word }: Unfinished, candidates: Candidates): CompletionItem[] {
  const back = (steps: number): Token | undefined => before.at(-steps);
  const followsPlacement = (steps: number): boolean =>
    isA(back(steps), k.cut) && isA(back(steps + 1), k.after, k.without);
  if (isA(word, t.Text, t.UnclosedText))
    return before.some(({ image }) => image === "fired") ? candidates.triggers() : [];
  if (followsPlacement(1)) return candidates.rows();
  if (isA(back(1), t.Dot))
    return followsPlacement(3)
      ? candidates.labels(back(2))
      : isA(back(2), k.input)
        ? candidates.inputNames()
        : candidates.fields();
  if (isA(back(1), t.At))
    return [
      ...candidates.labels(back(2)),
      ...["only", "without"].map((mode) => item(mode, CompletionItemKind.Keyword)),
    ];
  if (isA(back(1), t.LParen) && isA(back(3), t.At)) return candidates.labels(back(4));
  if (isA(back(1), k.through)) return before.slice(1).flatMap((token) => candidates.labels(token));
  if (isA(before[0], k.region)) return candidates.regions();
  const wantsObject =
    isA(before[0], k.order) || isA(back(1), k.on) || (isA(before[0], k.require) && before.length === 1);
  return wantsObject ? candidates.objects() : candidates.values(boundNames(statement.tokens, word));
}

/** The variables of the statement's generators and sources, and a function's parameters. */
function boundNames(tokens: readonly Token[], word: Token): Token[] {
  const lastOfGroup = (index: number): number => {
    let end = index;
    while (isA(tokens[end + 1], t.Comma) && isA(tokens[end + 2], t.Name)) end += 2;
    return end;
  };
  return tokens.filter((token, index) => {
    if (!isA(token, t.Name) || token === word) return false;
    const [next, afterNext] = tokens.slice(lastOfGroup(index) + 1);
    const closesGroup = isA(next, t.RParen) && isA(afterNext, isA(tokens[0], k.function) ? t.Equals : k.in);
    return closesGroup || isA(tokens[index + 1], k.in);
  });
}
