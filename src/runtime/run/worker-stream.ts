import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";
import { messageOf, UserError } from "../../io/errors.js";
import { entryFile, runsFromSource } from "../../io/package-files.js";
import type { Analysis } from "../analysis.js";
import type { Unit } from "./run-plan.js";
import type { MeasuredResult, StreamSettings } from "./stream.js";
import { resultOf, type WorkerData, type WorkerReply } from "./worker-messages.js";

/** A stream in a worker thread. Each has a pool of its own, as it must know which thread its next unit goes to. */
export class WorkerStream {
  private constructor(private readonly pool: Piscina) {}

  /** `onCrash` hears of an error that the worker raised outside any unit. */
  static create(analysis: Analysis, unitsAtOnce: number, onCrash: (error: UserError) => void): WorkerStream {
    // An `import()` would finish only in the pauses of a main thread that is busy with events by then.
    const { Piscina }: typeof import("piscina") = createRequire(import.meta.url)("piscina");
    const pool = new Piscina({
      filename: pathToFileURL(entryFile("worker")).href,
      minThreads: 1,
      maxThreads: 1,
      concurrentTasksPerWorker: unitsAtOnce,
      // Waiting on atomics would stall the reads and producers of a unit that is under way.
      atomics: "disabled",
      recordTiming: false,
      execArgv: runsFromSource || /\.m?ts$/.test(analysis.module) ? tsxArguments(analysis.module) : undefined,
    });
    pool.on("error", (error) => onCrash(workerStopped(error)));
    return new WorkerStream(pool);
  }

  /** Rejects if the thread cannot load the analysis. */
  start({ module, outline }: Analysis, settings: StreamSettings): Promise<void> {
    const data: WorkerData = { module, outline: JSON.stringify(outline), settings };
    return this.pool.run(data, { name: "start" });
  }

  async run(unit: Unit): Promise<MeasuredResult> {
    const reply: WorkerReply = await this.pool.run(unit).catch((error: unknown) => {
      throw workerStopped(error, unit);
    });
    return resultOf(reply);
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }
}

function workerStopped(cause: unknown, unit?: Unit): UserError {
  const place = unit ? `${unit.path}, entries ${unit.start} to ${unit.stop}: ` : "";
  return new UserError(`${place}a worker thread stopped: ${messageOf(cause)}`, { cause });
}

/** tsx does not register itself in worker threads, so it is looked up: where it was started from, else near the code. */
function tsxArguments(module: string): string[] | undefined {
  const loaders = process.execArgv.filter((argument) => /^file:.*\/tsx\//.test(argument));
  for (const base of [...loaders, module, import.meta.url]) {
    try {
      const manifest = pathToFileURL(createRequire(base).resolve("tsx/package.json"));
      const api = new URL(createRequire(base)("tsx/package.json").exports["./esm/api"].import.default, manifest);
      return [
        "--import",
        `data:text/javascript,${encodeURIComponent(`import { register } from "${api}"; register();`)}`,
      ];
    } catch {
      // It is not installed there.
    }
  }
  return undefined;
}
