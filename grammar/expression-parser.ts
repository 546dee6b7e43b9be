import {
  CstParser,
  type IParserErrorMessageProvider,
  type IToken,
  type TokenType,
  tokenLabel,
  tokenMatcher,
} from "chevrotain";
import * as t from "./tokens.js";

const k = t.keyword;

export const MAX_NESTING = 100;
/** Operators, fields, indices and `else if`s on the way to any one value. It bounds the depth of every later pass. */
export const MAX_CHAIN = 500;
export const END_OF_STATEMENT = "the end of the statement";
export const A_VALUE = "a value";

/** Thrown out of a rule at the token where an expression passes one of the limits. */
export class LimitError extends Error {
  constructor(
    readonly limit: "nesting" | "chain",
    readonly token: IToken,
  ) {
    super(`past the limit on ${limit}`);
  }
}

/** A parse error's message is only what was expected; the compiler words the diagnostic. */
const expectations: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNotAllInputParsedMessage: () => END_OF_STATEMENT,
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? A_VALUE,
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? A_VALUE,
};

/** Operators are read as a flat sequence; precedence is a table in the compiler's syntax/operators.ts. */
export class ExpressionParser extends CstParser {
  private nesting = 0;

  constructor() {
    super(t.vocabulary, { maxLookahead: 1, nodeLocationTracking: "onlyOffset", errorMessageProvider: expectations });
  }

  override reset(): void {
    super.reset();
    this.nesting = 0;
  }

  /** Whether the next tokens are of these types. */
  protected sees(...types: TokenType[]): boolean {
    return types.every((type, index) => tokenMatcher(this.LA(index + 1), type));
  }

  private seesMembers(): boolean {
    if (!this.sees(t.LParen)) return this.sees(t.Name, k.in);
    let ahead = 2;
    while (tokenMatcher(this.LA(ahead), t.Name) || tokenMatcher(this.LA(ahead), t.Comma)) ahead++;
    return tokenMatcher(this.LA(ahead), t.RParen) && tokenMatcher(this.LA(ahead + 1), k.in);
  }

  readonly expression = this.RULE("expression", () => {
    this.ACTION(() => {
      if (++this.nesting > MAX_NESTING) throw new LimitError("nesting", this.LA(0));
    });
    this.SUBRULE(this.operand);
    let operators = 0;
    this.MANY(() => {
      if (++operators > MAX_CHAIN) throw new LimitError("chain", this.LA(1));
      this.SUBRULE(this.infix);
      this.SUBRULE2(this.operand);
    });
    this.ACTION(() => this.nesting--);
  });

  readonly infix = this.RULE("infix", () => {
    this.OR([
      { ALT: () => this.CONSUME(t.Infix, { LABEL: "operator" }) },
      {
        ALT: () => {
          this.CONSUME(k.not);
          this.CONSUME(k.in, { LABEL: "operator" });
        },
      },
      {
        ALT: () => {
          this.CONSUME(k.is, { LABEL: "operator" });
          this.OPTION(() => this.CONSUME2(k.not));
        },
      },
    ]);
  });

  readonly operand = this.RULE("operand", () => {
    this.MANY(() => this.CONSUME(t.Prefix));
    this.OR([
      { ALT: () => this.SUBRULE(this.conditional, { LABEL: "primary" }) },
      { ALT: () => this.SUBRULE(this.literal, { LABEL: "primary" }) },
      { ALT: () => this.SUBRULE(this.reference, { LABEL: "primary" }) },
      { ALT: () => this.SUBRULE(this.parentheses, { LABEL: "primary" }) },
      { ALT: () => this.SUBRULE(this.list, { LABEL: "primary" }) },
    ]);
    this.MANY2(() => {
      this.OR2([
        { ALT: () => this.SUBRULE(this.field, { LABEL: "suffix" }) },
        { ALT: () => this.SUBRULE(this.subscript, { LABEL: "suffix" }) },
        { ALT: () => this.SUBRULE(this.call, { LABEL: "suffix" }) },
      ]);
    });
  });

