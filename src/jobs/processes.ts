import { readFileSync } from "node:fs";
import { entryFile, runsFromSource } from "../io/package-files.js";
import { isAlive } from "../io/scratch-paths.js";

/** A process of one machine. Its start time, where the system tells it, guards against an id that is used again. */
export interface ProcessStamp {
  readonly pid: number;
  readonly started?: string;
}

/** Positions in `/proc/PID/stat`, counted from the field after the command's name. */
const STAT = { state: 0, startTime: 19 } as const;

export function stampOf(pid: number): ProcessStamp {
  return { pid, started: statOf(pid)?.[STAT.startTime] };
}

export function isRunning({ pid, started }: ProcessStamp): boolean {
  if (started === undefined) return isAlive(pid);
  const stat = statOf(pid);
  return stat?.[STAT.startTime] === started && stat[STAT.state] !== "Z";
}

function statOf(pid: number): string[] | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}

/** The program and arguments that start this very selgen. */
export function selgenCommand(): string[] {
  return [process.execPath, ...(runsFromSource ? process.execArgv : []), entryFile("selgen")];
}
