import { writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { printFindings, printWarning } from "../cli/diagnostics.js";
import { formatDuration } from "../cli/quantities.js";
import { renderDiagnostic } from "../compiler/diagnostics/render.js";
import { writeFolderAside } from "../io/write-aside.js";
import { type Build, type BuildOptions, type Built, buildAnalysis } from "../project/build.js";
import { compileBundle } from "../project/compile-bundle.js";
import { type AnalysisRunOptions, runAnalysis } from "../project/run-analysis.js";
import { defaultOutput } from "../project/write-output.js";
import { reportPage, writeReport } from "../report/write-report.js";
import { formatCutflows } from "../results/cutflow-table.js";
import type { Results } from "../results/format.js";
import { writeResultFiles } from "../results/write.js";
import { OpenFiles } from "../runtime/run/open-files.js";
import type { ColumnCache } from "./column-cache.js";
import { compileAndFollow } from "./follow.js";
import type { LiveServer } from "./live-server.js";
import { formatMovement } from "./movement.js";
import { printFault } from "./print-fault.js";
import type { WatchedFiles } from "./watched-files.js";

export interface LiveRunOptions {
  readonly build: BuildOptions;
  readonly run: AnalysisRunOptions;
  readonly quiet: boolean;
}

interface Outcome {
  readonly built: Built;
  readonly results: Results;
  readonly output: string;
}

/** What `run --watch` does after each edit: the numbers and the page first, the slow files afterwards. */
export class LiveRun {
  private shown?: Results;
  /** The last good run, until its plot files and skims are written. */
  private unfinished?: Outcome;

  constructor(
    private readonly path: string,
    private readonly options: LiveRunOptions,
    private readonly parts: { readonly files: WatchedFiles; readonly cache: ColumnCache; readonly server?: LiveServer },
  ) {}

  async update(signal: AbortSignal): Promise<void> {
    this.parts.server?.showRunning();
    for (const step of [() => this.refresh(signal), () => this.finish(signal)]) {
      await step().catch((error: unknown) => {
        signal.throwIfAborted();
        const message = printFault(error);
        this.parts.server?.showProblem(message);
      });
    }
    this.say("Waiting for an edit.");
  }

  private async refresh(signal: AbortSignal): Promise<void> {
    const startedAt = performance.now();
    const { built, ...found } = await compileAndFollow(this.path, this.parts.files, () => this.build());
    signal.throwIfAborted();
    printFindings(found);
    if (!built) {
      this.parts.server?.showProblem(
        found.diagnostics.map((one) => renderDiagnostic(one, { color: false })).join("\n\n"),
      );
      return;
    }
    const results = await this.run(built, signal);
    this.parts.cache.endRun();
    const outcome = { built, results, output: this.options.run.output ?? defaultOutput(built.analysis) };
    await this.publish(outcome);
    this.unfinished = outcome;
    const isFirst = this.shown === undefined;
    this.print(results, (performance.now() - startedAt) / 1000, outcome.output);
    // The first build may have come from the cache, and the first edit should not wait for the compiler to load.
    if (isFirst) await this.withFiles((openFiles) => compileBundle(this.path, { ...this.options.build, openFiles }));
  }

  private async build(): Promise<Build> {
    const build = await this.withFiles((openFiles) => buildAnalysis(this.path, { ...this.options.build, openFiles }));
    const { outline, folder } = build.built?.analysis ?? {};
    const masks =
      outline?.datasets.flatMap(({ lumimask }) =>
        lumimask && folder ? resolve(fileURLToPath(folder), lumimask) : [],
      ) ?? [];
    return { ...build, dependencies: [...build.dependencies, ...masks] };
  }

  private withFiles<T>(work: (openFiles: OpenFiles) => Promise<T>): Promise<T> {
    const openFiles = new OpenFiles(this.parts.cache.open);
    return work(openFiles).finally(() => openFiles.close());
  }

  private async run({ analysis, files }: Built, signal: AbortSignal, output?: string): Promise<Results> {
    const { open } = this.parts.cache;
    return (await runAnalysis(analysis, { ...this.options.run, files, output, open, signal, onNotice: printWarning }))
      .results;
  }

  private async publish({ results, output }: Outcome): Promise<void> {
    const { server } = this.parts;
    const page = server && (await reportPage(results));
    if (page) server.showPage(page);
    const fill = async (staging: string): Promise<void> => {
      await writeResultFiles(results, staging);
      if (page) await writeFile(join(staging, "index.html"), page);
    };
    const keep = (file: string): boolean => server !== undefined || file.startsWith("skims/");
    await writeFolderAside(output, fill, { keep, warn: printWarning });
  }

  /** Also follows a faulty edit that interrupted it, so that the folder ends up whole. */
  private async finish(signal: AbortSignal): Promise<void> {
    if (!this.unfinished) return;
    const { built, results, output } = this.unfinished;
    if (results.outline.skims.length > 0) await this.run(built, signal, output);
    else if (this.parts.server) {
      const keep = (file: string): boolean => !file.startsWith("plots/");
      await writeFolderAside(output, (staging) => writeReport(results, staging, { signal }), {
        keep,
        warn: printWarning,
      });
    }
    this.unfinished = undefined;
  }

  private print(results: Results, seconds: number, output: string): void {
    const table = this.shown ? formatMovement(this.shown, results) : formatCutflows(results).trimEnd();
    this.shown = results;
    if (table !== "") this.say(`\n${table}\n`);
    for (const warning of results.warnings) printWarning(warning);
    this.say(`Updated ${output} in ${formatDuration(seconds)}.`);
  }

  private say(text: string): void {
    if (!this.options.quiet) console.log(text);
  }
}
