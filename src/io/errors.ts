/** A fault in what the user gave us. Commands print its message without a stack trace and exit with 1. */
export class UserError extends Error {
  override readonly name: string = "UserError";
}

export interface FilePlace {
  readonly branch?: string;
  readonly offset?: number;
}

/** A data file that cannot be read: the kind of fault that `--skip-bad-files` forgives. */
export class BadFileError extends UserError {
  override readonly name: string = "BadFileError";

  constructor(
    readonly file: string,
    readonly reason: string,
    readonly place: FilePlace = {},
  ) {
    const branch = place.branch === undefined ? "" : `, branch ${place.branch}`;
    const offset = place.offset === undefined ? "" : `, offset ${place.offset}`;
    super(`${file}${branch}${offset}: ${reason}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Bytes that break their format, met by code that does not know whose they are. `blame` names the file. */
export class FormatFault extends Error {
  override readonly name: string = "FormatFault";
}

/** The error to throw in place of `error`: a `FormatFault` becomes a `BadFileError`, and anything else is kept. */
export function blame(error: unknown, file: string, place: FilePlace = {}): unknown {
  if (error instanceof FormatFault) return new BadFileError(file, error.message, place);
  if (error instanceof BadFileError && error.place.branch === undefined && place.branch !== undefined) {
    return new BadFileError(error.file, error.reason, { ...place, ...error.place });
  }
  return error;
}
