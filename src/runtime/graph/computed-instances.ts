import type { Batch } from "../engine-types.js";
import type { CollectionInstance } from "./input-instances.js";
import { type Inputs, Instance } from "./instance.js";
import { Memo } from "./memo.js";
import type { MemoNode, Needs, SelectorSpec, SieveSpec } from "./nodes.js";
import type { Profiler } from "./profiler.js";
import { type Keeping, Selection } from "./selection.js";
import { Sieve } from "./sieve.js";

export class MemoInstance extends Instance<Memo> {
  view: Memo;

  constructor(
    private readonly node: MemoNode,
    private readonly inputs: Inputs,
    private readonly collection: CollectionInstance | undefined,
  ) {
    super(collection ? [collection, ...inputs.used] : inputs.used);
    this.view = new Memo(node.width);
  }

  protected open(batch: Batch): void {
    this.view.start(this.collection?.size(batch) ?? batch.stop - batch.start, this.inputs.bind(this.node, this.view));
  }
}

export class SelectorInstance extends Instance<Selection> {
  view: Selection;

  constructor(
    private readonly node: SelectorSpec<Needs>,
    private readonly inputs: Inputs,
    applies: readonly boolean[],
    keeping: Keeping,
    private readonly profiler: Profiler | undefined,
  ) {
    super(inputs.used);
    this.view = new Selection(applies, node.width, keeping);
  }

  protected open(batch: Batch): void {
    const select = this.inputs.bind(this.node, this.view);
    this.view.start(batch.stop - batch.start, this.profiler?.timed(`object ${this.node.name}`, select) ?? select);
  }
}

export class SieveInstance extends Instance<Selection> {
  view: Sieve;

  constructor(
    private readonly node: SieveSpec<Needs>,
    private readonly inputs: Inputs,
    private readonly collection: CollectionInstance,
    applies: readonly boolean[],
    keeping: Keeping,
    private readonly profiler: Profiler | undefined,
  ) {
    super([collection, ...inputs.used]);
    this.view = new Sieve(applies, 1, keeping === "sorted" ? keeping : "all");
  }

  protected open(batch: Batch): void {
    const sift = this.inputs.bind(this.node, this.view);
    const timed = this.profiler?.timed(`object ${this.node.name}`, sift) ?? sift;
    this.view.startSifting(batch.stop - batch.start, this.collection.view.offsets, timed);
  }
}
