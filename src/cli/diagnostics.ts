import type { Diagnostic } from "../compiler/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../compiler/diagnostics/render.js";

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const color = process.stderr.isTTY && process.stderr.hasColors();
  for (const diagnostic of diagnostics) console.error(`${renderDiagnostic(diagnostic, { color }).trimEnd()}\n`);
}

export function printWarning(message: string): void {
  console.error(`warning: ${message}`);
}

/** Prints what checking an analysis found. */
export function printFindings(found: {
  readonly diagnostics: readonly Diagnostic[];
  readonly notices: readonly string[];
}): void {
  for (const notice of found.notices) printWarning(notice);
  printDiagnostics(found.diagnostics);
}
