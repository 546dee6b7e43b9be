import { setTimeout } from "node:timers/promises";
import type { WatchedFiles } from "./watched-files.js";

const POLL_MS = 40;

/**
 * Does `work` now and after every change to `files`, one at a time, until `stop`. A change aborts the work under way,
 * and the next starts once the files have kept still for one poll, so that a save in several steps counts as one.
 */
export async function afterEachEdit(
  files: WatchedFiles,
  work: (signal: AbortSignal) => Promise<void>,
  stop?: AbortSignal,
): Promise<void> {
  const pause = (): Promise<void> => setTimeout(POLL_MS);
  while (!stop?.aborted) {
    const outdated = new AbortController();
    let failure: { readonly error: unknown } | undefined;
    const working = work(outdated.signal).catch((error: unknown) => {
      if (!outdated.signal.aborted) failure = { error };
    });
    do await pause();
    while (!(files.poll() || failure || stop?.aborted));
    outdated.abort();
    await Promise.all([working, pause()]);
    if (failure) throw failure.error;
    while (files.poll() && !stop?.aborted) await pause();
  }
}
