import { messageOf, UserError } from "../../io/errors.js";
import { readTextFile } from "../../io/text.js";

type Range = readonly [first: number, last: number];

/** The good lumi blocks of each run, as in CMS's certification files. */
export type LumiRanges = Readonly<Record<number, readonly Range[]>>;

const EXAMPLE = '{"315257": [[1, 88], [91, 92]]}';

export async function readLumiMask(path: string): Promise<LumiRanges> {
  const text = await readTextFile(path);
  const fault = (reason: string): UserError => new UserError(`${path}: ${reason}; a lumi mask looks like ${EXAMPLE}`);
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw fault(`not valid JSON (${messageOf(error)})`);
  }
  if (typeof parsed !== "object" || parsed === null || Array.isArray(parsed)) throw fault("not an object of runs");
  const twice = runListedTwice(text);
  if (twice !== undefined) throw fault(`run ${twice} is listed twice`);
  const mask: Record<number, readonly Range[]> = {};
  for (const [run, ranges] of Object.entries(parsed)) {
    if (!/^\d+$/.test(run)) throw fault(`${JSON.stringify(run)} is not a run number`);
    const wrong = Array.isArray(ranges) ? ranges.find((range) => !isRange(range)) : ranges;
    if (wrong !== undefined) throw fault(`in run ${run}, ${JSON.stringify(wrong)} is not a range [first, last]`);
    mask[Number(run)] = ranges;
  }
  return mask;
}

/** `JSON.parse` keeps only the last of two equal keys, which would drop good lumi blocks in silence. */
function runListedTwice(text: string): number | undefined {
  const seen = new Set<number>();
  for (const [, digits] of text.matchAll(/"(\d+)"\s*:/g)) {
    if (seen.has(Number(digits))) return Number(digits);
    seen.add(Number(digits));
  }
  return undefined;
}

function isRange(value: unknown): value is Range {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isInteger) && value[0] <= value[1];
}

export function isGoodLumi(mask: LumiRanges, run: number, lumi: number): boolean {
  return mask[run]?.some(([first, last]) => first <= lumi && lumi <= last) ?? false;
}
