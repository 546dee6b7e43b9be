import type { ObjectOutline } from "../../../runtime/outline.js";
import type { Context } from "../context.js";
import { findEntry } from "../expressions/names.js";
import { type Entry, emptyScope } from "../scope.js";
import { type CheckedSelector, checkSelector } from "./selectors.js";
import { findSelector } from "./stages.js";

function isSelector({ declaration }: Entry): boolean {
  return declaration.kind === "object" || declaration.kind === "hypothesis";
}

/** An entry and the defines and functions that it goes through, but not the objects behind them. */
function reach(entry: Entry, found = new Set<Entry>([entry])): Set<Entry> {
  for (const used of entry.uses) {
    if (found.has(used)) continue;
    found.add(used);
    if (!isSelector(used)) reach(used, found);
  }
  return found;
}

function selectorsUsed(entry: Entry): Entry[] {
  return [...reach(entry)].filter((used) => used !== entry && isSelector(used));
}

/** A chain of entries from `from` to `to`, each of which must come after the next. */
function chain(from: Entry, to: Entry, after: (entry: Entry) => Entry[], seen = new Set<Entry>()): Entry[] | undefined {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of after(from)) {
    const rest = chain(next, to, after, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** What each entry must come after because of `order`. */
function pinnedOrder(context: Context): Map<Entry, Entry[]> {
  const pinned = new Map<Entry, Entry[]>();
  const scope = emptyScope({ kind: "plots" });
  const after = (entry: Entry): Entry[] => [...selectorsUsed(entry), ...(pinned.get(entry) ?? [])];
  for (const { names } of context.declared("order")) {
    const earlier: Entry[] = [];
    for (const word of context.distinct("name in this order", names, (name) => name)) {
      const entry =
        context.attempt(word.span, () => findSelector(context, word, scope)) && findEntry(context, word.text, scope);
      if (!entry) continue;
      const conflict = earlier.map((before) => chain(before, entry, after)).find((path) => path !== undefined);
      if (conflict) context.report("wrong-order", word.span, { names: conflict.map(({ name }) => name.text) });
      else pinned.set(entry, [...(pinned.get(entry) ?? []), ...earlier]);
      earlier.push(entry);
    }
  }
  return pinned;
}

export interface OrderedSelector {
  readonly selector: CheckedSelector;
  readonly outline: ObjectOutline;
}

/** The objects and hypotheses in use: as pinned, else as written, and always after what they depend on. */
export function orderSelectors(context: Context): OrderedSelector[] {
  const pinned = pinnedOrder(context);
  const checked = new Set(context.checked);
  const visited = new Set<Entry>();
  const ordered: OrderedSelector[] = [];
  const visit = (entry: Entry): void => {
    const selector = checked.has(entry) && !visited.has(entry) ? checkSelector(context, entry) : undefined;
    if (!selector) return;
    visited.add(entry);
    const uses = selectorsUsed(entry);
    for (const earlier of [...(pinned.get(entry) ?? []), ...uses]) visit(earlier);
    const { kind, name, title } = selector.declaration;
    const collections = [...reach(entry)]
      .filter((used) => used === entry || !isSelector(used))
      .flatMap((used) => [...used.collections]);
    const cuts = selector.cuts.map((cut) => ({ label: cut.label, title: cut.title }));
    const outline = {
      name: name.text,
      title: title?.text ?? name.text,
      kind,
      collections: [...new Set(collections)],
      uses: uses.map((used) => used.name.text),
      cuts,
    };
    ordered.push({ selector, outline });
  };
  for (const entry of [...pinned.keys(), ...context.entries.values()]) visit(entry);
  return ordered;
}
