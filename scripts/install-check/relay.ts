import { existsSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";
import { defineProducer } from "selgen";

const sign = `worker-of-${process.pid}`;

/** Passes a value on, but only once a worker thread has come: the check fails if none can load the analysis. */
export const relay = defineProducer({
  per: "batch",
  inputs: { value: "number" },
  outputs: { value: "number" },
  async acquire() {
    if (!isMainThread) writeFileSync(sign, "");
    for (let tries = 0; !existsSync(sign); tries++) {
      if (tries === 1200) throw new Error("no worker thread came");
      await setTimeout(50);
    }
  },
  produce: ({ columns }) => ({ value: columns.value }),
});
