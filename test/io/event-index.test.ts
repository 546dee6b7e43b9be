import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findIdBranches, formatEventId } from "../../src/io/event-id.js";
import { EventIndex, type IndexOptions, isDuplicate } from "../../src/io/event-index.js";
import { openEvents } from "../../src/io/open.js";
import type { Branch } from "../../src/io/schema.js";
import { type EventTable, writeEvents } from "../support/events.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const HUGE = 2n ** 64n - 1n;

async function add(index: EventIndex, table: EventTable, options?: IndexOptions) {
  const file = await openEvents(await writeEvents(join(scratch(), "events.root"), table, { clusterSize: 5000 }));
  return index.add(file, options).finally(() => file.close());
}

function events(...ids: string[]) {
  const part = (i: number) => ids.map((id) => BigInt(id.split(":")[i]));
  return { "run:uint32": part(0), "luminosityBlock:uint32": part(1), "event:uint64": part(2) };
}

function duplicateEntries(index: EventIndex, entries: number) {
  return index.duplicates().map(({ count, bitmap }) => {
    const found = [...Array(entries).keys()].filter((entry) => isDuplicate(bitmap, entry));
    expect(found).toHaveLength(count);
    return found;
  });
}

describe("finding", async () => {
  const index = new EventIndex();
  await add(index, events("10:2:7", `9:5:${HUGE}`, "10:1:8"));
  await add(index, events());
  await add(index, events(`9:5:${HUGE - 1n}`, "10:2:7"));
  const find = (...args: Parameters<EventIndex["find"]>) =>
    [...index.find(...args)].map((found) => `${formatEventId(found)} ${found.file}/${found.entry}`);

  test("lists events in file or in numerical order", () => {
    const [a, b, c, d, e] = ["10:2:7 0/0", `9:5:${HUGE} 0/1`, "10:1:8 0/2", `9:5:${HUGE - 1n} 2/0`, "10:2:7 2/1"];
    expect(find([{}], "file")).toEqual([a, b, c, d, e]);
    expect(find([{}], "numerical")).toEqual([d, b, c, a, e]);
  });

  test("tells apart numbers that one double stands for", () => {
    expect(find([{ run: 9n, lumi: 5n, event: HUGE - 1n }], "file")).toEqual([`9:5:${HUGE - 1n} 2/0`]);
    expect(find([{ event: HUGE - 2n }], "file")).toEqual([]);
    expect(duplicateEntries(index, 3)).toEqual([[], [], [1]]);
  });

  test("takes several patterns, with parts left out", () => {
    expect(find([{ run: 10n, lumi: 1n }, { run: 10n, event: 8n }, { run: 11n }], "file")).toEqual(["10:1:8 0/2"]);
  });
});

describe("duplicates", () => {
  test("are those that a set of identities finds, over many batches and pages", async () => {
    const index = new EventIndex();
    const seen = new Set<string>();
    const expected = [];
    for (const step of [7919, 104729]) {
      const ids = Array.from({ length: 12_000 }, (_, i) => `${i % 3}:${i % 4}:${(i * i * step) % 5003}`);
      await add(index, events(...ids));
      expected.push([...ids.keys()].filter((entry) => seen.size === seen.add(ids[entry]).size));
    }
    expect(expected[1].length).toBeGreaterThan(1000);
    expect(duplicateEntries(index, 12_000)).toEqual(expected);
  });

  test("do not include copies of events that were masked, left unread or in a file that failed", async () => {
    const index = new EventIndex();
    await add(index, events("1:1:1", "1:2:2", "1:1:3"), { stop: 2, keeps: (_, lumi) => lumi === 1 });
    const rounded = { "run:float32": [1, 1], "lumi:float32": [1, 1], "event:float32": [4, 2 ** 24] };
    await expect(add(index, rounded)).rejects.toThrow("branch event: entry 1 cannot be identified");
    expect(await add(index, events("1:1:1", "1:2:2", "1:1:3", "1:1:4"))).toBe(1);
    expect(duplicateEntries(index, 4)).toEqual([[], [0]]);
  });

  test("need no lumi blocks, unless another file has them", async () => {
    const index = new EventIndex();
    await add(index, { "runNumber:int32": [1, 2, 1], "eventNumber:int32": [-5, -5, -5] });
    expect(duplicateEntries(index, 3)).toEqual([[2]]);
    await expect(add(index, events("1:1:1"))).rejects.toThrow("only one has lumi blocks");
    await expect(add(index, { "x:int32": [1] })).rejects.toThrow("no branches identify its events");
  });
});

test.each([
  ["Run event run luminosityBlock", { run: "run", lumi: "luminosityBlock", event: "event" }],
  ["RunNum LumiBlockNum EvtNum", { run: "RunNum", lumi: "LumiBlockNum", event: "EvtNum" }],
  [
    "Info.run_number Info.lumiBlock Info.eventNumber",
    { run: "Info.run_number", lumi: "Info.lumiBlock", event: "Info.eventNumber" },
  ],
  ["run lumi:float32 evt", { run: "run", event: "evt" }],
  ["run:string event", undefined],
])("among %s the identifying branches are %j", (names, expected) => {
  const branches = names.split(" ").map((text) => {
    const [name, type = "int32"] = text.split(":");
    return { name, type, list: false } as Branch;
  });
  expect(findIdBranches({ branches, refused: [] })).toEqual(expected);
});
