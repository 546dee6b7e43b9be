import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { defineProducer } from "../../../src/index.js";
import { runAnalysis } from "../../../src/project/run-analysis.js";
import { loadPlan, planOf, runOn, schemaOf } from "../../support/analysis.js";
import { writeEvents } from "../../support/events.js";
import { projectFolders, selgen } from "../../support/project.js";

const signature = {
  inputs: { pts: "list", met: "number" },
  outputs: { total: "number", isHigh: "boolean", halves: "list" },
} as const;
const project = projectFolders();
const folder = project({
  "step.ts": `import { defineProducer } from "selgen";
    export const step = defineProducer({ per: "event", ...(${JSON.stringify(signature)} as const), produce: () => ({ total: 0, isHigh: true, halves: [] }) });`,
});

const EVENTS = 40;
const table = {
  "MET_pt:float32": Array.from({ length: EVENTS }, (_, entry) => entry),
  "Jet_pt:float32[nJet]": Array.from({ length: EVENTS }, (_, entry) => [10, 20, 30].slice(0, entry % 4)),
};

const analysisText = (total: string, isHigh: string, halves: string, head = "") => `${head}
  vary jes { up: Jet.pt = pt * 2 }
  weight w: 1
  vary other { up: w = 2 }
  region r {
    cut MET.pt >= 10
    plot total: ${total} bins 20 from 0 to 200
    cut high: ${isHigh}
    plot halves: ${halves} bins 8 from 0 to 40
  }`;
const text = analysisText(
  "out.total",
  "out.isHigh",
  "out.halves",
  'import { step } from "./step.ts"\nproduce out = step(Jet.pt, MET.pt)',
);
const plain = analysisText("sum(Jet.pt) + MET.pt", "sum(Jet.pt) + MET.pt > 50", "[j.pt / 2 for j in Jet]");
const plan = await planOf(text, { folder, schema: schemaOf(table) });
const expected = await runOn(loadPlan(await planOf(plain, { schema: schemaOf(table) })), table);

const ofEvent = (pts: Float64Array, met: number) => {
  const total = pts.reduce((sum, pt) => sum + pt, met);
  return { total, isHigh: total > 50, halves: pts.map((pt) => pt / 2) };
};

function ofBatch({ count, columns: { pts, met } }) {
  const events = Array.from({ length: count }, (_, n) =>
    ofEvent(pts.values.subarray(pts.offsets[n], pts.offsets[n + 1]), met[n]),
  );
  return {
    total: events.map(({ total }) => total),
    isHigh: events.map(({ isHigh }) => isHigh),
    halves: { values: pts.values.map((pt) => pt / 2), offsets: pts.offsets },
  };
}

/** A producer of one of the four kinds, and a log of what it was given. */
function producerOf(per: "event" | "batch", isTwoPhase: boolean) {
  const log = { mets: [] as number[], states: 0, waiting: 0, mostWaiting: 0 };
  const compute = (inputs) => {
    log.mets.push(...(per === "event" ? [inputs.met] : inputs.columns.met));
    return per === "event" ? ofEvent(inputs.pts, inputs.met) : ofBatch(inputs);
  };
  const acquire = async (inputs, state) => {
    log.mostWaiting = Math.max(log.mostWaiting, ++log.waiting);
    await delay(log.mets.length % 3);
    log.waiting--;
    state.result = compute(inputs);
  };
  const phases = isTwoPhase ? { acquire, produce: (_, state) => state.result } : { produce: compute };
  return {
    log,
    step: defineProducer({ per, ...signature, createState: () => ({ id: log.states++ }), ...phases } as never),
  };
}

describe.each([
  ["event", false],
  ["event", true],
  ["batch", false],
  ["batch", true],
] as const)("per %s, in two phases: %s", (per, isTwoPhase) => {
  test("equals the same sums written out, in every variation", async () => {
    const { step } = producerOf(per, isTwoPhase);
    const { variations } = await runOn(loadPlan(plan, { step }), table, { batchSize: 7 });
    for (const name of ["nominal", "jes_up", "other_up"]) {
      expect(variations[name].histograms).toEqual(expected.variations[name].histograms);
      expect(variations[name].cutflows.r.map(({ sumw }) => sumw)).toEqual(
        expected.variations[name].cutflows.r.map(({ sumw }) => sumw),
      );
    }
    expect(variations.jes_up.histograms).not.toEqual(variations.nominal.histograms);
  });

  test("sees each live event once, and once more for the variation that touches its inputs", async () => {
    const { step, log } = producerOf(per, isTwoPhase);
    await runOn(loadPlan(plan, { step }), table, { batchSize: 4 });
    expect(log.mets.toSorted((a, b) => a - b)).toEqual(table["MET_pt:float32"].slice(10).flatMap((met) => [met, met]));
    expect(log.states).toBe(per === "event" && isTwoPhase ? 4 : 1);
  });
});

test("other batches proceed while one waits, in bounded number and with reused states", async () => {
  const { step, log } = producerOf("batch", true);
  const files = [await writeEvents(`${folder}/events.root`, table)];
  const { results } = await runAnalysis(loadPlan(plan, { step }), { files, batchSize: 2, threads: 1 });
  expect(results.datasets.input.variations.nominal.histograms).toEqual(expected.histograms);
  expect(log).toMatchObject({ mostWaiting: 4, states: 4 });
});

test.each([
  [{ per: "event", produce: () => JSON.parse("{") }, /entry 10: producer out: .*JSON/],
  [{ per: "event", produce: () => ({ total: "1" }) }, /its output total is string, not a number/],
  [{ per: "batch", produce: () => ({ total: [1] }) }, /its output total has no values for event 1 of 30/],
  [
    { per: "batch", acquire: () => Promise.reject(new Error("no service")), produce: ofBatch },
    /producer out, in the batch from here: no service/,
  ],
])("a producer's fault ends the run with its cause: %#", async (phases, message) => {
  await expect(runOn(loadPlan(plan, { step: { ...signature, ...phases } }), table)).rejects.toThrow(message);
});

test("a promise that can never settle is an error, not a silent end", async () => {
  const stalling = project({
    "a.sel": 'import { step } from "./step.ts"\nproduce out = step()\nregion r { cut out.ok }',
    "step.ts": `import { defineProducer } from "selgen";
      export const step = defineProducer({ per: "batch", inputs: {}, outputs: { ok: "boolean" }, acquire: () => new Promise(() => {}), produce: () => ({ ok: [] }) });`,
  });
  const outcome = await selgen(
    stalling,
    "run",
    "a.sel",
    await writeEvents(`${stalling}/events.root`, table),
    "--threads",
    "1",
  );
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("never settled") });
});
