import type { OutputBranch } from "../../../io/event-writer.js";
import type { StoredType } from "../../../io/schema.js";
import { each, put, type Statement } from "../../terms/nodes.js";
import { apply, type Clause, choose, constant, ENTRY, type Term, ZERO } from "../../terms/terms.js";
import { conditionAsNumber } from "../values/scalars.js";
import type { Scalar } from "../values/values.js";

function storedType(value: Scalar): StoredType {
  if (value.kind !== "number") return value.kind === "boolean" ? "bool" : "string";
  return value.stored ?? (value.precision === "integer" ? "int64" : "float64");
}

/** The branches of a skim, and the code that fills them. */
export class SkimColumns {
  readonly branches: OutputBranch[] = [];
  private readonly statements: Statement[] = [];

  /** Adds single values, or with loops the fields of one list. A missing value is an error unless `missing` stands in. */
  add(
    fields: readonly (readonly [string, Scalar])[],
    list?: { clauses: readonly Clause[]; counter: string },
    missing?: Term,
  ): void {
    const puts = fields.map(([name, value]) => {
      const column = constant(this.branches.length);
      this.branches.push({
        name,
        type: missing ? "float64" : storedType(value),
        list: list !== undefined,
        counter: list?.counter,
      });
      const absent =
        missing ??
        apply("failMissing", constant(`${name} is missing, and a skim cannot store that; give it a value with ??`));
      if (value.kind === "string") return put("addText", column, choose(value.present, value.term, absent));
      const { term, residue, present } = value.kind === "boolean" ? conditionAsNumber(value) : value;
      return put(
        "add",
        column,
        choose(present, term, absent),
        ...(residue && !missing ? [choose(present, residue, ZERO)] : []),
      );
    });
    this.statements.push(each(list?.clauses ?? [], ...puts));
  }

  get body(): Statement[] {
    return [...this.statements, put("endEvent", ENTRY)];
  }
}
