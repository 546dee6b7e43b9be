import { intervalOf } from "../../io/intervals.js";
import type { SourceFile, Span } from "../syntax/ast.js";
import type { Diagnostic } from "./diagnostic.js";

/** Both count from 1. The column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

interface JsonSpan extends Position {
  readonly file: string;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface JsonDiagnostic extends JsonSpan {
  readonly severity: Diagnostic["severity"];
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly fix?: JsonSpan & { readonly replacement: string };
  readonly related?: readonly (JsonSpan & { readonly message: string })[];
}

const STYLES = { error: "1;31", warning: "1;33", bold: "1", frame: "34", hint: "1;36" } as const;
type Style = keyof typeof STYLES;
type Paint = (style: Style, text: string) => string;

/** How much of a long line is shown: before the span, of it, and after it. */
const [BEFORE, WITHIN, AFTER] = [70, 100, 70];
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;

const lineStartsByFile = new WeakMap<SourceFile, readonly number[]>();

function lineStartsOf(file: SourceFile): readonly number[] {
  const starts = lineStartsByFile.get(file) ?? [0, ...Array.from(file.text.matchAll(/\n/g), ({ index }) => index + 1)];
  lineStartsByFile.set(file, starts);
  return starts;
}

export function positionOf(file: SourceFile, offset: number): Position {
  const starts = lineStartsOf(file);
  const index = intervalOf(starts, offset);
  return { line: index + 1, column: offset - starts[index] + 1 };
}

/** Without a final line end. */
export function renderDiagnostic(diagnostic: Diagnostic, { color }: { readonly color: boolean }): string {
  const { span, severity, code, message, hint, related = [] } = diagnostic;
  const paint: Paint = (style, text) => (color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const spans = [span, ...related.map((note) => note.span)];
  const gutter = Math.max(...spans.map(({ file, start }) => String(positionOf(file, start).line).length)) + 1;
  return [
    `${placeOf(span)}: ${paint(severity, `${severity}[${code}]`)}: ${paint("bold", printableLines(message))}`,
    ...excerpt(span, gutter, paint, (width) => paint(severity, "^".repeat(width))),
    ...related.flatMap((note) => [
      ...(note.span.file === span.file ? [] : [`${" ".repeat(gutter)} ${paint("frame", "in")} ${placeOf(note.span)}`]),
      ...excerpt(note.span, gutter, paint, (width) =>
        paint("frame", `${"-".repeat(width)} ${printable(note.message)}`),
      ),
    ]),
    ...(hint ? [`${" ".repeat(gutter)} ${paint("hint", "hint:")} ${printableLines(hint)}`] : []),
  ].join("\n");
}

export function diagnosticToJson({ span, severity, code, message, hint, fix, related }: Diagnostic): JsonDiagnostic {
  return {
    ...spanToJson(span),
    severity,
    code,
    message,
    hint,
    fix: fix && { ...spanToJson(fix.span), replacement: fix.replacement },
    related: related?.map((note) => ({ ...spanToJson(note.span), message: note.message })),
  };
}

function spanToJson({ file, start, end }: Span): JsonSpan {
  const last = positionOf(file, end);
  return { file: file.path, ...positionOf(file, start), endLine: last.line, endColumn: last.column };
}

function placeOf({ file, start }: Span): string {
  const { line, column } = positionOf(file, start);
  return `${printable(file.path)}:${line}:${column}`;
}

/** The span's first line, and a mark under the span. */
function excerpt({ file, start, end }: Span, gutter: number, paint: Paint, mark: (width: number) => string): string[] {
  const { line, column } = positionOf(file, start);
  const lineEnd = (lineStartsOf(file)[line] ?? file.text.length + 1) - 1;
  const spanEnd = Math.min(Math.max(start, end), lineEnd);
  const [left, marked, right] = [
    file.text.slice(start - column + 1, start),
    file.text.slice(start, spanEnd),
    file.text.slice(spanEnd, lineEnd),
  ];
  const before = printable(left.length > BEFORE ? `…${left.slice(-BEFORE)}` : left);
  const within = printable(clipped(marked, WITHIN));
  const after = marked.length > WITHIN ? "" : printable(clipped(right, AFTER));
  return [
    `${paint("frame", `${String(line).padStart(gutter)} |`)} ${before}${within}${after}`.trimEnd(),
    `${paint("frame", `${" ".repeat(gutter)} |`)} ${" ".repeat(widthOf(before))}${mark(Math.max(1, widthOf(within)))}`,
  ];
}

function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** No character of the user's text may move the terminal's cursor or reorder the line. */
function printable(text: string): string {
  return text
    .replaceAll("\t", "  ")
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n    ");
}

function widthOf(text: string): number {
  return [...text].reduce(
    (width, character) => width + (/\p{M}/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1),
    0,
  );
}
