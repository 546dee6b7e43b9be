import type { Place } from "../syntax/places.js";
import { error } from "./diagnostic.js";

const PLACE_NAMES: Readonly<Record<Place, string>> = {
  top: "at the top level",
  object: "in an object or hypothesis",
  region: "in a region",
  fit: "in a fit",
  vary: "in a `vary`",
  settings: "among settings",
  save: "in a `save`",
};

/** A right statement of each kind, by its keyword or its grammar rule. */
const EXAMPLES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    analysis: 'analysis mutau "Z to mu tau"',
    input: 'input "events.root"',
    include: 'include "common.sel"',
    import: 'import { f, g } from "./lib.ts"',
    param: "param ptMin = 20",
    define: "define ht = sum(jet.pt)",
    function: "function pull(x, width) = x / width",
    produce: "produce tags = tagger(jet.pt)",
    default: "default Jet.puId = 7",
    order: "order muon, tau, jet",
    luminosity: "luminosity 59830",
    dataset: 'dataset dy "Z + jets" { files "dy/*.root"; xsec 6077.22 }',
    setting: "xsec 6077.22",
    correction: 'correction pileup from "puWeights.json" named "Collisions18"',
    vary: "vary jes { up: Jet.pt = pt * 1.03; down: Jet.pt = pt * 0.97 }",
    varyCase: "up: Jet.pt = pt * 1.03, Jet.mass = mass * 1.03",
    object: "object muon from Muon { cut pt > 20 }",
    hypothesis: "hypothesis z from (a, b) in muon { minimize abs(mass - 91.2) }",
    cut: 'cut label "Title": pt > 20',
    sort: "sort pt descending",
    minimize: "minimize abs(mass - 91.2)",
    maximize: "maximize pt",
    fit: "fit kin { measure q1, q2: pt = 0.1 * pt; mass q1 + q2 = 80.4 }",
    measure: "measure q1, q2: pt = 0.1 * pt, eta = 0.02",
    mass: "mass q1 + q2 = 80.4",
    region: "region signal from baseline { require muon >= 2 }",
    require: "require muon >= 2 through id",
    weight: "weight generator: genWeight",
    plot: "plot met: MET.pt bins 20 from 0 to 200 after cut trigger",
    profile: "profile response: MET.pt over PV.npvs bins 20 from 0 to 60",
    efficiency: "efficiency turnOn: HLT_IsoMu24 over muon[0].pt bins 20 from 0 to 60",
    save: "save skim { run, event, muon, ht = sum(jet.pt) }",
    savedItems: "run, event, muon, ht = sum(jet.pt)",
    if: "if abs(eta) < 1.5 then 0.01 else 0.03",
  }),
);

function exampleHint(key: string | undefined): string | undefined {
  const example = EXAMPLES.get(key ?? "");
  return example && `for example: ${example}`;
}

function quoted(text: string): string {
  return `\`${text.length > 60 ? `${text.slice(0, 60)}…` : text}\``;
}

function codePointOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

interface Unexpected {
  readonly expected: string;
  readonly found?: string;
  readonly previous?: string;
  readonly example?: string;
}

