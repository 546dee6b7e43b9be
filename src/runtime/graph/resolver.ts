import type { ParamValue } from "../outline.js";
import { MemoInstance, SelectorInstance, SieveInstance } from "./computed-instances.js";
import { CollectionInstance, ColumnInstance, TriggerInstance } from "./input-instances.js";
import { Constant, Inputs, type Instance } from "./instance.js";
import type { Code, CollectionNode, GraphNode, Needs, SelectorNode, StageNode } from "./nodes.js";
import { ProducerInstance, ProducerStates } from "./producer-instance.js";
import type { Profiler } from "./profiler.js";
import type { Keeping, Selection } from "./selection.js";
import type { Replaceable, Replacement, Variation } from "./steps.js";

/** Makes each thing once for each owner and signature. */
export class Shelf {
  private readonly things = new Map<object, Map<string, unknown>>();

  obtain<T>(owner: object, signature: string, make: () => T): T {
    const owned = this.things.get(owner) ?? new Map<string, unknown>();
    this.things.set(owner, owned);
    if (!owned.has(signature)) owned.set(signature, make());
    return owned.get(signature) as T;
  }
}

export interface Setting {
  readonly isData: boolean;
  readonly params: ReadonlyMap<string, ParamValue>;
  readonly profiler: Profiler | undefined;
  /** Shared by a slot's resolvers, so that they get the same instance wherever the inputs are the same. */
  readonly shelf: Shelf;
}

export interface World {
  readonly variation?: Variation;
  readonly familyMember?: number;
  readonly deleted?: { readonly of: SelectorNode; readonly cut: number };
}

/** How many cuts of each selector the rows so far have listed. */
export type Listed = ReadonlyMap<SelectorNode, number>;

/** Finds the instance of each node in one world: nominal or varied, with or without a deleted cut. */
export class Resolver {
  private readonly resolved = new Map<GraphNode, Instance>();
  private readonly replacements: ReadonlyMap<Replaceable | GraphNode, Replacement>;
  private unvaried: Resolver | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly world: World,
  ) {
    this.replacements = new Map(world.variation?.replaces);
  }

  without(deleted: World["deleted"]): Resolver {
    return new Resolver(this.setting, { ...this.world, deleted });
  }

  /** What stands for a node or weight here, and who resolves its needs: a replacement sees nominal values. */
  replace<T extends Replaceable | GraphNode>(original: T): [T, Resolver] {
    const replacement = this.replacements.get(original);
    if (!replacement) return [original, this];
    const { variation, deleted } = this.world;
    this.unvaried ??= new Resolver(this.setting, { deleted, familyMember: variation?.familyMember });
    return [replacement as T, this.unvaried];
  }

  inputsOf(code: Code<Needs, never, unknown>, listed?: Listed): Inputs {
    const unused = new Set(this.setting.isData ? code.onlyInSimulation : code.onlyInData);
    const byName = new Map<string, Instance>();
    for (const [name, node] of Object.entries(code.needs)) {
      byName.set(name, node.kind === "stage" ? this.stage(node, listed) : this.instanceOf(node));
    }
    return new Inputs(
      byName,
      [...byName].filter(([name]) => !unused.has(name)).map(([, instance]) => instance),
    );
  }

  instanceOf(original: GraphNode): Instance {
    let instance = this.resolved.get(original);
    if (!instance) {
      const [node, resolver] = this.replace(original);
      instance = resolver.create(node);
      this.resolved.set(original, instance);
    }
    return instance;
  }

  selection(node: SelectorNode, wanted: (cut: number) => boolean, keeping: Keeping = node.keeps): Instance<Selection> {
    const inputs = this.inputsOf(node);
    const applies = node.cuts.map((_, cut) => wanted(cut) && !this.isDeleted(node, cut));
    const signature = `${inputs.signature}/${applies}/${keeping}`;
    const { shelf, profiler } = this.setting;
    return shelf.obtain(node, signature, () =>
      "of" in node
        ? new SieveInstance(node, inputs, this.instanceOf(node.of) as CollectionInstance, applies, keeping, profiler)
        : new SelectorInstance(node, inputs, applies, keeping, profiler),
    );
  }

  private isDeleted(node: SelectorNode, cut: number): boolean {
    return this.world.deleted?.of === node && this.world.deleted.cut === cut;
  }

  private stage({ of, cuts = of.cuts, ranked }: StageNode, listed: Listed | undefined): Instance {
    const labels = cuts === "row" ? of.cuts.slice(0, listed?.get(of) ?? 0) : cuts;
    return this.selection(of, (cut) => labels.includes(of.cuts[cut]), ranked ? "sorted" : of.keeps);
  }

  private constant<T>(node: GraphNode, value: T): Instance<T> {
    return this.setting.shelf.obtain(node, String(value), () => new Constant(value));
  }

  private collection(node: CollectionNode | undefined): CollectionInstance | undefined {
    return node && (this.instanceOf(node) as CollectionInstance);
  }

  private create(node: GraphNode): Instance {
    const { shelf, params, isData } = this.setting;
    switch (node.kind) {
      case "collection":
        return shelf.obtain(node, "", () => new CollectionInstance(node));
      case "column":
        return shelf.obtain(node, "", () => new ColumnInstance(node, this.collection(node.of)));
      case "trigger":
        return shelf.obtain(node, "", () => new TriggerInstance(node));
      case "resource":
        return shelf.obtain(node, "", () => new Constant(node.create()));
      case "param":
        return this.constant(node, params.get(node.name));
      case "isData":
        return this.constant(node, isData);
      case "familyMember":
        return this.constant(node, this.world.familyMember);
      case "formula":
        return this.constant(node, this.inputsOf(node).bind(node, undefined)());
      case "cutBits": {
        let bit = 0;
        return this.constant(
          node,
          Float64Array.from(node.of.cuts, (_, cut) => (this.isDeleted(node.of, cut) ? 0 : 2 ** bit++)),
        );
      }
      case "selector":
        return this.selection(node, () => true);
      case "stage":
        return this.stage(node, undefined);
      case "memo": {
        const inputs = this.inputsOf(node);
        return shelf.obtain(node, inputs.signature, () => new MemoInstance(node, inputs, this.collection(node.per)));
      }
      case "producer": {
        const inputs = this.inputsOf(node);
        const states = shelf.obtain(node, "states", () => new ProducerStates(node));
        return shelf.obtain(node, inputs.signature, () => new ProducerInstance(node, inputs, states));
      }
    }
  }
}
