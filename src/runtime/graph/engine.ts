import { UserError } from "../../io/errors.js";
import type { Analysis } from "../analysis.js";
import type { Engine, EngineOptions } from "../engine-types.js";
import type { Outline, ParamValue } from "../outline.js";
import { bindFile, type InputNode } from "./binding.js";
import { InputInstance } from "./input-instances.js";
import { ProducerInstance } from "./producer-instance.js";
import { Profiler } from "./profiler.js";
import { Shelf } from "./resolver.js";
import { GraphSlot } from "./slot.js";

function kindOfParam(value: unknown): string {
  if (Array.isArray(value)) return value.every(Number.isFinite) ? "list of numbers" : "list of other things";
  return Number.isNaN(value) ? "NaN" : typeof value;
}

function paramValues(outline: Outline, given: EngineOptions["params"]): Map<string, ParamValue> {
  const values = new Map(outline.params.map(({ name, value }) => [name, value]));
  for (const [name, value] of Object.entries(given)) {
    const param = outline.params.find((candidate) => candidate.name === name);
    if (!param)
      throw new UserError(`${outline.name} has no param ${name}; it has ${[...values.keys()].join(", ") || "none"}`);
    if (kindOfParam(value) !== kindOfParam(param.value)) {
      throw new UserError(`param ${name} is a ${kindOfParam(param.value)}, not ${JSON.stringify(value)}`);
    }
    if (param.fixed && JSON.stringify(value) !== JSON.stringify(param.value)) {
      throw new UserError(`param ${name} shapes the generated code; compile again with --set ${name}=…`);
    }
    values.set(name, value);
  }
  return values;
}

export function createEngine(analysis: Analysis, options: EngineOptions): Engine {
  const { outline, graph } = analysis;
  if (outline.dataOnly && !options.isData) {
    throw new UserError(
      `${outline.name} was compiled for data alone, without its weights; compile it again for simulation`,
    );
  }
  const params = paramValues(outline, options.params);
  const profiler = options.profile && new Profiler(options.profile);
  const createSlot = (): GraphSlot =>
    new GraphSlot(analysis, { isData: options.isData, params, profiler, shelf: new Shelf() }, options.study);
  const unused = [createSlot()];
  const instances = [...unused[0].instances()];
  const inputs = instances.flatMap((instance): InputNode[] =>
    instance instanceof InputInstance ? [instance.node] : [],
  );
  const saves = graph.managers.flatMap((manager) => manager.saves);
  return {
    variations: ["nominal", ...(options.isData ? [] : graph.variations.map(({ name }) => name))],
    waits: instances.some((instance) => instance instanceof ProducerInstance && instance.node.producer.acquire),
    bind: (file, schema) => bindFile(inputs, file, schema),
    skimBranches: (skim) => saves.find(({ name }) => name === skim)?.branches ?? [],
    createSlot: () => unused.pop() ?? createSlot(),
  };
}