export const syntaxMessages = {
  "unexpected-token": error(
    "The statement cannot go on this way.",
    ({ expected, found, previous, example }: Unexpected) => ({
      message: `expected ${expected}${previous ? ` after ${quoted(previous)}` : ""}${found ? `, but found ${quoted(found)}` : ""}`,
      hint:
        exampleHint(example) ??
        (expected === "a value"
          ? "a value is a number, a name or an expression in parentheses"
          : "join values with an operator such as `and` or `*`; separate statements with `;` or a new line"),
    }),
  ),
  "unknown-statement": error(
    "A statement starts with a word that is not a keyword.",
    ({ word, place, keywords }: { word: string; place: Place; keywords: readonly string[] }) => ({
      message: `a statement cannot start with ${quoted(word)}`,
      hint: `${PLACE_NAMES[place]}, a statement starts with one of: ${keywords.join(", ")}`,
    }),
  ),
  "wrong-keyword": error(
    "A keyword is misspelt, or is another language's.",
    ({ word, keyword }: { word: string; keyword: string }) => ({
      message: `${quoted(word)} is not a keyword`,
      hint: [`write ${quoted(keyword)}`, exampleHint(keyword) ?? []].flat().join("; "),
    }),
  ),
  "missing-keyword": error("A condition or a definition lacks its keyword.", ({ keyword }: { keyword: string }) => ({
    message: `this statement needs \`${keyword}\` in front`,
    hint: exampleHint(keyword),
  })),
  "misplaced-statement": error(
    "A statement stands where it has no meaning.",
    ({ word, place, places }: { word: string; place: Place; places: readonly Place[] }) => ({
      message: `\`${word}\` cannot stand ${PLACE_NAMES[place]}`,
      hint: `it belongs ${places.map((home) => PLACE_NAMES[home]).join(", or ")}`,
    }),
  ),
  "leading-operator": error("A line starts with an operator.", ({ operator }: { operator: string }) => ({
    message: `a statement cannot start with \`${operator}\``,
    hint: `to continue the line above, put \`${operator}\` at its end, or the whole expression in parentheses`,
  })),
  "unclosed-bracket": error("A bracket is never closed.", ({ opener, closer }: { opener: string; closer: string }) => ({
    message: `this \`${opener}\` is never closed`,
    hint: `add the matching \`${closer}\``,
  })),
  "unopened-bracket": error("A bracket closes nothing.", ({ closer }: { closer: string }) => ({
    message: `this \`${closer}\` closes nothing`,
    hint: "remove it, or add the bracket that opens it",
  })),
  "unclosed-quote": error(
    "A string or a name in backticks does not end on its line.",
    ({ written }: { written: string }) =>
      written.startsWith("`")
        ? {
            message: "this name in backticks is empty or never closed",
            hint: "end it with a backtick on the same line",
          }
        : {
            message: "this text is never closed",
            hint: written.includes('\\"')
              ? '`\\"` is a quote within the text; end it with a plain `"`'
              : 'end it with `"` on the same line',
          },
  ),
  "missing-braces": error("A body is not in braces.", ({ keyword }: { keyword: string }) => ({
    message: `the body of this ${keyword} must stand between \`{\` and \`}\`; indentation has no meaning`,
    hint: exampleHint(keyword),
  })),
  "unexpected-braces": error("Braces follow a statement that has no body.", ({ keyword }: { keyword: string }) => ({
    message: `${quoted(keyword)} takes no body in braces`,
    hint: "group an expression with `( )`, and write a list with `[ ]`",
  })),
  "stray-character": error("A character is not part of the language.", ({ character }: { character: string }) => ({
    message: `${/\p{C}/u.test(character) ? "the character" : quoted(character)} (${codePointOf(character)}) has no meaning here`,
    hint:
      character === "\\"
        ? "a statement goes on by itself after an operator or a comma, and inside brackets"
        : "text goes in double quotes, an unusual name in backticks, and a comment after `#`",
  })),
  "name-needs-backticks": error(
    "A name is reserved, or has signs in it.",
    ({ name, reserved }: { name: string; reserved: boolean }) => ({
      message: reserved ? `${quoted(name)} is a reserved word` : `${quoted(name)} is not a plain name`,
      hint: "choose a name of letters, digits and `_` that starts with a letter, or put this one in backticks",
    }),
  ),
  "foreign-comment": error("A comment is written as in C++.", ({ opener }: { opener: string }) => ({
    message: `\`${opener}\` does not start a comment`,
    hint: `a comment starts with \`#\`${opener === "//" ? "; for integer division, write `floor(a / b)`" : ", on each of its lines"}`,
  })),
  "foreign-quotes": error("Text is in single or typographic quotes.", ({ meant }: { meant: string }) => ({
    message: "text goes in straight double quotes",
    hint: `write ${quoted(meant)}`,
  })),
  "foreign-sign": error(
    "An operator is spelt as in another language, or as in print.",
    ({ written, meant }: { written: string; meant: string }) => ({
      message: `${quoted(written)}${/^[^ -~]$/.test(written) ? ` (${codePointOf(written)})` : ""} is not part of the language`,
      hint: `write ${quoted(meant)}`,
    }),
  ),
  "foreign-conditional": error("A choice is written as in C++ or Python.", () => ({
    message: "a choice between two values starts with its condition",
    hint: "write `if condition then a else b`",
  })),
  "foreign-lambda": error("An anonymous function is used.", () => ({
    message: "there are no anonymous functions",
    hint: "use a generator, such as `[j for j in jet if j.pt > 30]`",
  })),
  "adl-take": error("An object's source is given as in ADL.", () => ({
    message: "an object's source stands in its first line, after `from`",
    hint: exampleHint("object"),
  })),
  "range-operator": error("A range is written as in ADL, or an index is empty.", () => ({
    message: "this is neither an index nor a comparison",
    hint: "write a range as `60 < mass < 120`, its outside as `not (60 < mass < 120)`, and an item as `jet[0]`",
  })),
  "list-brackets": error("A list is in parentheses or braces.", () => ({
    message: "a list goes in square brackets",
    hint: "for example: abs(pdgId) in [11, 13]",
  })),
  "bare-generator": error("A generator is not in brackets.", () => ({
    message: "a generator must stand in brackets or in a function call",
    hint: "write `[j.pt for j in jet]`, or `all(j.pt > 30 for j in jet)`",
  })),
  "generator-sources": error("A generator's sources are written as in Python.", () => ({
    message: "a generator has one `for`, and each of its sources is `NAME in collection`",
    hint: "write `for e in electron, j in jet`, or `for (a, b) in jet` for pairs; before another argument, put the generator in brackets",
  })),
  "chained-membership": error("`in` or `is` is chained with a comparison.", ({ operator }: { operator: string }) => ({
    message: `\`${operator}\` cannot be chained with another comparison`,
    hint: "join conditions with `and` or `or`, or put each in parentheses: `(a is Muon) == (b is Muon)`",
  })),
  "sort-direction": error("A `sort` does not say which way.", () => ({
    message: "`sort` takes a value, then `ascending` or `descending`",
    hint: "for the hardest first, write `sort pt descending`",
  })),
  "number-with-unit": error("A number has a unit.", ({ suffix }: { suffix: string; number: string }) => ({
    message: "numbers have no units",
    hint: `leave out \`${suffix}\`, and give the number in the unit that the input uses`,
  })),
  "number-with-suffix": error(
    "A number has a C++ type suffix.",
    ({ suffix, number }: { suffix: string; number: string }) => ({
      message: `a number takes no \`${suffix}\`: arithmetic is always in doubles`,
      hint: `write ${quoted(number)}`,
    }),
  ),
  "number-too-large": error("A number is beyond the range of a double.", () => ({
    message: "this number is too large",
    hint: "the largest number is about 1.8e308",
  })),
  "nested-too-deeply": error("Brackets or conditions nest beyond the limit.", ({ limit }: { limit: number }) => ({
    message: `this expression is nested deeper than the limit of ${limit} levels`,
    hint: "name its parts with `define`",
  })),
  "chain-too-long": error("One expression chains more operators than the limit.", ({ limit }: { limit: number }) => ({
    message: `this expression chains more than the limit of ${limit} operators`,
    hint: "name its parts with `define`, or test a list: `run in [1, 2, 3]`",
  })),
  "file-too-large": error("An analysis file is larger than the limit.", ({ megabytes }: { megabytes: number }) => ({
    message: `this file is larger than the limit of ${megabytes} MB`,
    hint: "keep large tables in a `correction` file or an imported module",
  })),
  "too-many-errors": error("A file has more syntax errors than are shown.", ({ limit }: { limit: number }) => ({
    message: `stopped after ${limit} syntax errors`,
    hint: "is this file written in the selection language?",
  })),
  "unreadable-file": error(
    "An included, imported or correction file cannot be read.",
    ({ path, reason }: { path: string; reason: string }) => ({
      message: `cannot read ${path}: ${reason}`,
      hint: "a path is relative to the file that it is written in",
    }),
  ),
  "unknown-library": error(
    "The standard library has no such part.",
    ({ name, known }: { name: string; known: readonly string[] }) => ({
      message: `the standard library has no ${quoted(name)}`,
      hint: `it has: ${known.join(", ")}`,
    }),
  ),
  "invalid-file": error("A file that the analysis refers to is malformed.", ({ reason }: { reason: string }) => ({
    message: reason,
  })),
};
