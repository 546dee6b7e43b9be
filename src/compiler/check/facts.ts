import type { Span } from "../syntax/ast.js";
import { type Term, TRUE } from "../terms/terms.js";
import type { Context } from "./context.js";
import { valueWithParams } from "./expressions/constants.js";
import { lengthOf } from "./values/sequences.js";

interface Limit {
  readonly value: number;
  readonly inclusive: boolean;
  readonly span: Span;
}

interface Interval {
  readonly low?: Limit;
  readonly high?: Limit;
}

type Relation = "<" | "<=" | ">" | ">=" | "===" | "!==";
const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "===": "===", "!==": "!==" } as const;
const NEGATED = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "===": "!==", "!==": "===" } as const;

interface Comparison {
  readonly subject: Term;
  readonly relation: Relation;
  readonly value: number;
}

/** Most Parquet writers allow nulls in every list, so warning of each would be noise. */
function isNullTest(term: Term): boolean {
  const [flag] = term.args;
  return term.op === "apply" && flag?.op === "read" && flag.path === ".present";
}

/** What the cuts so far have established. It only ever feeds warnings, so it need not know everything. */
export class Facts {
  constructor(
    private readonly context: Context,
    private readonly truths = new Set<Term>([TRUE]),
    private readonly intervals = new Map<Term, Interval>(),
  ) {}

  copy(): Facts {
    return new Facts(this.context, new Set(this.truths), new Map(this.intervals));
  }

  /** Returns the place of an earlier fact that this one contradicts. */
  assume(fact: Term, span: Span): Span | undefined {
    if (fact.op === "and")
      return fact.args.map((part) => this.assume(part, span)).find((earlier) => earlier !== undefined);
    this.truths.add(fact);
    const comparison = this.comparisonOf(fact);
    return comparison && this.narrow(comparison, span);
  }

  proves(claim: Term): boolean {
    if (this.truths.has(claim) || isNullTest(claim)) return true;
    if (claim.op === "and") return claim.args.every((part) => this.proves(part));
    if (claim.op === "or") return claim.args.some((part) => this.proves(part));
    const comparison = this.comparisonOf(claim);
    const low = comparison && this.intervals.get(comparison.subject)?.low;
    if (!comparison || !low || !comparison.relation.startsWith(">")) return false;
    return (
      low.value > comparison.value ||
      (low.value === comparison.value && (!low.inclusive || comparison.relation === ">="))
    );
  }

  private narrow({ subject, relation, value }: Comparison, span: Span): Span | undefined {
    const isCount = subject.op === "apply" && subject.operator === "-" && subject.args.every(({ op }) => op === "read");
    if (relation === "!==")
      return isCount && value === 0 ? this.narrow({ subject, relation: ">", value }, span) : undefined;
    let { low, high } = this.intervals.get(subject) ?? {};
    const limit = { value, inclusive: relation.includes("="), span };
    if (!relation.startsWith("<") && (!low || value > low.value || (value === low.value && !limit.inclusive)))
      low = limit;
    if (!relation.startsWith(">") && (!high || value < high.value || (value === high.value && !limit.inclusive)))
      high = limit;
    const isEmpty =
      low && high && (low.value > high.value || (low.value === high.value && !(low.inclusive && high.inclusive)));
    // After a contradiction the old interval stays, so that later cuts are not blamed for it too.
    if (isEmpty) return (low === limit && high !== limit ? high : low)?.span;
    this.intervals.set(subject, { low, high });
    return undefined;
  }

  private comparisonOf(term: Term): Comparison | undefined {
    if (term.op !== "apply") return undefined;
    if (term.operator === "not") {
      const inner = this.comparisonOf(term.args[0]);
      return inner && { ...inner, relation: NEGATED[inner.relation] };
    }
    const relation = Object.values(MIRRORED).find((candidate) => candidate === term.operator);
    if (!relation) return undefined;
    const [left, right] = term.args.map((arg) => valueWithParams(arg));
    if (typeof right === "number" && left === undefined)
      return { subject: this.canonical(term.args[0]), relation, value: right };
    if (typeof left !== "number" || right !== undefined) return undefined;
    return { subject: this.canonical(term.args[1]), relation: MIRRORED[relation], value: left };
  }

  /** `nJet` is `count(Jet)`. */
  private canonical(term: Term): Term {
    const { input } = this.context;
    const counted =
      term.op === "read" && term.node.kind === "column" ? /^[nN](.+)|(.+)_(?:n|size)$/.exec(term.node.branch) : null;
    const name = counted?.[1] ?? counted?.[2];
    const range = name !== undefined && input.groups().collections.has(name) ? input.collection(name).range : undefined;
    return range ? lengthOf(range) : term;
  }
}
