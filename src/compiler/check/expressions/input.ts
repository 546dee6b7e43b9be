import {
  type BranchGroups,
  type Fields,
  groupBranches,
  otherSpelling,
  splitBranchName,
} from "../../../io/collections.js";
import { type Branch, isFloat, isWide, type RefusedBranch } from "../../../io/schema.js";
import type { ColumnSpec } from "../../../runtime/graph/nodes.js";
import type { TriggerPattern } from "../../../runtime/triggers.js";
import type { Node } from "../../terms/nodes.js";
import { needsWholeColumn } from "../../terms/nodes.js";
import { apply, ENTRY, read, type Term, TRUE, variable, ZERO } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { emptyScope, type Scope } from "../scope.js";
import { rolesOf, vectorOfFields } from "../values/field-vectors.js";
import { lazy } from "../values/items.js";
import { mapSequence, spanSequence } from "../values/sequences.js";
import { condition, ERROR, type Item, type Scalar, type Sequence, type Value, type Vector } from "../values/values.js";
import { cachedVector } from "../values/vectors.js";
import { expectNumber } from "./expect.js";
import { keepIfVaried, keptVectors, type Recall } from "./memos.js";

const HOME = { kind: "input" } as const;

export function variedBranchKey(branch: string): string {
  return `branch ${branch}`;
}

function holdsOf({ type }: Branch): ColumnSpec["holds"] {
  if (type === "bool" || type === "string") return type === "bool" ? "booleans" : "strings";
  if (isWide(type)) return "wide integers";
  return isFloat(type) ? "reals" : "integers";
}

function readColumn(node: Node, branch: Branch, index: Term): Scalar {
  const at = (path: string, type: "number" | "string" = "number"): Term => read({ node, path }, type, index);
  const present = branch.optional ? apply("!==", at(".present"), ZERO) : TRUE;
  if (branch.type === "string") return { kind: "string", present, term: at(".strings", "string") };
  const term = at(needsWholeColumn({ holds: holdsOf(branch), optional: branch.optional }) ? ".values" : "");
  if (branch.type === "bool") return condition(apply("!==", term, ZERO), present);
  const precision = isFloat(branch.type) ? "real" : "integer";
  return {
    kind: "number",
    present,
    term,
    precision,
    stored: branch.type,
    residue: isWide(branch.type) ? at(".residues") : undefined,
  };
}

/** The input's branches, collections and records as values. */
export class Input {
  /** From `default`, by branch. */
  readonly fallbacks = new Map<string, { readonly branch: Branch; readonly value: number | string }>();
  private readonly made = new Map<string, unknown>();
  /** Not to be asked for before the defaults are in, since they can add branches. */
  readonly groups = lazy((): BranchGroups => {
    const { branches } = this.context.options.schema;
    const names = new Set(branches.map(({ name }) => name));
    const added = [...this.fallbacks.values()].map(({ branch }) => branch).filter(({ name }) => !names.has(name));
    return groupBranches({ branches: [...branches, ...added] });
  });

  constructor(private readonly context: Context) {}

  has(name: string): boolean {
    const { branches, collections, records } = this.groups();
    return branches.has(name) || collections.has(name) || records.has(name);
  }

  /** Collections and records first, then every branch. */
  names(): string[] {
    const { branches, collections, records } = this.groups();
    return [...new Set([...collections.keys(), ...records.keys(), ...branches.keys()])];
  }

  refusal(name: string): RefusedBranch | undefined {
    return this.context.options.schema.refused.find(
      (refused) => refused.name === name || refused.name === otherSpelling(name),
    );
  }

  /** A collection wins over a branch of the same name; a record does not. */
  value(name: string): Value | undefined {
    const { branches, collections } = this.groups();
    if (collections.has(name)) return this.collection(name);
    const branch = branches.get(name);
    return branch ? this.branchValue(branch) : this.record(name);
  }

  record(name: string): Item | undefined {
    const fields = this.groups().records.get(name);
    return fields && this.keep(`record ${name}`, () => this.item(name, fields, ENTRY));
  }

  /** The branch that `prefix.field` reads. */
  branchOf(prefix: string, field: string): Branch | undefined {
    const { collections, records } = this.groups();
    return collections.get(prefix)?.get(field) ?? records.get(prefix)?.get(field);
  }

  branchValue(branch: Branch): Value {
    if (!branch.list) return this.recall(branch, undefined)(ENTRY);
    const parts = splitBranchName(branch.name);
    const asField =
      parts &&
      ((): Sequence => mapSequence(this.collection(parts.prefix), (item) => (item as Item).own(parts.field) ?? ERROR));
    if (asField && this.context.varied.has(variedBranchKey(branch.name))) return asField();
    // Named in full, a list need not be as long as others that happen to share its prefix.
    const list = this.keep(
      `list ${branch.name}`,
      (): Node => ({ kind: "collection", name: branch.name, branch: branch.name, home: HOME }),
    );
    return { ...this.over(list, this.recall(branch, list)), asField };
  }

