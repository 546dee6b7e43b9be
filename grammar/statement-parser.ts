import type { TokenType } from "chevrotain";
import { ExpressionParser } from "./expression-parser.js";
import * as t from "./tokens.js";

const k = t.keyword;

/**
 * A rule for each statement, up to the `{` of its body if it has one. The compiler splits the text into statements and
 * parses each alone, so that an error in one never spills into the next.
 */
class StatementParser extends ExpressionParser {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  private oneOf(label: string, expected: string, ...types: TokenType[]): void {
    this.OR9({ ERR_MSG: expected, DEF: types.map((type) => ({ ALT: () => this.CONSUME9(type, { LABEL: label }) })) });
  }

  private name(expected: string = "a name"): void {
    this.CONSUME9(t.Name, { LABEL: "name", ERR_MSG: expected });
  }

  private titledName(): void {
    this.name();
    this.OPTION9(() => this.CONSUME9(t.Text, { LABEL: "title" }));
  }

  private fileName(): void {
    this.CONSUME9(t.Text, { LABEL: "path", ERR_MSG: "a file name in double quotes" });
  }

  private names(separator: TokenType): void {
    this.AT_LEAST_ONE_SEP9({ SEP: separator, ERR_MSG: "a name", DEF: () => this.CONSUME8(t.Name) });
  }

  readonly analysis = this.RULE("analysis", () => {
    this.CONSUME(k.analysis);
    this.titledName();
  });

  readonly file = this.RULE("file", () => {
    this.oneOf("keyword", "`input` or `include`", k.input, k.include);
    this.fileName();
  });

  readonly import = this.RULE("import", () => {
    this.CONSUME(k.import);
    this.CONSUME(t.LBrace);
    this.CONSUME(t.Name);
    this.MANY({
      GATE: () => !this.sees(t.Comma, t.RBrace),
      DEF: () => {
        this.CONSUME(t.Comma);
        this.CONSUME2(t.Name);
      },
    });
    this.OPTION(() => this.CONSUME2(t.Comma));
    this.CONSUME(t.RBrace);
    this.CONSUME(k.from);
    this.fileName();
  });

  readonly definition = this.RULE("definition", () => {
    this.oneOf("keyword", "`param` or `define`", k.param, k.define);
    this.name();
    this.CONSUME(t.Equals);
    this.SUBRULE(this.expression);
  });

  readonly function = this.RULE("function", () => {
    this.CONSUME(k.function);
    this.name();
    this.CONSUME(t.LParen);
    this.OPTION(() => this.names(t.Comma));
    this.CONSUME(t.RParen);
    this.CONSUME(t.Equals);
    this.SUBRULE(this.expression);
  });

  readonly produce = this.RULE("produce", () => {
    this.CONSUME(k.produce);
    this.name();
    this.CONSUME(t.Equals);
    this.CONSUME(t.Name, { LABEL: "producer", ERR_MSG: "the name of an imported producer" });
    this.SUBRULE(this.call);
  });

  readonly default = this.RULE("default", () => {
    this.CONSUME(k.default);
    this.SUBRULE(this.assignment);
  });

  readonly assignment = this.RULE("assignment", () => {
    this.SUBRULE(this.dottedName);
    this.CONSUME(t.Equals);
    this.SUBRULE(this.expression);
  });

  readonly dottedName = this.RULE("dottedName", () => this.names(t.Dot));

  readonly order = this.RULE("order", () => {
    this.CONSUME(k.order);
    this.names(t.Comma);
  });

  readonly luminosity = this.RULE("luminosity", () => {
    this.CONSUME(k.luminosity);
    this.SUBRULE(this.expression);
  });

  readonly flag = this.RULE("flag", () => this.oneOf("keyword", "`deduplicate` or `blind`", k.deduplicate, k.blind));

  readonly dataset = this.RULE("dataset", () => {
    this.CONSUME(k.dataset);
    this.titledName();
  });

  readonly setting = this.RULE("setting", () => {
    this.name("the name of a setting");
    this.OPTION(() => {
      this.SUBRULE(this.expression);
      this.MANY(() => {
        this.OPTION2(() => this.CONSUME(t.Comma));
        this.SUBRULE2(this.expression);
      });
    });
  });

  readonly correction = this.RULE("correction", () => {
    this.CONSUME(k.correction);
    this.name();
    this.CONSUME(k.from);
    this.fileName();
    this.OPTION(() => {
      this.CONSUME(k.named);
      this.CONSUME(t.Text, { LABEL: "inFile" });
    });
  });

  /** `vary` and `fit` say the rest in their bodies. */
  readonly heading = this.RULE("heading", () => {
    this.oneOf("keyword", "`vary` or `fit`", k.vary, k.fit);
    this.name();
  });

  readonly varyCase = this.RULE("varyCase", () => {
    this.OR({
      ERR_MSG: "the name of a variation, such as `up`",
      DEF: [
        { ALT: () => this.name() },
        {
          ALT: () => {
            this.CONSUME(k.for);
            this.CONSUME(t.Name, { LABEL: "name" });
            this.CONSUME(k.in);
            this.SUBRULE(this.expression, { LABEL: "values" });
            this.OPTION(() => {
              this.CONSUME(k.to);
              this.SUBRULE2(this.expression, { LABEL: "last" });
            });
          },
        },
      ],
    });
    this.CONSUME(t.Colon);
    this.SUBRULE(this.assignments);
  });

