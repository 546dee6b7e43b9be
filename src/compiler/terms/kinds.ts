import type { EventKind } from "../../runtime/graph/steps.js";
import { FALSE, type Term, TRUE } from "./terms.js";

/** `TRUE` or `FALSE` if the kind of events settles a condition, else undefined. */
export function assumingKind(test: Term, kind: EventKind): Term | undefined {
  if (test === TRUE || test === FALSE) return test;
  if (test.op === "read" && test.node.kind === "isData") return kind === "data" ? TRUE : FALSE;
  if (test.op === "apply" && test.operator === "not") {
    const inner = assumingKind(test.args[0], kind);
    return inner && (inner === TRUE ? FALSE : TRUE);
  }
  if ((test.op !== "and" && test.op !== "or") || !test.seesKind) return undefined;
  const [neutral, decisive] = test.op === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const parts = test.args.map((arg) => assumingKind(arg, kind));
  if (parts.includes(decisive)) return decisive;
  return parts.every((part) => part === neutral) ? neutral : undefined;
}