  /** `else if` repeats, so that a long table of cases is not deep nesting. */
  readonly conditional = this.RULE("conditional", () => {
    this.AT_LEAST_ONE(() => {
      this.CONSUME(k.if);
      this.SUBRULE(this.expression, { LABEL: "test" });
      this.CONSUME(k.then);
      this.SUBRULE2(this.expression, { LABEL: "yes" });
      this.CONSUME(k.else);
    });
    this.SUBRULE3(this.expression, { LABEL: "no" });
  });

  readonly literal = this.RULE("literal", () => {
    const types = [t.Numeral, t.Text, k.true, k.false, k.this];
    this.OR(types.map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "value" }) })));
  });

  readonly reference = this.RULE("reference", () => {
    this.CONSUME(t.Name);
    this.OPTION(() => {
      this.CONSUME(t.At);
      this.OR({
        ERR_MSG: "the label of a cut",
        DEF: [
          {
            GATE: () => this.sees(k.only, t.LParen) || this.sees(k.without, t.LParen),
            ALT: () => {
              this.CONSUME2(t.Name, { LABEL: "mode" });
              this.CONSUME(t.LParen);
              this.CONSUME3(t.Name, { LABEL: "cut", ERR_MSG: "the label of a cut" });
              this.CONSUME(t.RParen);
            },
          },
          { ALT: () => this.CONSUME4(t.Name, { LABEL: "cut" }) },
        ],
      });
    });
  });

  readonly parentheses = this.RULE("parentheses", () => {
    this.CONSUME(t.LParen);
    this.SUBRULE(this.element);
    this.CONSUME(t.RParen);
  });

  readonly list = this.RULE("list", () => {
    this.CONSUME(t.LBracket);
    this.OPTION(() => this.SUBRULE(this.elements));
    this.CONSUME(t.RBracket);
  });

  readonly field = this.RULE("field", () => {
    this.CONSUME(t.Dot);
    this.CONSUME(t.Name, { ERR_MSG: "the name of a field" });
  });

  readonly subscript = this.RULE("subscript", () => {
    this.CONSUME(t.LBracket);
    this.OPTION(() => this.SUBRULE(this.expression, { LABEL: "from" }));
    this.OPTION2(() => {
      this.CONSUME(t.Colon);
      this.OPTION3(() => this.SUBRULE2(this.expression, { LABEL: "to" }));
    });
    this.CONSUME(t.RBracket);
  });

  readonly call = this.RULE("call", () => {
    this.CONSUME(t.LParen);
    this.OPTION(() => this.SUBRULE(this.elements));
    this.CONSUME(t.RParen);
  });

  readonly elements = this.RULE("elements", () => {
    this.SUBRULE(this.element);
    this.MANY({
      GATE: () => !this.sees(t.Comma, t.RParen) && !this.sees(t.Comma, t.RBracket),
      DEF: () => {
        this.CONSUME(t.Comma);
        this.SUBRULE2(this.element);
      },
    });
    this.OPTION(() => this.CONSUME2(t.Comma));
  });

  /** An expression or a generator. */
  readonly element = this.RULE("element", () => {
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.OPTION(() => {
      this.CONSUME(k.for);
      this.SUBRULE(this.binding, { LABEL: "source" });
      this.MANY(() => {
        this.CONSUME(t.Comma);
        this.SUBRULE2(this.binding, { LABEL: "source" });
      });
      this.OPTION2(() => {
        this.CONSUME(k.if);
        this.SUBRULE2(this.expression, { LABEL: "filter" });
      });
    });
  });

  readonly source = this.RULE("source", () => {
    this.OPTION({ GATE: () => this.seesMembers(), DEF: () => this.SUBRULE(this.members) });
    this.SUBRULE(this.expression);
  });

  readonly binding = this.RULE("binding", () => {
    this.SUBRULE(this.members);
    this.SUBRULE(this.expression);
  });

  readonly members = this.RULE("members", () => {
    this.OR({
      ERR_MSG: "a source such as `j in jet`",
      DEF: [
        { ALT: () => this.CONSUME(t.Name) },
        {
          ALT: () => {
            this.CONSUME(t.LParen);
            this.AT_LEAST_ONE_SEP({ SEP: t.Comma, ERR_MSG: "a name", DEF: () => this.CONSUME2(t.Name) });
            this.CONSUME(t.RParen);
          },
        },
      ],
    });
    this.CONSUME(k.in);
  });
}
