import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emitModules } from "../../src/compiler/emit/emit.js";
import { planOf, schemaOf } from "../support/analysis.js";
import { compileForSums } from "../support/run-to-sums.js";
import { scratchFolders } from "../support/scratch.js";
import { differences } from "../support/sums.js";
import { typeErrors } from "../support/type-check.js";
import { evaluateNaively } from "./evaluator/evaluator.js";
import { randomAnalysis } from "./random/analysis.js";
import { branchesOf, toyEvent } from "./random/events.js";

/** For a longer search: `SELGEN_PROOF_RUNS=500 SELGEN_PROOF_SEED=7 npx vitest run test/proof`. */
const RUNS = Number(process.env.SELGEN_PROOF_RUNS ?? 24);
const SEED = Number(process.env.SELGEN_PROOF_SEED ?? 1);
const EVENTS = 40;
const BATCH_SIZES = [1, 7, 1000];

const newFolder = scratchFolders();
// A failure prints the analysis, which the events would bury.
const toyEvents = fc
  .array(toyEvent, { minLength: EVENTS, maxLength: EVENTS })
  .map((events) => Object.assign(events, { [fc.toStringMethod]: () => `${EVENTS} toy events` }));
const compile = (text: string) => compileForSums(text, branchesOf([]));

/** `check` returns how much it compared. Shrinking is off, because each of its steps would be a compilation. */
async function forRandomAnalyses(runs: number, seed: number, check) {
  let compared = 0;
  const property = fc.asyncProperty(randomAnalysis, toyEvents, fc.nat(), async (analysis, events, choice) => {
    const amount = await check(analysis, events, choice);
    compared += amount;
  });
  await fc.assert(property, { numRuns: Math.ceil(runs), seed, unbiased: true, endOnFailure: true });
  return compared / runs;
}

/** A cut that something refers to cannot go, so it is made to pass everything. */
function withoutCut(text: string, row: string) {
  const [label, object] = row.split(".").reverse();
  const isReferredTo =
    text.match(new RegExp(`\\b${label}\\b`, "g")).length > 1 || (object && text.includes(`, ${object})`));
  return text.replace(new RegExp(`  cut ${label}: .*\n`), isReferredTo ? `  cut ${label}: true\n` : "");
}

describe("on random analyses and toy events", { timeout: RUNS * 10_000 }, () => {
  test("generated code agrees with the naive evaluator at every batch size", async () => {
    const numbersPerAnalysis = await forRandomAnalyses(RUNS, SEED, async ({ text }, events, choice) => {
      const isData = choice % 6 === 0;
      const { sums, decided } = evaluateNaively(text, events, isData);
      const run = await compile(text);
      for (const batchSize of BATCH_SIZES) {
        expect(differences(await run(branchesOf(decided), { batchSize, isData, study: true }), sums)).toEqual([]);
      }
      expect(differences(await run(branchesOf(decided), { isData }), sums.except("study"))).toEqual([]);
      return sums.size;
    });
    expect(numbersPerAnalysis).toBeGreaterThan(100);
  });

  test("generated code passes tsc --strict", async () => {
    const folder = newFolder();
    const modules = [];
    for (const [k, { text }] of fc.sample(randomAnalysis, { numRuns: RUNS, seed: SEED, unbiased: true }).entries()) {
      const plan = await planOf(text, { schema: schemaOf(branchesOf([])) });
      for (const [name, code] of emitModules(plan, { outputFolder: folder })) modules.push([`${k}/${name}`, code]);
    }
    expect(modules.length).toBeGreaterThan(4 * RUNS);
    expect(typeErrors(folder, modules)).toEqual([]);
  });

  test("N-1 equals really deleting the cut", async () => {
    const eventsPerAnalysis = await forRandomAnalyses(RUNS / 3, SEED + 1, async ({ text, regions }, events, choice) => {
      const cuts = regions.flatMap(({ name, rows }) =>
        rows.filter((row) => /\bc\d+$/.test(row)).map((row) => [name, row]),
      );
      fc.pre(cuts.length > 0);
      const [region, row] = cuts[choice % cuts.length];
      const object = row.startsWith("object") ? row.split(".")[0] : "Jet";
      const probed = (source: string, placement: string) =>
        `${source}region probe from ${region} {\n  cut end: true\n  plot probe: nPV bins each, sum(${object}.pt) bins 9 from 0 to 300 ${placement}\n}\n`;
      const studied = await (await compile(probed(text, `without cut ${row}`)))(branchesOf(events), { study: true });
      const deleted = await (await compile(probed(withoutCut(text, row), "")))(branchesOf(events));
      const passing = deleted.get("nominal cutflow probe end events") ?? 0;
      expect(studied.get(`study ${region} ${row} nMinusOne`) ?? 0).toBe(passing);
      expect(differences(studied.containing(" probe/probe "), deleted.containing(" probe/probe "))).toEqual([]);
      return passing;
    });
    expect(eventsPerAnalysis).toBeGreaterThan(2);
  });

  test("a variation equals really editing the input or the file", async () => {
    const movedPerAnalysis = await forRandomAnalyses(RUNS / 3, SEED + 2, async ({ text, variations }, events) => {
      const run = await compile(text);
      const sums = await run(branchesOf(events));
      let moved = 0;
      for (const { name, editText, editEvent } of variations) {
        const edited = editText
          ? await (await compile(editText(text)))(branchesOf(events))
          : await run(branchesOf(events.map(editEvent)));
        expect(differences(sums.under(name), edited.under("nominal"))).toEqual([]);
        moved += differences(sums.under(name), sums.under("nominal")).length;
      }
      return moved;
    });
    expect(movedPerAnalysis).toBeGreaterThan(2);
  });
});
