import { InvalidArgumentError, Option } from "commander";

/** Parses a count such as `4096`, `100_000` or `1e6`. */
export function positiveInteger(text: string): number {
  const value = Number(text.replaceAll("_", ""));
  if (!Number.isSafeInteger(value) || value < 1) throw new InvalidArgumentError("Expected a whole number from 1 up.");
  return value;
}

/** Collects the values of an option that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function treeOption(): Option {
  return new Option("--tree <name>", "the tree to read (default: Events, else the only one)");
}

export function dataOption(): Option {
  return new Option("--data", "the files are recorded data, not simulation");
}

export function inputOption(): Option {
  return new Option("--input <data>", "check names against this data file or saved schema");
}

/** Its value is a `Map` from each param's name to the text given for it. */
export function setOption(): Option {
  return new Option("--set <name=value>", "change a param; may be repeated").argParser(addAssignment);
}

function addAssignment(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Expected NAME=VALUE, such as ptMin=20.");
  return new Map(earlier).set(text.slice(0, equals).trim(), text.slice(equals + 1));
}
