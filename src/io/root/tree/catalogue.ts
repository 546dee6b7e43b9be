import { FormatFault } from "../../errors.js";
import type { Branch, RefusedBranch, Schema } from "../../schema.js";
import type { Streamers } from "../streamer-info.js";
import { describeElement, unsplit } from "./element-layouts.js";
import { type Layout, type Refusal, refuse } from "./layout.js";
import { leafLayouts } from "./leaf-layouts.js";
import type { StoredObject } from "./stored-object.js";

/** What users call a branch: one leaf of a `TBranch`. */
export interface TreeColumn {
  readonly name: string;
  readonly branch: StoredObject;
  /** Lists refer to their counters by it. */
  readonly leaf: StoredObject | undefined;
  readonly layout: Layout;
}

export interface Catalogue {
  readonly schema: Schema;
  readonly columns: ReadonlyMap<string, TreeColumn>;
}

interface Candidate {
  readonly name: string;
  /** The name with those of the branches above it, for when the name alone is not unique. */
  readonly fullName: string;
  readonly branch: StoredObject;
  readonly leaf: StoredObject | undefined;
  readonly layout: Layout | Refusal;
  readonly description: string;
}

type Content = Pick<Candidate, "leaf" | "layout" | "description"> & { readonly suffix?: string };

/** Names everything in a tree, and decides how it is read or why it is not. */
export function catalogueOf(tree: StoredObject, streamers: Streamers): Catalogue {
  const candidates = candidatesIn(tree, streamers);
  const uses = new Map<string, number>();
  for (const { name } of candidates) uses.set(name, (uses.get(name) ?? 0) + 1);

  const taken = new Set<string>();
  const branches: Branch[] = [];
  const refused: RefusedBranch[] = [];
  const columns = new Map<string, TreeColumn>();
  for (const candidate of candidates) {
    const { branch, leaf, description } = candidate;
    const name = uses.get(candidate.name) === 1 ? candidate.name : candidate.fullName;
    // Of two branches with one name, ROOT too finds the first.
    if (taken.has(name)) continue;
    taken.add(name);
    const layout =
      candidate.layout.kind === "refused" ? candidate.layout : (obstacle(branch, tree) ?? candidate.layout);
    if (layout.kind === "refused") {
      refused.push({ name, reason: layout.reason });
      continue;
    }
    const column = { name, branch, leaf, layout };
    columns.set(name, column);
    const type = layout.codec?.type ?? "string";
    const { list } = layout;
    // Geant4 gives every branch the name of its tree as a title.
    branches.push(
      description === "" || description === tree.name ? { name, type, list } : { name, type, list, description },
    );
  }
  return { schema: { branches, refused }, columns };
}

function candidatesIn(tree: StoredObject, streamers: Streamers): Candidate[] {
  const candidates: Candidate[] = [];
  const seen = new Set<StoredObject>();
  const visit = (branch: StoredObject, parent: string): void => {
    if (seen.has(branch)) throw new FormatFault("corrupt: a branch contains itself");
    seen.add(branch);
    const name = branch.className === "TBranchElement" ? branch.name.replace(/(\[\w*\])+$|\.$/, "") : branch.name;
    const fullName = parent === "" || name.startsWith(`${parent}.`) ? name : `${parent}.${name}`;
    for (const { suffix = "", leaf, layout, description } of contentsOf(branch, streamers)) {
      candidates.push({ name: name + suffix, fullName: fullName + suffix, branch, leaf, layout, description });
    }
    for (const child of branch.fBranches) visit(child, fullName);
  };
  for (const branch of tree.fBranches) visit(branch, "");
  return candidates;
}

function contentsOf(branch: StoredObject, streamers: Streamers): Content[] {
  const leaves = branch.fLeaves;
  const refusal = (layout: Refusal): Content[] => [{ leaf: undefined, layout, description: "" }];
  if (!branch.isUnderstood) return refusal(refuse(`it is a ${branch.className}, which is not read`));
  if (branch.className === "TBranchElement") {
    const element = describeElement(branch, streamers);
    return element
      ? [{ leaf: leaves[0], layout: element.layout, description: element.comment ?? titleOf(branch) }]
      : [];
  }
  if (branch.className === "TBranchObject") {
    return branch.fBranches.length > 0 ? [] : refusal(unsplit(branch.fClassName));
  }
  const layouts = leafLayouts(leaves);
  if (leaves.length === 1) return [{ leaf: leaves[0], layout: layouts[0], description: titleOf(branch, leaves[0]) }];
  return leaves.map((leaf, index) => ({ suffix: `.${leaf.name}`, leaf, layout: layouts[index], description: "" }));
}

/** A title is a description only if someone has replaced the declaration that ROOT puts there. */
function titleOf({ name, title }: StoredObject, leaf?: StoredObject): string {
  const declared = /^([^\s[/]*)(?:\[[^\]]*\])*(?:\/\w+(?:\[[^\]]*\])?)?$/.exec(title)?.[1];
  return declared === name || declared === `${name}_` || (leaf && declared === leaf.name) ? "" : title;
}

/** Why a branch of a readable type cannot be read all the same. */
function obstacle(branch: StoredObject, tree: StoredObject): Refusal | undefined {
  const otherFile = branch.fFileName;
  if (otherFile !== "") return refuse(`its baskets are in another file, ${otherFile}`);
  const held = branch.fEntries;
  const entries = tree.fEntries;
  return held >= entries ? undefined : refuse(`it was filled for only ${held} of the tree's ${entries} entries`);
}
