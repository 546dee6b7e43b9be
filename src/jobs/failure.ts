import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { readIfPresent } from "./files.js";
import type { Series, Try } from "./series.js";

const TAIL_BYTES = 8192;

/** What batch systems and Node write to the log of a job that they end. */
const SIGNS: readonly (readonly [pattern: RegExp, cause: string])[] = [
  [/DUE TO TIME LIMIT/, "timed out"],
  [/oom[-_]kill|out.of.memory|exceeded.* memory limit/i, "ran out of memory"],
  [/DUE TO NODE FAILURE/, "its node failed"],
  [/DUE TO PREEMPTION/, "preempted"],
  [/CANCELLED AT/, "cancelled"],
];

/** Why a try that has ended left no output. */
export function failureCause({ paths }: Series, attempt: Try): string {
  const recorded = readIfPresent(paths.try(attempt, "failure"));
  if (recorded !== undefined) return recorded;
  if (!existsSync(paths.log(attempt))) return "vanished before it started";
  const tail = tailOf(paths.log(attempt));
  const sign = SIGNS.find(([pattern]) => pattern.test(tail));
  if (sign) return sign[1];
  const lastLine = tail.trim().split("\n").at(-1);
  return lastLine ? `vanished without output; its log ends: ${lastLine}` : "vanished without output or log";
}

function tailOf(path: string): string {
  const file = openSync(path, "r");
  try {
    const tail = Buffer.alloc(TAIL_BYTES);
    const length = readSync(file, tail, 0, TAIL_BYTES, Math.max(0, fstatSync(file).size - TAIL_BYTES));
    return tail.toString("utf8", 0, length);
  } finally {
    closeSync(file);
  }
}
