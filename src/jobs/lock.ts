import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { writeFileAside } from "../io/write-aside.js";
import { createOnce, readIfPresent } from "./files.js";
import { isRunning, type ProcessStamp, stampOf } from "./processes.js";

interface Holder extends ProcessStamp {
  readonly host: string;
  /** Counts up while the holder lives. */
  readonly beat: number;
}

export interface LockOptions {
  /** Told once, if another command has the lock. */
  readonly onWait?: (holder: string) => void;
  /** How long a holder on another machine may stay silent before it is taken for dead. */
  readonly patienceMs?: number;
}

const POLL_MS = 100;
const BEATS_PER_PATIENCE = 12;

/**
 * Runs `work` while no other command does. The lock is the highest-numbered file in `folder`, and is taken by creating
 * the next one. So taking over from a killed command is one atomic step, and no two machines' clocks are compared.
 */
export async function withLock<T>(folder: string, work: () => Promise<T>, options: LockOptions = {}): Promise<T> {
  const { onWait, patienceMs = 120_000 } = options;
  const self = { ...stampOf(process.pid), host: hostname(), beat: 0 };
  const path = await acquire(folder, self, patienceMs, onWait);
  const heartbeat = setInterval(() => {
    self.beat++;
    // A missed beat is harmless, and a folder that has become unwritable fails the work itself.
    writeFileAside(path, JSON.stringify(self)).catch(() => {});
  }, patienceMs / BEATS_PER_PATIENCE);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    await writeFile(path, "");
  }
}

async function acquire(
  folder: string,
  self: Holder,
  patienceMs: number,
  onWait: LockOptions["onWait"],
): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const pathOf = (turn: number): string => join(folder, String(turn));
  let seen = { content: "", since: 0 };
  for (;;) {
    const last = Math.max(0, ...turnsIn(folder));
    const content = readIfPresent(pathOf(last)) ?? "";
    const holder = parseHolder(content);
    if (holder && content !== seen.content) {
      if (seen.content === "" && !isDead(holder)) onWait?.(`process ${holder.pid} on ${holder.host}`);
      seen = { content, since: performance.now() };
    }
    const isSilent = holder?.host !== self.host && performance.now() - seen.since > patienceMs;
    if (holder && !isDead(holder) && !isSilent) {
      await setTimeout(POLL_MS);
    } else if (createOnce(pathOf(last + 1), JSON.stringify(self))) {
      // A slow command may have made a number that was used and cleared away long ago.
      const turns = turnsIn(folder);
      if (turns.some((turn) => turn > last + 1)) continue;
      for (const turn of turns.filter((turn) => turn <= last)) rmSync(pathOf(turn), { force: true });
      return pathOf(last + 1);
    }
  }
}

function turnsIn(folder: string): number[] {
  return readdirSync(folder)
    .filter((name) => /^\d+$/.test(name))
    .map(Number);
}

/** A released lock is empty. */
function parseHolder(content: string): Holder | undefined {
  try {
    return JSON.parse(content);
  } catch {
    return undefined;
  }
}

function isDead(holder: Holder): boolean {
  return holder.host === hostname() && !isRunning(holder);
}
