import { BadFileError, type FilePlace, UserError } from "../../io/errors.js";
import { EventError } from "../event-error.js";
import type { MeasuredResult, StreamSettings } from "./stream.js";

export interface WorkerData {
  readonly module: string;
  /** Of the analysis that the main thread holds: the module may have been compiled again since it was loaded. */
  readonly outline: string;
  readonly settings: StreamSettings;
}

/** An error loses its class on the way between threads, so users' faults travel as plain data. */
type Fault =
  | { readonly kind: "file"; readonly file: string; readonly reason: string; readonly place: FilePlace }
  | { readonly kind: "event"; readonly file: string; readonly entry: number; readonly reason: string }
  | { readonly kind: "other"; readonly message: string };

export type WorkerReply = { readonly result: MeasuredResult } | { readonly fault: Fault } | { readonly bug: unknown };

export function replyFor(error: unknown): WorkerReply {
  if (error instanceof BadFileError) {
    return { fault: { kind: "file", file: error.file, reason: error.reason, place: error.place } };
  }
  if (error instanceof EventError) {
    return { fault: { kind: "event", file: error.file, entry: error.entry, reason: error.reason } };
  }
  const isSystemError = error instanceof Error && "syscall" in error;
  return error instanceof UserError || isSystemError
    ? { fault: { kind: "other", message: error.message } }
    : { bug: error };
}

export function resultOf(reply: WorkerReply): MeasuredResult {
  if ("result" in reply) return reply.result;
  if ("bug" in reply) throw reply.bug;
  const { fault } = reply;
  if (fault.kind === "file") throw new BadFileError(fault.file, fault.reason, fault.place);
  if (fault.kind === "event") throw new EventError(fault.file, fault.entry, fault.reason);
  throw new UserError(fault.message);
}
