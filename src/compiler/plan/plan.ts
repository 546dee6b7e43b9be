import type { Outline } from "../../runtime/outline.js";
import type { CheckedAnalysis, Node, Statement } from "../terms/nodes.js";
import { needsOf, nodesRead } from "../terms/reading.js";
import { hoistCuts } from "./hoist-cuts.js";

/** A node's code, and what it reads. */
export interface PlannedCode {
  readonly body: readonly Statement[];
  readonly needs: readonly Node[];
  readonly onlyInSimulation: readonly Node[];
  readonly onlyInData: readonly Node[];
}

/** All that the emitter needs, as plain data. */
export interface Plan extends CheckedAnalysis {
  readonly outline: Outline;
  /** Each after its dependencies. */
  readonly nodes: readonly Node[];
  readonly code: ReadonlyMap<Node, PlannedCode>;
  /** The branches and trigger patterns that a run on simulation and data reads. */
  readonly branches: readonly string[];
  readonly triggers: readonly string[];
}

function planCode(node: Node): PlannedCode {
  const needs = [...needsOf(node)];
  const [inData, inSimulation] = [needsOf(node, "data"), needsOf(node, "simulation")];
  const written = "body" in node ? node.body : [];
  return {
    body: written.map((statement) =>
      statement.kind === "each" ? { ...statement, clauses: hoistCuts(statement.clauses) } : statement,
    ),
    needs,
    onlyInSimulation: needs.filter((need) => !inData.has(need)),
    onlyInData: needs.filter((need) => !inSimulation.has(need)),
  };
}

export function planAnalysis(analysis: CheckedAnalysis): Plan {
  const { selectors, weights, managers, variations } = analysis;
  const nodes = [...nodesRead(...selectors, ...weights, ...managers, ...variations)];
  const running = [...nodesRead(...weights, ...managers, ...variations)];
  const columns = running.filter((node) => node.kind === "column");
  const counted = running.filter((node) => node.kind === "collection" && !columns.some(({ of }) => of === node));
  return {
    ...analysis,
    nodes,
    code: new Map(
      nodes.filter((node) => "body" in node || node.kind === "formula").map((node) => [node, planCode(node)]),
    ),
    branches: [
      ...new Set([...columns.map(({ branch }) => branch), ...counted.map(({ name }) => `${name} (its length)`)]),
    ].sort(),
    triggers: running.flatMap((node) => (node.kind === "trigger" ? [node.text] : [])),
  };
}

/** The objects, rows, weights and plots that a variation makes the engine compute again. */
export function touchedBy(plan: Plan, variation: Node): Node[] {
  const replaced = variation.kind === "variation" ? variation.replaces.map(([original]) => original) : [];
  const isShown = (node: Node): boolean =>
    ["selector", "cut", "weight", "plot"].includes(node.kind) && node.home.kind !== "variations";
  return plan.nodes.filter((node) => isShown(node) && replaced.some((original) => nodesRead(node).has(original)));
}
