import { relative } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UserError } from "../../io/errors.js";
import { type EventId, formatEventId, idsAgree } from "../../io/event-id.js";
import { EventIndex, type EventOrder, type IndexedEvent } from "../../io/event-index.js";
import { isUrl } from "../../io/locations.js";
import { type OpenFiles, withOpenFiles } from "../../runtime/run/open-files.js";
import { printFindings } from "../diagnostics.js";
import { DATA_HELP, locateData } from "../locate-data.js";
import { dataOption, setOption, treeOption } from "../options.js";
import { formatCount } from "../quantities.js";
import { printLines } from "../stream-output.js";

interface Request extends Partial<EventId> {
  readonly text: string;
}

interface Flags {
  readonly event: readonly Request[];
  readonly order: EventOrder;
  readonly analysis?: string;
  readonly tree?: string;
  readonly data?: boolean;
  readonly set?: Map<string, string>;
}

/** Gives the lines to print beneath an event. */
type Describe = (location: string, entry: number) => Promise<string[]>;

export function register(program: Command): void {
  program
    .command("pick")
    .description("find events by their numbers, and show what an analysis makes of them")
    .argument("<data...>", DATA_HELP)
    .requiredOption(
      "--event <run:lumi:event>",
      "an event to find; * stands for any number; may be repeated",
      addRequests,
    )
    .option("--analysis <file>", "show each event's objects, and the row where it fails in each region")
    .addOption(new Option("--order <order>", "the order of the events").choices(["file", "numerical"]).default("file"))
    .addOption(setOption())
    .addOption(dataOption())
    .addOption(treeOption())
    .action((data: string[], flags: Flags) => withOpenFiles(undefined, (openFiles) => pick(data, flags, openFiles)));
}

function addRequests(list: string, earlier: readonly Request[] = []): Request[] {
  return [
    ...earlier,
    ...list
      .trim()
      .split(/[\s,]+/)
      .map(parseRequest),
  ];
}

function parseRequest(text: string): Request {
  if (!/^(\*|-?\d+)(:(\*|-?\d+)){1,2}$/.test(text)) {
    throw new InvalidArgumentError("Expected RUN:LUMI:EVENT or RUN:EVENT, such as 194711:299:263142897.");
  }
  const parts = text.split(":").map((part) => (part === "*" ? undefined : BigInt(part)));
  return { text, run: parts[0], lumi: parts.length === 3 ? parts[1] : undefined, event: parts.at(-1) };
}

async function pick(data: string[], flags: Flags, openFiles: OpenFiles): Promise<void> {
  const locations = await locateData(data);
  const describe = await describerFor(locations, flags, openFiles);
  if (describe) await printLines(pickedLines(locations, flags, openFiles, describe));
  else process.exitCode = 1;
}

/** Undefined once an analysis's errors have been printed. */
async function describerFor(
  locations: readonly string[],
  flags: Flags,
  openFiles: OpenFiles,
): Promise<Describe | undefined> {
  if (flags.analysis === undefined) return async () => [];
  const [{ buildTracer }, { traceLines }] = await Promise.all([
    import("../../project/trace-event.js"),
    import("../trace-lines.js"),
  ]);
  const { tree, data: isData, set: params } = flags;
  const { trace, ...found } = await buildTracer(flags.analysis, { data: locations, tree, isData, params, openFiles });
  printFindings(found);
  return (
    trace && (async (location, entry) => traceLines(await openFiles.use(location, tree, (file) => trace(file, entry))))
  );
}

async function* pickedLines(
  locations: readonly string[],
  flags: Flags,
  openFiles: OpenFiles,
  describe: Describe,
): AsyncGenerator<string[]> {
  let unmet = flags.event;
  for await (const { location, found } of findEvents(locations, flags, openFiles)) {
    unmet = unmet.filter((request) => !idsAgree(request, found));
    yield [`${formatEventId(found)}  ${shown(location)}, entry ${found.entry}`];
    yield await describe(location, found.entry);
  }
  if (unmet.length === 0) return;
  const searched = locations.length === 1 ? shown(locations[0]) : formatCount(locations.length, "file");
  throw new UserError(`no event ${unmet.map(({ text }) => text).join(", ")} in ${searched}`);
}

async function* findEvents(
  locations: readonly string[],
  { event, order, tree }: Flags,
  openFiles: OpenFiles,
): AsyncGenerator<{ location: string; found: IndexedEvent }> {
  // Only sorting needs all files in one index.
  for (const group of order === "file" ? locations.map((location) => [location]) : [locations]) {
    const index = new EventIndex();
    for (const location of group) await openFiles.use(location, tree, (file) => index.add(file));
    for (const found of index.find(event, order)) yield { location: group[found.file], found };
  }
}

function shown(location: string): string {
  const nearby = relative("", location);
  return isUrl(location) || nearby.startsWith("..") ? location : nearby;
}
