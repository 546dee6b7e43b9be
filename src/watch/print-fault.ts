import { messageOf, UserError } from "../io/errors.js";

/** Prints a failure that would end any other command, and gives its message. The next edit may well mend it. */
export function printFault(error: unknown): string {
  const isBug = !(error instanceof UserError || (error instanceof Error && "syscall" in error));
  const message = `error: ${messageOf(error)}`;
  if (isBug) console.error("This is a bug in selgen. Please report it with these lines:\n", error);
  else console.error(message);
  return message;
}
