import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  DiagnosticSeverity,
  type Diagnostic as EditorDiagnostic,
} from "vscode-languageserver";
import type { Diagnostic, Fix } from "../compiler/diagnostics/diagnostic.js";
import { textOf } from "../compiler/syntax/ast.js";
import { pathOfSource } from "../project/node-host.js";
import { rangeOf, type Workspace } from "./workspace.js";

/** Long enough to skip the checks within a burst of typing. */
const PAUSE_MS = 100;

export class DiagnosticPublisher {
  private timer: NodeJS.Timeout | undefined;
  private published = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {}

  schedule(): void {
    clearTimeout(this.timer);
    const timer = setTimeout(() => this.publish(() => this.timer === timer), PAUSE_MS);
    this.timer = timer;
  }

  private async publish(isNewest: () => boolean): Promise<void> {
    const byUri = new Map<string, EditorDiagnostic[]>();
    const open = this.workspace.texts();
    for (const path of open.keys()) {
      const byFile = groupByFile(await this.diagnosticsAround(path));
      if (!isNewest()) return;
      // A file that is not open has no check of its own, so it is shown as the analysis that includes it sees it.
      for (const file of [path, ...[...byFile.keys()].filter((other) => !open.has(other))]) {
        const diagnostics = (byFile.get(file) ?? []).map((diagnostic) => forEditor(diagnostic, this.workspace));
        byUri.set(this.workspace.uriOf(file), diagnostics);
      }
    }
    for (const uri of new Set([...this.published, ...byUri.keys()])) {
      void this.connection.sendDiagnostics({ uri, diagnostics: byUri.get(uri) ?? [] });
    }
    this.published = new Set(byUri.keys());
  }

  /** A bug in the compiler must not end the editor's session. */
  private async diagnosticsAround(path: string): Promise<readonly Diagnostic[]> {
    try {
      return (await this.workspace.checkContaining(path)).diagnostics;
    } catch (error) {
      this.connection.console.error(`checking ${path} failed: ${error instanceof Error ? error.stack : error}`);
      return [];
    }
  }
}

function groupByFile(diagnostics: readonly Diagnostic[]): Map<string, Diagnostic[]> {
  const byFile = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    const path = pathOfSource(diagnostic.span.file);
    byFile.set(path, [...(byFile.get(path) ?? []), diagnostic]);
  }
  return byFile;
}

function forEditor(
  { span, severity, code, message, hint, related }: Diagnostic,
  workspace: Workspace,
): EditorDiagnostic {
  return {
    range: rangeOf(span),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "selgen",
    message: hint ? `${message}\n${hint}` : message,
    relatedInformation: related?.map((note) => ({ location: workspace.locationOf(note.span), message: note.message })),
  };
}

/** The fixes of the diagnostics on the lines asked about. */
export async function quickFixes(
  workspace: Workspace,
  { textDocument, range }: CodeActionParams,
): Promise<CodeAction[]> {
  const { checked, tree } = await workspace.cursorAt({ textDocument, position: range.start });
  return checked.diagnostics.flatMap((diagnostic) => {
    const { fix, span } = diagnostic;
    const { start, end } = rangeOf(span);
    if (!fix || span.file !== tree.file || end.line < range.start.line || start.line > range.end.line) return [];
    const target = workspace.locationOf(fix.span);
    return {
      title: titleOf(fix),
      kind: CodeActionKind.QuickFix,
      diagnostics: [forEditor(diagnostic, workspace)],
      edit: { changes: { [target.uri]: [{ range: target.range, newText: fix.replacement }] } },
    };
  });
}

function titleOf(fix: Fix): string {
  const [before, after] = [textOf(fix), fix.replacement].map((text) => text.trim().replace(/\s+/g, " "));
  if (after === "") return `Remove ${before}`;
  return before === "" ? `Insert ${after}` : `Change to ${after}`;
}
