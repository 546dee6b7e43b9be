import type { Category, Content, CorrectionData, Key } from "./schema.js";

interface Refusal {
  readonly input: string;
  readonly accepted: readonly Key[];
}

type Constants = ReadonlyMap<string, Key | undefined>;

/**
 * Finds a constant argument that the correction refuses whatever the others are. `constants` is indexed by input
 * position, with `undefined` for what is only known in an event.
 */
export function checkKeys(
  data: CorrectionData,
  constants: readonly (Key | undefined)[],
): { input: number; accepted: Key[] } | undefined {
  const names = data.inputs.map((input) => input.name);
  const known = new Map(names.map((name, position) => [name, constants[position]]));
  for (const correction of "stack" in data ? data.stack : [data]) {
    const refusal = refusalOf(correction.data, known);
    if (refusal) return { input: names.indexOf(refusal.input), accepted: [...refusal.accepted] };
  }
  return undefined;
}

function refusalOf(content: Content, known: Constants): Refusal | undefined {
  if (typeof content === "number") return undefined;
  switch (content.nodetype) {
    case "category":
      return categoryRefusal(content, known);
    case "multibinning":
      return commonRefusal(
        typeof content.flow === "string" ? content.content : [...content.content, content.flow],
        known,
      );
    case "transform":
      return refusalOf(content.rule, known) ?? refusalOf(content.content, new Map(known).set(content.input, undefined));
    default:
      return undefined;
  }
}

function categoryRefusal({ input, content, default: fallback }: Category, known: Constants): Refusal | undefined {
  const key = known.get(input);
  if (key === undefined) {
    const branches = content.map((item) => item.value);
    return commonRefusal(fallback === undefined ? branches : [...branches, fallback], known);
  }
  const chosen = content.find((item) => item.key === key)?.value ?? fallback;
  return chosen === undefined ? { input, accepted: content.map((item) => item.key) } : refusalOf(chosen, known);
}

/** An event may take any of the branches, so the call is only wrong for certain if all of them refuse it. */
function commonRefusal(branches: readonly Content[], known: Constants): Refusal | undefined {
  const refusals: Refusal[] = [];
  for (const branch of branches) {
    const refusal = refusalOf(branch, known);
    if (!refusal) return undefined;
    refusals.push(refusal);
  }
  const input = refusals.at(0)?.input;
  if (input === undefined) return undefined;
  return { input, accepted: [...new Set(refusals.flatMap((each) => (each.input === input ? each.accepted : [])))] };
}
