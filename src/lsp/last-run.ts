import { basename, dirname, extname, join } from "node:path";
import { type Cut, type Require, textOf } from "../compiler/syntax/ast.js";
import { syntaxNodes } from "../compiler/syntax/walk.js";
import { UserError } from "../io/errors.js";
import { fileNameFor } from "../io/file-names.js";
import type { CutflowRow, Results } from "../results/format.js";
import { isBlinded } from "../results/processes.js";
import { readResults } from "../results/read.js";
import { plainText } from "./markdown.js";
import { type Checked, type Cursor, covers } from "./workspace.js";

const MAX_LINES = 12;

type RowTest = (region: string, row: CutflowRow) => boolean;

/** Markdown paragraphs with the counts of the cut or `require` under the cursor, if it has been run. */
export async function lastRunAt(cursor: Cursor, folders: readonly string[]): Promise<string[]> {
  const isWanted = rowTestAt(cursor);
  const results = isWanted && (await lastResults(cursor.checked, folders));
  const lines = isWanted && results ? tableLines(results, isWanted) : [];
  if (!results || lines.length === 0) return [];
  const isCurrent = results.outline.hash === cursor.checked.program.hash;
  const heading = ["| Region | Row | Dataset | Events | Of the row before |", "|---|---|---|--:|--:|"];
  return [
    `Last run${results.partial ? ", on part of the input" : ""}${isCurrent ? "" : " (the analysis has changed since)"}:`,
    [...heading, ...lines.slice(0, MAX_LINES)].join("\n"),
    ...(lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more`] : []),
  ];
}

function rowTestAt(cursor: Cursor): RowTest | undefined {
  const owner = cursor.tree.declarations.find(({ span }) => covers(span, cursor));
  if (!owner || !("damaged" in owner)) return undefined;
  const statement = [...owner.body].find(({ span }) => covers(span, cursor));
  const name = owner.name.text;
  if (statement?.kind === "require") return (region, row) => region === name && isRowOfRequire(row, statement);
  if (statement?.kind !== "cut") return undefined;
  if (owner.kind === "region") return (region, row) => region === name && isRowOfCut(row, statement, "");
  return (_, row) => isRowOfCut(row, statement, `${name}.`);
}

/** A cut without a label is known by its default title, which is its text. */
function isRowOfCut({ label, title }: CutflowRow, cut: Cut, prefix: string): boolean {
  if (cut.label) return label === prefix + cut.label.text;
  const squeezed = (text: string): string => text.replace(/\s+/g, "");
  return label.startsWith(prefix) && squeezed(title) === squeezed(textOf(cut.condition));
}

function isRowOfRequire({ label }: CutflowRow, { condition }: Require): boolean {
  const object = label.split(".")[0];
  const names = [...syntaxNodes([condition])].flatMap((node) => (node.kind === "name" ? node.name : []));
  return names.some((name) => name === object || name === object.replace(/_\d+$/, ""));
}

/** `selgen run` writes under the folder that it is started in: most often the analysis's, or the project's. */
async function lastResults({ path, program }: Checked, folders: readonly string[]): Promise<Results | undefined> {
  const declared = program.trees[0].declarations.find((declaration) => declaration.kind === "analysis");
  const name = declared?.name.text ?? basename(path, extname(path));
  for (const folder of [dirname(path), ...folders]) {
    try {
      return await readResults(join(folder, "results", fileNameFor(name)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return undefined;
}

function tableLines(results: Results, isWanted: RowTest): string[] {
  return Object.entries(results.datasets).flatMap(([dataset, { variations }]) =>
    Object.entries(variations.nominal.cutflows).flatMap(([region, rows]) =>
      rows.flatMap((row, index) => {
        if (index === 0 || !isWanted(region, row) || isBlinded(results, dataset, region)) return [];
        const before = rows[index - 1].events;
        const share = before > 0 ? `${((100 * row.events) / before).toFixed(1)}%` : "";
        return `| ${[region, row.label, dataset].map(plainText).join(" | ")} | ${row.events} | ${share} |`;
      }),
    ),
  );
}
