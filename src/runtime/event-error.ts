import { UserError } from "../io/errors.js";

/** Thrown where a value cannot be computed. The engine finds the event and rethrows it as an `EventError`. */
export class ValueFault extends Error {
  override readonly name: string = "ValueFault";
}

/** A fault in one event. Drivers add its run, lumi block and event number where the file has them. */
export class EventError extends UserError {
  override readonly name: string = "EventError";

  constructor(
    readonly file: string,
    readonly entry: number,
    readonly reason: string,
  ) {
    super(`${file}, entry ${entry}: ${reason}`);
  }
}