  readonly assignments = this.RULE("assignments", () => {
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, ERR_MSG: "`NAME = value`", DEF: () => this.SUBRULE(this.assignment) });
  });

  readonly selector = this.RULE("selector", () => {
    this.oneOf("keyword", "`object` or `hypothesis`", k.object, k.hypothesis);
    this.titledName();
    this.CONSUME(k.from);
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, ERR_MSG: "a collection", DEF: () => this.SUBRULE(this.source) });
  });

  readonly cut = this.RULE("cut", () => {
    this.CONSUME(k.cut);
    this.OPTION({
      GATE: () => this.sees(t.Name, t.Colon) || this.sees(t.Name, t.Text),
      DEF: () => {
        this.titledName();
        this.CONSUME(t.Colon);
      },
    });
    this.SUBRULE(this.expression);
  });

  readonly sort = this.RULE("sort", () => {
    this.CONSUME(k.sort);
    this.SUBRULE(this.expression);
    this.oneOf("direction", "`ascending` or `descending`", k.ascending, k.descending);
  });

  readonly objective = this.RULE("objective", () => {
    this.oneOf("keyword", "`minimize` or `maximize`", k.minimize, k.maximize);
    this.SUBRULE(this.expression);
  });

  readonly measure = this.RULE("measure", () => {
    this.CONSUME(k.measure);
    this.names(t.Comma);
    this.CONSUME(t.Colon);
    this.SUBRULE(this.assignments);
  });

  readonly constraint = this.RULE("constraint", () => {
    this.CONSUME(k.mass);
    this.names(t.Plus);
    this.CONSUME(t.Equals);
    this.SUBRULE(this.expression);
  });

  readonly region = this.RULE("region", () => {
    this.CONSUME(k.region);
    this.titledName();
    this.OPTION(() => {
      this.CONSUME(k.from);
      this.CONSUME(t.Name, { LABEL: "parent", ERR_MSG: "the name of a region" });
    });
  });

  readonly require = this.RULE("require", () => {
    this.CONSUME(k.require);
    this.SUBRULE(this.expression);
    this.OPTION(() => {
      this.CONSUME(k.through);
      this.CONSUME(t.Name, { LABEL: "cut", ERR_MSG: "the label of a cut" });
    });
  });

  readonly weight = this.RULE("weight", () => {
    this.CONSUME(k.weight);
    this.name("a label");
    this.OPTION(() => {
      this.CONSUME(k.on);
      this.oneOf("events", "`data`, `simulation` or `all`", k.data, k.simulation, k.all);
    });
    this.CONSUME(t.Colon);
    this.SUBRULE(this.expression);
  });

  readonly plot = this.RULE("plot", () => {
    this.CONSUME(k.plot);
    this.titledName();
    this.CONSUME(t.Colon);
    this.SUBRULE(this.axes);
  });

  readonly profile = this.RULE("profile", () => {
    this.oneOf("keyword", "`profile` or `efficiency`", k.profile, k.efficiency);
    this.titledName();
    this.CONSUME(t.Colon);
    this.SUBRULE(this.expression);
    this.CONSUME(k.over);
    this.SUBRULE(this.axes);
  });

  readonly axes = this.RULE("axes", () => {
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => this.SUBRULE(this.axis) });
    this.OPTION(() => this.SUBRULE(this.placement));
  });

  readonly axis = this.RULE("axis", () => {
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(k.bins);
    this.OR({
      ERR_MSG: "a number of bins, a list of edges or `each`",
      DEF: [
        { GATE: () => !this.sees(k.each, k.from), ALT: () => this.CONSUME(k.each) },
        {
          GATE: () => this.sees(t.Numeral),
          ALT: () => {
            this.SUBRULE2(this.expression, { LABEL: "binning" });
            this.SUBRULE(this.range);
          },
        },
        {
          ALT: () => {
            this.SUBRULE3(this.expression, { LABEL: "binning" });
            this.OPTION(() => this.SUBRULE2(this.range));
          },
        },
      ],
    });
  });

  readonly range = this.RULE("range", () => {
    this.CONSUME(k.from);
    this.SUBRULE(this.expression, { LABEL: "low" });
    this.CONSUME(k.to);
    this.SUBRULE2(this.expression, { LABEL: "high" });
  });

  readonly placement = this.RULE("placement", () => {
    this.OR([
      {
        GATE: () => this.sees(k.after, k.each),
        ALT: () => {
          this.CONSUME(k.after);
          this.CONSUME(k.each);
          this.CONSUME(k.cut);
          this.OPTION(() => {
            this.CONSUME(k.on);
            this.name("the name of an object");
          });
        },
      },
      {
        ALT: () => {
          this.oneOf("keyword", "`after` or `without`", k.after, k.without);
          this.CONSUME2(k.cut);
          this.SUBRULE(this.dottedName);
        },
      },
    ]);
  });

  readonly save = this.RULE("save", () => {
    this.CONSUME(k.save);
    this.name();
    this.OPTION(() => {
      this.CONSUME(k.as);
      this.CONSUME(t.Name, { LABEL: "format", ERR_MSG: "`root` or `parquet`" });
    });
  });

  readonly savedItems = this.RULE("savedItems", () => {
    this.SUBRULE(this.savedItem);
    this.MANY(() => {
      this.CONSUME(t.Comma);
      this.OPTION(() => this.SUBRULE2(this.savedItem));
    });
  });

  readonly savedItem = this.RULE("savedItem", () => {
    this.OPTION({
      GATE: () => this.sees(t.Name, t.Equals),
      DEF: () => {
        this.name();
        this.CONSUME(t.Equals);
      },
    });
    this.SUBRULE(this.expression);
  });
}

export const parser = new StatementParser();

export type RuleName = Exclude<keyof StatementParser, keyof ExpressionParser>;
