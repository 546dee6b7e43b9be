const MOST_LISTED = 40;
const LONGEST_QUOTE = 60;

/** Source text in backticks, on one line and cut short. */
export function quoted(text: string): string {
  const line = text.replace(/\s+/g, " ").replace(/^`(.*)`$/, "$1");
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE - 1)}…` : line}\``;
}

export function listed(lead: string, names: readonly (string | number)[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return `${lead} ${names.length === 0 ? "none" : names.slice(0, MOST_LISTED).join(", ")}${more}.`;
}

export function didYouMean(near: string | undefined): string | undefined {
  return near === undefined ? undefined : `Did you mean ${quoted(near)}?`;
}

export function sentences(...parts: (string | false | undefined)[]): string | undefined {
  return parts.filter(Boolean).join(" ") || undefined;
}

/** A message starts in lower case. */
export function asMessage(sentence: string): string {
  return sentence.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
}
