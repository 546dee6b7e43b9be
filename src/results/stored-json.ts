import { messageOf, UserError } from "../io/errors.js";
import { readTextFile } from "../io/text.js";
import { fields, number, type Shape } from "./shape.js";

export interface StoredFormat {
  /** Completes "FILE is not …". */
  readonly description: string;
  readonly version: number;
  readonly shape: Shape;
}

/** Reads a JSON file of ours, checking its `format` number and then its shape. */
export async function readStoredJson<T>(path: string, format: StoredFormat): Promise<T> {
  const content = await readTextFile(path);
  const refuse = (reason: string): UserError => new UserError(`${path} is not ${format.description}: ${reason}`);
  let value: unknown;
  try {
    value = JSON.parse(content);
  } catch (error) {
    throw refuse(`it is cut short or not JSON (${messageOf(error)})`);
  }
  if (fields({ format: number })(value)) throw refuse("it has no format number");
  const version = (value as { format: number }).format;
  if (version > format.version) {
    throw new UserError(
      `${path} has format ${version}, but this selgen reads format ${format.version}. Update selgen.`,
    );
  }
  if (version !== format.version) throw refuse(`there is no format ${version}`);
  const mismatch = format.shape(value);
  if (mismatch) throw refuse(`${mismatch.path.slice(1)} should be ${mismatch.expected}`);
  return value as T;
}

/** A list or object that holds no other stays on one line. */
function* jsonPieces(value: unknown, indent = ""): Generator<string> {
  if (!isNested(value)) {
    yield JSON.stringify(value);
    return;
  }
  const isList = Array.isArray(value);
  let separator = isList ? "[" : "{";
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined) continue;
    yield `${separator}\n${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}`;
    yield* jsonPieces(item, `${indent}  `);
    separator = ",";
  }
  yield `\n${indent}${isList ? "]" : "}"}`;
}

function isNested(value: unknown): value is object {
  const isContainer = (item: unknown): item is object => typeof item === "object" && item !== null;
  return isContainer(value) && Object.values(value).some(isContainer);
}

/** Indented JSON in chunks, so that the longest possible string is no limit. */
export function* jsonChunks(value: unknown): Generator<string> {
  let chunk = "";
  for (const piece of jsonPieces(value)) {
    chunk += piece;
    if (chunk.length < 2 ** 20) continue;
    yield chunk;
    chunk = "";
  }
  yield `${chunk}\n`;
}
