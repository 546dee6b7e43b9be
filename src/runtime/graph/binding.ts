import { groupBranches, otherSpelling } from "../../io/collections.js";
import { UserError } from "../../io/errors.js";
import { type Branch, isFloat, type Schema } from "../../io/schema.js";
import type { FileBinding } from "../engine-types.js";
import { matchTriggers } from "../triggers.js";
import type { CollectionNode, ColumnNode, TriggerNode } from "./nodes.js";

export type InputNode = CollectionNode | ColumnNode | TriggerNode;

/** The branches of one file behind each input node. None stands for a default, or a trigger that the file lacks. */
export interface Binding extends FileBinding {
  readonly sources: ReadonlyMap<InputNode, readonly string[]>;
}

/** Saving a whole group, such as `HLT`, can ask an older file for hundreds that it lacks. */
const MOST_NAMED = 10;

function mismatch(node: ColumnNode, branch: Branch): string | undefined {
  if (branch.list !== (node.of !== undefined)) {
    return branch.list ? "is a list here, not a single value" : "is a single value here, not a list";
  }
  const fits =
    node.holds === "strings" || branch.type === "string"
      ? node.holds === "strings" && branch.type === "string"
      : node.holds === "reals" || (node.holds === "booleans" ? branch.type === "bool" : !isFloat(branch.type));
  return fits ? undefined : `is ${branch.type} here, but the analysis was compiled for ${node.holds}`;
}

class Binder {
  readonly sources = new Map<InputNode, readonly string[]>();
  readonly problems = new Set<string>();
  readonly absent = new Set<string>();
  readonly triggers = new Map<string, readonly string[]>();
  readonly defaulted: string[] = [];
  private readonly branches: ReadonlyMap<string, Branch>;

  constructor(private readonly schema: Schema) {
    this.branches = new Map(schema.branches.map((branch) => [branch.name, branch]));
  }

  bindColumn(node: ColumnNode): void {
    const branch = this.find(node.branch);
    const refused = branch ? undefined : this.schema.refused.find(({ name }) => name === node.branch);
    const problem = branch && mismatch(node, branch);
    if (problem) this.problems.add(`branch ${branch.name} ${problem}`);
    else if (refused) this.problems.add(`branch ${refused.name} cannot be read: ${refused.reason}`);
    else if (!branch && node.fallback !== undefined) this.defaulted.push(node.branch);
    else if (!branch) this.absent.add(node.branch);
    this.sources.set(node, branch ? [branch.name] : []);
  }

  bindTrigger(node: TriggerNode): void {
    const flags = this.schema.branches.filter(({ type, list }) => type === "bool" && !list).map(({ name }) => name);
    const matches = matchTriggers(node, flags);
    this.triggers.set(node.text, matches);
    this.sources.set(node, matches);
  }

  /** A field that is read anyway gives the lengths. */
  bindCollection(node: CollectionNode, fields: readonly ColumnNode[]): void {
    const inUse = fields.flatMap((field) => this.sources.get(field) ?? []);
    const lengths = inUse[0] ?? this.anyListOf(node)?.name;
    if (lengths === undefined && fields.every(({ fallback }) => fallback !== undefined)) {
      this.problems.add(`there is no ${node.branch === undefined ? "collection" : "branch"} ${node.name}`);
    }
    this.sources.set(node, lengths === undefined ? [] : [lengths]);
  }

  private anyListOf(node: CollectionNode): Branch | undefined {
    if (node.branch !== undefined) return [this.find(node.branch)].find((branch) => branch?.list);
    const fields = [...(groupBranches(this.schema).collections.get(node.name) ?? [])];
    return (fields.find(([field]) => /^p[tx]$/i.test(field)) ?? fields[0])?.[1];
  }

  private find(name: string): Branch | undefined {
    return this.branches.get(name) ?? this.branches.get(otherSpelling(name));
  }
}

function absence(branches: readonly string[]): string {
  const more = branches.length > MOST_NAMED ? `, nor ${branches.length - MOST_NAMED} others` : "";
  return `there is no branch ${branches.slice(0, MOST_NAMED).join(" or ")}${more}`;
}

export function bindFile(nodes: readonly InputNode[], file: string, schema: Schema): Binding {
  const binder = new Binder(schema);
  const columns = nodes.filter((node) => node.kind === "column");
  for (const node of columns) binder.bindColumn(node);
  for (const node of nodes) {
    if (node.kind === "trigger") binder.bindTrigger(node);
    if (node.kind === "collection")
      binder.bindCollection(
        node,
        columns.filter(({ of }) => of === node),
      );
  }
  const { sources, problems, absent, triggers, defaulted } = binder;
  if (absent.size > 0) problems.add(absence([...absent]));
  if (problems.size > 0) {
    const advice = [...problems].some((problem) => problem.startsWith("there is no"))
      ? "\nGive an absent branch a value with `default NAME = VALUE`, or read it only under `if isMC`."
      : "";
    throw new UserError(`${file}: ${[...problems].join("; ")}${advice}`);
  }
  return { file, schema, sources, triggers, defaulted, branches: [...new Set([...sources.values()].flat())] };
}
