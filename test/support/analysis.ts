import { join } from "node:path";
import { transformSync } from "esbuild";
import { analyse } from "../../src/compiler/analyse.js";
import { emitModules } from "../../src/compiler/emit/emit.js";
import { loadProgram } from "../../src/compiler/load-program.js";
import type { Plan } from "../../src/compiler/plan/plan.js";
import type { CheckOptions } from "../../src/compiler/program.js";
import { Column } from "../../src/io/column.js";
import type { EntryRange } from "../../src/io/event-file.js";
import { nanoAodSchema } from "../../src/io/nanoaod-schema.js";
import { nodeHost } from "../../src/project/node-host.js";
import { buildResults } from "../../src/results/build.js";
import type { Analysis } from "../../src/runtime/analysis.js";
import type { EngineOptions } from "../../src/runtime/engine-types.js";
import { createEngine } from "../../src/runtime/graph/engine.js";
import type { Tally } from "../../src/runtime/tally.js";
import * as runtime from "../../src/runtime/v1.js";
import { type EventTable, tableToColumns } from "./events.js";

type Options = Partial<CheckOptions> & { folder?: string };

export const schemaOf = (table: EventTable) => ({ branches: tableToColumns(table).branches, refused: [] });

/** Checks a text as `a.sel` in `folder`, by default against the built-in schema. */
export async function analyseText(text: string, { folder = process.cwd(), ...options }: Options = {}) {
  const path = join(folder, "a.sel");
  const program = await loadProgram(path, nodeHost(new Map([[path, text]])));
  return analyse(program, { schemaOrigin: "all-files", ...options, schema: options.schema ?? nanoAodSchema() });
}

export async function planOf(text: string, options: Options = {}) {
  const { plan, diagnostics } = await analyseText(text, options);
  if (!plan) throw new Error(diagnostics.map(({ code, message }) => `${code}: ${message}`).join("\n"));
  return plan;
}

/** Loads generated modules in memory. `imports` stands for the user's TypeScript files. */
export function loadPlan(plan: Plan, imports: object = {}): Analysis {
  const modules = emitModules(plan, { outputFolder: plan.folder });
  const loaded = new Map<string, object>();
  const load = (path: string): object => {
    const text = modules.get(path);
    if (text === undefined) return imports;
    if (!loaded.has(path)) {
      const { code } = transformSync(text, {
        loader: "ts",
        format: "cjs",
        define: { "import.meta.url": '"file:///a/"' },
      });
      const module = { exports: {} };
      const require = (name: string) =>
        name.startsWith(".") ? load(join(path, "..", name.replace(/js$/, "ts"))) : runtime;
      new Function("module", "require", code)(module, require);
      loaded.set(path, module.exports);
    }
    return loaded.get(path) as object;
  };
  return (load("index.ts") as { analysis: Analysis }).analysis;
}

/** Events in memory, as a file would offer them. `reads` lists the branches that were decoded. */
export function rangeOf(table: EventTable, reads: string[] = []): EntryRange {
  const { branches, columns } = tableToColumns(table);
  return {
    release() {},
    column(name) {
      const whole = columns[branches.findIndex((branch) => branch.name === name)] ?? new Column();
      const readOffsets = (start: number, stop: number, into: Column) => {
        into.offsets = whole.offsets.slice(start, stop + 1).map((offset) => offset - whole.offsets[start]);
      };
      const read = (start: number, stop: number, into: Column) => {
        const [from, to] = [whole.offsets[start], whole.offsets[stop]];
        reads.push(name);
        readOffsets(start, stop, into);
        into.reset(to - from);
        into.values.set(whole.values.subarray(from, to));
        into.strings = whole.strings.slice(from, to);
        if (whole.hasResidues) into.useResidues().set(whole.residues.subarray(from, to));
        if (whole.hasNulls) into.useNulls().set(whole.present.subarray(from, to));
      };
      return { read, readOffsets };
    },
  };
}

export interface RunOptions extends Partial<EngineOptions> {
  batchSize?: number;
  reads?: string[];
}

/** Runs the engine alone, and gives the dataset `input` of the results. */
export async function runOn(
  analysis: Analysis,
  table: EventTable,
  { batchSize = 4096, reads, ...given }: RunOptions = {},
) {
  const options = { isData: false, study: false, params: {}, ...given };
  const engine = createEngine(analysis, options);
  const binding = engine.bind("events.root", schemaOf(table));
  const range = rangeOf(table, reads);
  const count = Object.values(table)[0].length;
  const slot = engine.createSlot();
  const tally: Tally = new Map();
  for (let start = 0; start < count; start += batchSize) {
    await slot.select({ binding, range, start, stop: Math.min(count, start + batchSize) });
    slot.accumulate(tally);
  }
  const facts = {
    name: "input",
    tally,
    isData: options.isData,
    eventsRead: count,
    masked: 0,
    duplicates: 0,
    files: [],
    skippedFiles: [],
  };
  const results = buildResults({
    outline: analysis.outline,
    params: {},
    study: options.study,
    datasets: [facts],
    warnings: [],
  });
  return { ...results.datasets.input, ...results.datasets.input.variations.nominal, warnings: results.warnings };
}

/** Compiles a text against the table's own schema, and runs it. */
export async function runText(
  text: string,
  table: EventTable,
  options: RunOptions & { compile?: Options; imports?: object } = {},
) {
  const { compile, imports, ...rest } = options;
  return runOn(loadPlan(await planOf(text, { schema: schemaOf(table), ...compile }), imports), table, rest);
}
