/** Shown as typed, whatever Markdown or HTML it holds. */
export function plainText(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*[\]<>|&#~!]|\b_|_\b/g, "\\$&");
}

/** `code` is one line, which a fence of tildes on lines of their own always holds. */
export function codeBlock(code: string): string {
  return `~~~selgen\n${code}\n~~~`;
}
