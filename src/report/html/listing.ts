interface Token {
  readonly kind: "comment" | "string" | "keyword" | "plain";
  readonly text: string;
}

const TOKENS =
  /(?<comment>#.*)|(?<string>"(?:\\"|[^"])*"?)|(?<keyword>(?<=(?:^|[{;])\s*)[a-z]+(?= +[\w"`({]|$))|`[^`]*`|\w+|\s+|./gsu;

/** An analysis's lines, with comments, strings and the word that starts each statement told apart. */
export function listingOf(source: string): Token[][] {
  return source
    .trimEnd()
    .split(/\r\n?|\n/)
    .map(tokensOf);
}

function tokensOf(line: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, groups = {} } of line.matchAll(TOKENS)) {
    const kind = (["comment", "string", "keyword"] as const).find((name) => groups[name] !== undefined) ?? "plain";
    const joined = kind === "plain" && tokens.at(-1)?.kind === "plain" ? tokens.pop()?.text : "";
    tokens.push({ kind, text: joined + text });
  }
  return tokens;
}
