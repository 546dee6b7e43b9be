import { randomBytes } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";

const PREFIX = ".selgen-aside-";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const cleanups = new Set<() => void>();

/** An unused hidden name in `folder` that tells which process it belongs to. */
export function scratchPath(folder: string): string {
  return join(folder, `${hostPrefix()}${process.pid}-${randomBytes(4).toString("hex")}`);
}

/** Removes the scratch paths that killed processes of this machine left in `folder`. */
export function removeAbandonedScratch(folder: string): void {
  const prefix = hostPrefix();
  for (const name of readdirSync(folder)) {
    const owner = name.startsWith(prefix) ? /^(\d+)-[0-9a-f]+$/.exec(name.slice(prefix.length)) : null;
    if (owner && !isAlive(Number(owner[1]))) rmSync(join(folder, name), { recursive: true, force: true });
  }
}

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Runs `cleanup` once: after `work`, or when the process exits or is interrupted before that. */
export async function withCleanup<T>(cleanup: () => void, work: () => Promise<T>): Promise<T> {
  if (cleanups.size === 0) listen("on");
  cleanups.add(cleanup);
  try {
    return await work();
  } finally {
    if (cleanups.delete(cleanup)) cleanup();
    if (cleanups.size === 0) listen("off");
  }
}

function hostPrefix(): string {
  return `${PREFIX}${encodeURIComponent(hostname())}-`;
}

function listen(action: "on" | "off"): void {
  process[action]("exit", cleanUpAll);
  for (const signal of SIGNALS) process[action](signal, onSignal);
}

function cleanUpAll(): void {
  for (const cleanup of [...cleanups].reverse()) cleanup();
  cleanups.clear();
  listen("off");
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a handler of its own decides for itself whether to end.
  if (process.listenerCount(signal) > 1) return;
  cleanUpAll();
  process.kill(process.pid, signal);
}
