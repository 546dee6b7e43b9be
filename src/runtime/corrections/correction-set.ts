import { JsonValue, parseJson, stringifyJson } from "./json.js";
import { readCompound, readCorrection } from "./read-correction.js";
import { type Correction, type CorrectionData, type CorrectionInput, SCHEMA_VERSION } from "./schema.js";

export { checkKeys } from "./check-keys.js";
export type { CorrectionData, CorrectionInput } from "./schema.js";

export interface CorrectionSet {
  /** Compound corrections come last. */
  readonly names: readonly string[];
  /** Throws a `UserError` if that correction is malformed; faults in the file's other corrections do not matter. */
  extract(name: string): CorrectionData | undefined;
}

/** Reads the text of a correctionlib file. Throws a `UserError` if it is not one. */
export function parseCorrectionSet(text: string, path: string): CorrectionSet {
  const root = parseJson(text, path);
  checkVersion(root);
  const simple = byName(root.field("corrections").items(), path);
  const compounds = byName(root.field("compound_corrections").optionalItems(), path);
  const findSimple = (name: string): Correction | undefined => {
    const json = simple.get(name);
    return json && readCorrection(json);
  };
  return {
    names: [...new Set([...simple.keys(), ...compounds.keys()])],
    extract(name: string): CorrectionData | undefined {
      const compound = compounds.get(name);
      if (compound && simple.has(name)) compound.fail("both a correction and a compound correction have this name");
      return compound ? readCompound(compound, findSimple) : findSimple(name);
    },
  };
}

function checkVersion(root: JsonValue): void {
  if (!root.isObject || root.field("schema_version").isAbsent) {
    root.fail("this is not a correctionlib file: it has no schema_version");
  }
  const version = root.field("schema_version").integer();
  if (version !== SCHEMA_VERSION) {
    root.fail(`it has correctionlib's schema ${version}, and selgen reads schema ${SCHEMA_VERSION}`);
  }
}

function byName(corrections: readonly JsonValue[], path: string): Map<string, JsonValue> {
  const named = new Map<string, JsonValue>();
  for (const correction of corrections) {
    const name = correction.field("name").string();
    if (named.has(name)) correction.fail(`a second correction is called "${name}"`);
    named.set(name, new JsonValue(correction.raw, `${path}, correction "${name}"`));
  }
  return named;
}

export function inputsOf(data: CorrectionData): readonly CorrectionInput[] {
  return data.inputs;
}

/** A correction set whose last name is this correction, with nothing that it does not need. */
export function stringifyCorrection(data: CorrectionData): string {
  if (!("stack" in data)) return stringifyJson({ schema_version: SCHEMA_VERSION, corrections: [data] });
  return stringifyJson({
    schema_version: SCHEMA_VERSION,
    corrections: [...new Map(data.stack.map((member) => [member.name, member])).values()],
    compound_corrections: [{ ...data, stack: data.stack.map((member) => member.name) }],
  });
}
