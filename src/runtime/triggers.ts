export interface TriggerPattern {
  readonly text: string;
  readonly syntax: "glob" | "regex";
}

const VERSION_IN_PATTERN = /_v(\*|\.\*|\.\+|\d+|\\d\+|\[0-9\]\+)\$?$/;

function expressionFor(text: string, syntax: TriggerPattern["syntax"]): RegExp {
  if (syntax === "regex") return new RegExp(`^(?:${text})$`);
  const source = text.replace(/\[!?[^\]]+\]|[^\w]/g, (part) => {
    if (part.length > 1) return part.replace(/^\[!/, "[^").replaceAll("\\", "\\\\");
    if (part === "*") return ".*";
    return part === "?" ? "." : `\\${part}`;
  });
  return new RegExp(`^${source.replace(/(\.\*)+/g, ".*")}$`);
}

/** The names that a pattern matches. Throws a `SyntaxError` for a malformed pattern. */
export function matchTriggers({ text, syntax }: TriggerPattern, names: readonly string[]): string[] {
  const whole = expressionFor(text, syntax);
  const unversioned = VERSION_IN_PATTERN.test(text)
    ? expressionFor(text.replace(VERSION_IN_PATTERN, ""), syntax)
    : whole;
  return names.filter((name) => whole.test(name) || (unversioned.test(name) && !/_v\d+$/.test(name)));
}
