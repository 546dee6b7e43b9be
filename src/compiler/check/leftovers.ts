import { hasErrors } from "../diagnostics/diagnostic.js";
import type { Context } from "./context.js";
import { valueOfEntry } from "./declarations.js";
import { refer } from "./expressions/names.js";
import { expandFunction } from "./functions/calls.js";
import { checkCorrection, checkImport } from "./functions/external-calls.js";
import { namesIn } from "./mentions.js";
import { type Entry, emptyScope } from "./scope.js";

/** The names that only simulation needs, directly or through other declarations. */
function excusedNames(context: Context, entries: readonly Entry[]): Set<string> {
  const names = context.excused;
  // A set's iterator also visits what is added on the way.
  for (const name of names)
    for (const entry of entries) if (entry.name.text === name) namesIn(entry.declaration, names);
  return names;
}

function checkEntry(context: Context, entry: Entry): void {
  const { declaration, name } = entry;
  const scope = emptyScope({ kind: "plots" });
  const meaning = { kind: "declaration", definition: name.span } as const;
  if (declaration.kind === "function") {
    context.distinct("parameter", declaration.params, (param) => param);
    for (const { span } of declaration.params)
      context.refer(span, () => ({ kind: "variable", type: "parameter", definition: span }));
    if (!entry.used) expandFunction(context, entry, [], scope);
  }
  if (declaration.kind === "correction") checkCorrection(context, entry);
  if (declaration.kind === "import") checkImport(context, entry);
  const isValue = declaration.kind !== "function" && declaration.kind !== "correction" && declaration.kind !== "import";
  if (isValue) refer(context, name.span, valueOfEntry(context, entry, scope), meaning);
  else context.refer(name.span, () => ({ ...meaning, type: declaration.kind }));
}

/** Checks the user's declarations that nothing has needed. The library's are checked only when used. */
export function checkLeftovers(context: Context, entries: readonly Entry[]): void {
  for (const entry of entries) {
    const isSkipped = !entry.used && (entry.inLibrary || excusedNames(context, entries).has(entry.name.text));
    if (!isSkipped) context.attempt(entry.name.span, () => checkEntry(context, entry));
  }
}

/** An include is shared between analyses, so only the analysis's own file is expected to use all it declares. */
export function warnOfUnused(context: Context, entries: readonly Entry[]): void {
  if (hasErrors([...context.program.diagnostics, ...context.diagnostics])) return;
  const excused = excusedNames(context, entries);
  for (const { used, name, declaration } of entries) {
    if (!used && name.span.file === context.program.trees[0].file && !excused.has(name.text)) {
      context.report("unused", name.span, { kind: declaration.kind, name: name.text });
    }
  }
}