  column(branch: Branch, of: Node | undefined): Node {
    const { name, optional } = branch;
    const fallback = this.fallbacks.get(name)?.value;
    return this.keep(
      `column ${name} of ${of?.name}`,
      (): Node => ({ kind: "column", name, branch: name, holds: holdsOf(branch), of, optional, fallback, home: HOME }),
    );
  }

  trigger(pattern: TriggerPattern): Node {
    return this.keep(
      `${pattern.syntax} ${pattern.text}`,
      (): Node => ({ kind: "trigger", name: pattern.text, ...pattern, home: HOME }),
    );
  }

  collection(name: string): Sequence {
    return this.keep(`collection ${name}`, () => {
      const node: Node = { kind: "collection", name, home: HOME };
      const fields = this.groups().collections.get(name) ?? new Map();
      const plain = (index: Term): Item => this.item(name, fields, index, node);
      const kept = keptVectors(
        { name: `${name}_p4`, home: HOME, per: node },
        (index) => plain(index).vector() as Vector,
      );
      const particle = (index: Term): Item => {
        const item = plain(index);
        const vector = lazy(() => {
          const stored = item.vector();
          return stored && kept(index, stored);
        });
        const root = { collection: node, index };
        return { ...item, vector, root, particles: [{ ...root, when: TRUE }] };
      };
      return { ...this.over(node, particle), distinct: true, input: node };
    });
  }

  private keep<T>(key: string, make: () => T): T {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as T;
  }

  private over(node: Node, element: (index: Term) => Value): Sequence {
    const bound = (offset: number): Term => read({ node, path: ".offsets", offset }, "number", ENTRY);
    return spanSequence(bound(0), bound(1), `input ${node.name}`, element);
  }

  private recall(branch: Branch, of: Node | undefined): Recall {
    return this.keep(`values ${branch.name} of ${of?.name}`, () => {
      const node = this.column(branch, of);
      const index = of ? variable("index") : ENTRY;
      const site = { name: `${branch.name}_varied`, home: HOME, per: of, index };
      const scope = (): Scope => ({ ...emptyScope({ kind: "variations" }), self: this.ownerOf(branch, index) });
      const varied = keepIfVaried(
        this.context,
        variedBranchKey(branch.name),
        site,
        readColumn(node, branch, index),
        scope,
      );
      return varied ?? ((at: Term): Value => readColumn(node, branch, at));
    });
  }

  /** The item or record that a branch is a field of. */
  private ownerOf(branch: Branch, index: Term): Item | undefined {
    const prefix = splitBranchName(branch.name)?.prefix;
    if (prefix === undefined) return undefined;
    return branch.list ? (this.collection(prefix).element([index]) as Item) : this.record(prefix);
  }

  /** `path` is the prefix, and the names of the nested records that lead here. */
  private item(path: string, fields: Fields, index: Term, of?: Node): Item {
    const names = this.keep(`names ${path} of ${of?.name}`, () => [
      ...new Set([...fields.keys()].map((field) => (fields.has(field.split(".")[0]) ? field : field.split(".")[0]))),
    ]);
    const own = (name: string): Value | undefined => {
      const branch = fields.get(name);
      if (branch) return this.recall(branch, of)(index);
      const nested = [...fields].filter(([field]) => field.startsWith(`${name}.`));
      if (nested.length === 0) return undefined;
      return this.item(
        `${path}.${name}`,
        new Map(nested.map(([field, inner]) => [field.slice(name.length + 1), inner])),
        index,
        of,
      );
    };
    const vector = lazy(() => this.vectorOf(path, names, own));
    return {
      kind: "item",
      present: TRUE,
      noun: of ? `an item of ${path}` : `the record ${path}`,
      names,
      own,
      vector,
      particles: [],
      prefix: path,
    };
  }

  private vectorOf(path: string, names: readonly string[], own: Item["own"]): Vector | undefined {
    const { context } = this;
    const vector = vectorOfFields(names, (name) => expectNumber(context, own(name) ?? ERROR, context));
    const roles = rolesOf(names);
    const unusedMass = roles.has("mass") || roles.has("energy") ? undefined : names.find((name) => /^m$/i.test(name));
    if (!vector || unusedMass === undefined) return vector;
    const warn = (): void => context.report("massless-vector", context.span, { name: path, field: unusedMass });
    return cachedVector(vector.basis, (component) => {
      if (component === "mass" || component === "energy") this.keep(`warned ${path}`, warn);
      return vector.get(component);
    });
  }
}
