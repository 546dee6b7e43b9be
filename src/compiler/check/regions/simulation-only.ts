import type { Declaration, Expression, Region } from "../../syntax/ast.js";
import { conjuncts, unwrapped } from "../mentions.js";

function asksForSimulation(condition: Expression): boolean {
  const isName = (expression: Expression, name: string): boolean =>
    expression.kind === "name" && expression.name === name;
  return conjuncts(condition).some(
    (part) =>
      isName(part, "isMC") ||
      (part.kind === "unary" && part.operator === "not" && isName(unwrapped(part.operand), "isData")),
  );
}

/** The regions that no event of data can finish: those with `cut isMC`, and their descendants. */
export function simulationOnlyRegions(declarations: readonly Declaration[]): Set<Region> {
  const regions = declarations.filter((declaration) => declaration.kind === "region");
  const found = new Set(
    regions.filter(({ body }) =>
      body.some((statement) => statement.kind === "cut" && asksForSimulation(statement.condition)),
    ),
  );
  // A set's iterator also visits what is added on the way.
  for (const { name } of found) for (const region of regions) if (region.parent?.text === name.text) found.add(region);
  return found;
}
