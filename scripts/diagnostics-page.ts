import { declarationMessages } from "../src/compiler/diagnostics/declaration-messages.js";
import type { CatalogueEntry } from "../src/compiler/diagnostics/diagnostic.js";
import { expressionMessages } from "../src/compiler/diagnostics/expression-messages.js";
import { syntaxMessages } from "../src/compiler/diagnostics/syntax-messages.js";

type Entries = [code: string, entry: CatalogueEntry<never>][];

const INTRODUCTION = `<!-- Written by \`npx tsx scripts/document-diagnostics.ts\` from src/compiler/diagnostics. -->

# Diagnostics

A diagnostic starts \`FILE:LINE:COLUMN: error[CODE]: message\`, then shows the source line and what to try. An error stops
the command with exit code 1; a warning does not. The codes are stable, and [\`selgen check --json\`](commands.md#check)
gives them to scripts.`;

function section(title: string, entries: Entries): string {
  const rows = entries
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, { summary }]) => `| \`${code}\` | ${summary.replaceAll("|", "\\|")} |`);
  return [`## ${title}`, "", "| Code | Meaning |", "|---|---|", ...rows].join("\n");
}

/** The text of docs/diagnostics.md. */
export function diagnosticsPage(): string {
  const groups: [string, Entries][] = [
    ["Errors in text and files", Object.entries(syntaxMessages)],
    ["Errors in declarations", Object.entries(declarationMessages)],
    ["Errors in expressions", Object.entries(expressionMessages)],
  ];
  const only = (severity: string, entries: Entries): Entries =>
    entries.filter(([, entry]) => entry.severity === severity);
  const errors = groups.map(([title, entries]) => section(title, only("error", entries)));
  const warnings = groups.flatMap(([, entries]) => only("warning", entries));
  return `${[INTRODUCTION, section("Warnings", warnings), ...errors].join("\n\n")}\n`;
}
