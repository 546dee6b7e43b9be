import { type CustomPatternMatcherFunc, createToken, Lexer, type TokenType } from "chevrotain";

function category(name: string, label: string = name, categories: TokenType[] = []): TokenType {
  return createToken({ name, label, categories, pattern: Lexer.NA });
}

function sign(name: string, text: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, label: `\`${text}\``, pattern: text, categories });
}

/** chevrotain drops the `u` flag from plain patterns, so these are matched by a function. */
function unicode(pattern: RegExp): { pattern: CustomPatternMatcherFunc; line_breaks: false } {
  const sticky = new RegExp(pattern, "uy");
  const match: CustomPatternMatcherFunc = (text, offset) => {
    sticky.lastIndex = offset;
    return sticky.exec(text);
  };
  return { pattern: match, line_breaks: false };
}

export const Name = category("Name", "a name");
export const Infix = category("Infix");
export const Prefix = category("Prefix");

/** Format characters (`Cf`) are the invisible ones: zero-width spaces, soft hyphens, direction marks. */
export const Identifier = createToken({
  name: "Identifier",
  categories: Name,
  ...unicode(/[\p{L}_][\p{L}\p{M}\p{Nd}\p{Cf}_]*/u),
});
export const QuotedName = createToken({ name: "QuotedName", pattern: /`[^`\r\n]+`/, categories: Name });
export const Numeral = createToken({
  name: "Numeral",
  pattern: /0[xX][\da-fA-F]+|0[bB][01]+|(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/,
});
export const Text = createToken({
  name: "Text",
  label: "text in double quotes",
  pattern: /"(?:[^"\\\r\n]|\\"|\\(?!"))*"/,
});

export const Equals = sign("Equals", "=", Infix);
export const Plus = sign("Plus", "+", Infix, Prefix);
export const Minus = sign("Minus", "-", Infix, Prefix);
export const Bang = sign("Bang", "!", Prefix);
export const LParen = sign("LParen", "(");
export const RParen = sign("RParen", ")");
export const LBracket = sign("LBracket", "[");
export const RBracket = sign("RBracket", "]");
export const LBrace = sign("LBrace", "{");
export const RBrace = sign("RBrace", "}");
export const Comma = sign("Comma", ",");
export const Colon = sign("Colon", ":");
export const Semicolon = sign("Semicolon", ";");
export const Dot = sign("Dot", ".");
export const At = sign("At", "@");
export const Operator = createToken({
  name: "Operator",
  pattern: /&&|\|\||\?\?|\*\*|<<|>>|[<>=!]=|[<>|&*/%^]/,
  categories: Infix,
});

export const Comment = createToken({ name: "Comment", pattern: /#[^\r\n]*/ });

// What follows is not part of the language. It is recognised so that the right spelling can be shown.
export const ForeignComment = createToken({
  name: "ForeignComment",
  pattern: /\/\/[^\r\n]*|\/\*[\s\S]*?\*\/|\/\*[\s\S]*/,
  line_breaks: true,
});
export const ForeignSign = createToken({
  name: "ForeignSign",
  pattern: /===|!==|=\/=|~=|<>|=>|=<|->|::|[~−–—‐‑≤≥⩽⩾≠×·÷∧∨¬]/,
});
export const ForeignText = createToken({
  name: "ForeignText",
  pattern: /'[^'\r\n]*'|[‘’][^‘’\r\n]*[‘’]|[“”„«][^“”»"\r\n]*[“”»"]|"[^“”"\r\n]*[“”](?![^\r\n]*")/,
});
/** Stops short of the brackets that end its line, so that they still pair up. */
export const UnclosedText = createToken({ name: "UnclosedText", pattern: /["`](?:[^\r\n]*[^\s{})])?/ });
export const Stray = createToken({ name: "Stray", ...unicode(/./su) });

const Space = createToken({ name: "Space", group: Lexer.SKIPPED, ...unicode(/[\s\p{Cf}]+/u), line_breaks: true });

export const reservedWords = [
  "if",
  "then",
  "else",
  "for",
  "in",
  "is",
  "and",
  "or",
  "not",
  "this",
  "true",
  "false",
] as const;

/** Keywords only where the grammar expects them, and names everywhere else. */
// biome-ignore format: a line for each part of the language
const softWords = [
  "analysis", "input", "include", "import", "param", "function", "define", "produce", "default", "order",
  "object", "hypothesis", "from", "cut", "sort", "ascending", "descending", "minimize", "maximize", "only",
  "fit", "measure", "mass",
  "region", "require", "through", "weight", "on", "data", "simulation", "all", "save", "as", "blind",
  "plot", "profile", "efficiency", "over", "bins", "to", "each", "after", "without",
  "luminosity", "deduplicate", "dataset", "correction", "named", "vary",
] as const;

export type Keyword = (typeof reservedWords)[number] | (typeof softWords)[number];

function keywordType(word: Keyword, categories: TokenType[]): TokenType {
  return category(word[0].toUpperCase() + word.slice(1), `\`${word}\``, categories);
}

function reservedCategories(word: Keyword): TokenType[] {
  if (word === "not") return [Prefix];
  return word === "and" || word === "or" || word === "in" ? [Infix] : [];
}

/** The lexer reads every word as an identifier; keywords are then looked up here. */
export const keywordTypes: ReadonlyMap<string, TokenType> = new Map([
  ...reservedWords.map((word) => [word, keywordType(word, reservedCategories(word))] as const),
  ...softWords.map((word) => [word, keywordType(word, [Name])] as const),
]);
export const keyword = Object.fromEntries(keywordTypes) as Readonly<Record<Keyword, TokenType>>;

// biome-ignore format: in order of priority
const lexed = [
  Space, Identifier, Numeral, Comment, ForeignComment, ForeignSign, Operator,
  LParen, RParen, LBracket, RBracket, LBrace, RBrace, Comma, Colon, Semicolon, Dot, At, Equals, Plus, Minus, Bang,
  Text, QuotedName, ForeignText, UnclosedText, Stray,
];

export const vocabulary: TokenType[] = [Name, Infix, Prefix, ...keywordTypes.values(), ...lexed];
export const lexer = new Lexer(lexed, { safeMode: true });
