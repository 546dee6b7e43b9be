import type { Analysis } from "../analysis.js";
import type { Engine, EngineOptions } from "../engine-types.js";
import { createEngine } from "../graph/engine.js";

/** One engine for data and one for simulation, each made when it is first needed. */
export function enginesOf(analysis: Analysis, options: Omit<EngineOptions, "isData">): (isData: boolean) => Engine {
  const { study, params, profile } = options;
  const engines = new Map<boolean, Engine>();
  return (isData) => {
    const engine = engines.get(isData) ?? createEngine(analysis, { isData, study, params, profile });
    engines.set(isData, engine);
    return engine;
  };
}
