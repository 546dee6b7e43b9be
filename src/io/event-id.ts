import type { Schema } from "./schema.js";

/** The branches that identify an event. Many ntuples keep no lumi block. */
export interface IdBranches {
  readonly run: string;
  readonly lumi?: string;
  readonly event: string;
}

export interface EventId {
  readonly run: bigint;
  readonly lumi?: bigint;
  readonly event: bigint;
}

/** Without case or underscores, most trusted first. */
const SPELLINGS = {
  run: ["run", "runnumber", "runnum", "runno", "runnb", "runnr", "runid"],
  lumi: [
    "luminosityblock",
    "lumiblock",
    "lumiblocknum",
    "lumiblocknumber",
    "lumisection",
    "lumisec",
    "lumi",
    "luminumber",
    "luminum",
    "lumino",
    "lumis",
    "ls",
    "lbn",
    "lb",
  ],
  event: ["event", "eventnumber", "eventnum", "eventno", "eventnb", "eventnr", "eventid", "evt", "evtnumber", "evtnum"],
} as const;

/** Finds NanoAOD's `run`, `luminosityBlock` and `event`, or their like: `runNumber`, `EventInfo.lumiBlock`, `EvtNum`. */
export function findIdBranches(schema: Schema): IdBranches | undefined {
  const numbers = schema.branches.filter(({ list, type }) => !list && type !== "string" && type !== "bool");
  const names = numbers.map(({ name }) => name);
  const run = findSpelling(names, SPELLINGS.run);
  const event = findSpelling(names, SPELLINGS.event);
  if (run === undefined || event === undefined) return undefined;
  // Beside integer run numbers, a real called `lumi` is a luminosity.
  const isReal = (name: string): boolean => numbers[names.indexOf(name)].type.startsWith("float");
  const lumi = findSpelling(isReal(run) ? names : names.filter((name) => !isReal(name)), SPELLINGS.lumi);
  return { run, lumi, event };
}

function findSpelling(names: readonly string[], spellings: readonly string[]): string | undefined {
  const whole = names.map((name) => name.toLowerCase().replaceAll("_", ""));
  const lastPart = whole.map((name) => name.slice(name.lastIndexOf(".") + 1));
  for (const plainNames of [whole, lastPart]) {
    for (const spelling of spellings) {
      if (plainNames.includes(spelling))
        return names.includes(spelling) ? spelling : names[plainNames.indexOf(spelling)];
    }
  }
  return undefined;
}

export function formatEventId({ run, lumi, event }: EventId): string {
  return lumi === undefined ? `${run}:${event}` : `${run}:${lumi}:${event}`;
}

/** A part that either side leaves out agrees with every number. */
export function idsAgree(a: Partial<EventId>, b: Partial<EventId>): boolean {
  const agree = (x?: bigint, y?: bigint): boolean => x === undefined || y === undefined || x === y;
  return agree(a.run, b.run) && agree(a.lumi, b.lumi) && agree(a.event, b.event);
}
