import { open } from "node:fs/promises";
import { messageOf, UserError } from "./errors.js";
import { openEvents } from "./open.js";
import { type Branch, isFloat, type RefusedBranch, type Schema, type StoredType } from "./schema.js";
import { readTextFile } from "./text.js";

const SCHEMA_FORMAT = 1;

/** What `selgen inspect --json` must hold to serve as a schema. Its other keys are for people and scripts. */
export interface SavedSchema extends Schema {
  readonly format: number;
}

export function savedSchema({ branches, refused }: Schema): SavedSchema {
  return { format: SCHEMA_FORMAT, branches, refused };
}

/** The schema of a data file, or a saved one. */
export async function readSchema(location: string, options: { readonly tree?: string } = {}): Promise<Schema> {
  if (await startsLikeJson(location)) return parseSavedSchema(await readTextFile(location), location);
  const file = await openEvents(location, options);
  await file.close();
  return file.schema;
}

/** False for whatever cannot be read here: opening it as data tells why. */
async function startsLikeJson(location: string): Promise<boolean> {
  const handle = await open(location).catch(() => undefined);
  try {
    const start = await handle?.read(Buffer.alloc(256), 0, 256, 0).catch(() => undefined);
    // Byte-order marks and the zero bytes of wide encodings come first.
    return start !== undefined && /^[\s\0\xef\xbb\xbf\xfe\xff]*\{/.test(start.buffer.toString("latin1"));
  } finally {
    await handle?.close();
  }
}

function parseSavedSchema(text: string, path: string): Schema {
  const fault = (reason: string): UserError => new UserError(`${path}: ${reason}`);
  let saved: Partial<Record<keyof SavedSchema, unknown>>;
  try {
    saved = JSON.parse(text);
  } catch (error) {
    throw fault(`not valid JSON: ${messageOf(error)}`);
  }
  const { format, branches, refused = [] } = saved;
  if (typeof format === "number" && format > SCHEMA_FORMAT) {
    throw fault(`this schema has format ${format}, and this selgen reads up to ${SCHEMA_FORMAT}; upgrade selgen`);
  }
  if (format !== SCHEMA_FORMAT || !Array.isArray(branches) || !Array.isArray(refused)) {
    throw fault("not a saved schema; make one with `selgen inspect DATA --json`");
  }
  const badBranch = branches.findIndex((branch) => !isBranch(branch));
  if (badBranch >= 0) {
    const types = Object.keys(VALUE_BITS).join(", ");
    throw fault(`branches[${badBranch}] needs a "name", a "list" of true or false, and a "type" out of ${types}`);
  }
  const badRefusal = refused.findIndex((branch) => !isRefusal(branch));
  if (badRefusal >= 0) throw fault(`refused[${badRefusal}] needs a "name" and a "reason"`);
  return mergeSchemas([{ branches, refused }]);
}

function isBranch(value: Partial<Branch> | null): boolean {
  return (
    typeof value?.name === "string" && typeof value.list === "boolean" && Object.hasOwn(VALUE_BITS, `${value.type}`)
  );
}

function isRefusal(value: Partial<RefusedBranch> | null): boolean {
  return typeof value?.name === "string" && typeof value.reason === "string";
}

/**
 * Every branch of any schema, with a type that holds the values of all. Where kinds clash (a list here, one value there)
 * the first stands, and binding the other file reports it.
 */
export function mergeSchemas(schemas: readonly Schema[]): Schema {
  const branches = new Map<string, Branch>();
  const refused = new Map<string, RefusedBranch>();
  for (const schema of schemas) {
    for (const branch of schema.branches) {
      const earlier = branches.get(branch.name);
      branches.set(branch.name, earlier ? mergeBranches(earlier, branch) : branch);
    }
    for (const branch of schema.refused) if (!refused.has(branch.name)) refused.set(branch.name, branch);
  }
  return { branches: [...branches.values()], refused: [...refused.values()].filter(({ name }) => !branches.has(name)) };
}

function mergeBranches(first: Branch, second: Branch): Branch {
  if (first.list !== second.list || (first.type === "string") !== (second.type === "string")) return first;
  const type = widerType(first.type, second.type);
  if (second.optional) return { ...first, type, optional: true };
  return type === first.type ? first : { ...first, type };
}

/** The bits of an integer's magnitude that each type holds exactly, narrowest first. */
const VALUE_BITS: Readonly<Record<StoredType, number>> = {
  bool: 1,
  int8: 7,
  uint8: 8,
  int16: 15,
  uint16: 16,
  int32: 31,
  uint32: 32,
  int64: 63,
  uint64: 64,
  float32: 24,
  float64: 53,
  string: 0,
};

function widerType(a: StoredType, b: StoredType): StoredType {
  if (a === b) return a;
  const bits = Math.max(VALUE_BITS[a], VALUE_BITS[b]);
  if (isFloat(a) || isFloat(b)) return bits <= VALUE_BITS.float32 ? "float32" : "float64";
  if (!a.startsWith("int") && !b.startsWith("int")) return VALUE_BITS[a] === bits ? a : b;
  // No type holds both int64 and uint64, but columns keep either exactly.
  return (["int8", "int16", "int32"] as const).find((type) => VALUE_BITS[type] >= bits) ?? "int64";
}
