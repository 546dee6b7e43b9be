import type { Batch, SkimBatch } from "../engine-types.js";
import { Collector } from "./collector.js";
import { raising, runLoop } from "./faults.js";
import type { Inputs } from "./instance.js";
import type { Save } from "./steps.js";
import { type Survivors, Task } from "./tasks.js";

export class SaveTask extends Task {
  private readonly collector: Collector;

  constructor(
    input: Survivors,
    private readonly save: Save,
    private readonly inputs: Inputs,
  ) {
    super(`skim ${save.name}`, input, inputs.used);
    this.collector = new Collector(save.branches.length);
  }

  run(batch: Batch): void {
    const { live } = this.input;
    const restart = (): void => this.collector.start(live.count);
    if (live.count === 0) restart();
    else
      runLoop(live, {
        loop: this.inputs.bind(this.save, this.collector),
        restart,
        onFault: raising(batch, this.place),
      });
  }

  get saved(): SkimBatch {
    return { name: this.save.name, columns: this.collector.columns, count: this.collector.gathered.count };
  }
}
