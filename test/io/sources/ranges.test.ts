import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { openSource } from "../../../src/io/sources/open-source.js";
import { coalesce, LoadedRanges } from "../../../src/io/sources/ranges.js";
import { writeEvents } from "../../support/events.js";
import { ranges, serve } from "../../support/file-server.js";
import { readEvents, withEvents } from "../../support/read-events.js";
import { scratchFolders } from "../../support/scratch.js";
import { jetEvents } from "../writing/sample-table.js";

const newFolder = scratchFolders();
const smallBaskets = () => writeEvents(join(newFolder(), "small.root"), jetEvents(3000), { basketSize: 400 });

describe("coalescing", () => {
  it("bridges gaps under the limit, and counts them", () => {
    const wanted = [
      { offset: 29, length: 1 },
      { offset: 0, length: 5 },
      { offset: 14, length: 5 },
    ];
    const joined = { offset: 0, length: 19, overRead: 9 };
    expect(coalesce(wanted, { gap: 10, longestRequest: 100 })).toEqual([{ ...wanted[0], overRead: 0 }, joined, joined]);
  });

  it("covers every range, and grows no request past its bound", () => {
    const range = fc.record({ offset: fc.nat(2000), length: fc.nat(150) });
    fc.assert(
      fc.property(fc.array(range, { maxLength: 40 }), (wanted) => {
        for (const [index, request] of coalesce(wanted, { gap: 30, longestRequest: 100 }).entries()) {
          expect(request.offset).toBeLessThanOrEqual(wanted[index].offset);
          expect(request.offset + request.length).toBeGreaterThanOrEqual(wanted[index].offset + wanted[index].length);
          expect(request.length <= 100 || wanted.some(({ length }) => length === request.length)).toBe(true);
        }
      }),
      { seed: 1 },
    );
  });

  it("holds a bounded number of bytes that nobody asked for", () => {
    const wanted = Array.from({ length: 10_000 }, (_, index) => ({ offset: index * 30_000, length: 10 }));
    const requests = new Set(coalesce(wanted, { gap: 32_768, longestRequest: 2 ** 23 }));
    expect([...requests].reduce((sum, { overRead }) => sum + overRead, 0)).toBeLessThanOrEqual(2 ** 26);
  });

  it("reads local bytes only when they are used", async () => {
    const path = await smallBaskets();
    const source = await openSource(path);
    const loaded = await LoadedRanges.load(source, [
      { offset: 0, length: 4 },
      { offset: 50_000, length: 9 },
    ]);
    expect(source.statistics.requests).toBe(0);
    expect(Buffer.from(loaded.bytes(0)).toString()).toBe("root");
    expect(source.statistics.bytesRead).toBe(4);
    loaded.release();
    expect(() => loaded.bytes(0)).toThrow("after its release");
    await source.close();
  });

  it("cuts the requests for many small baskets at least five times, with 20 ms of delay", async () => {
    const path = await smallBaskets();
    const { url, paths } = await serve(ranges(readFileSync(path), { delayMs: 20 }));
    const local = await readEvents(path);
    expect(await readEvents(url)).toEqual(local);
    const coalesced = paths.splice(0).length;

    const { load } = LoadedRanges;
    const apart = vi.spyOn(LoadedRanges, "load");
    apart.mockImplementation((source, wanted) => load(source, wanted, { gap: 0, longestRequest: 0 }));
    expect(await readEvents(url)).toEqual(local);
    apart.mockRestore();
    expect(paths.length).toBeGreaterThanOrEqual(5 * coalesced);
  });

  it("reports the requests that the server saw, and the bytes between the baskets", async () => {
    const path = await writeEvents(join(newFolder(), "clusters.root"), jetEvents(3000), { clusterSize: 100 });
    const { url, paths } = await serve(ranges(readFileSync(path)));
    await withEvents(url, undefined, async (file) => {
      const before = { ...file.statistics };
      (await file.load(["event"], 0, file.entries)).release();
      expect(file.statistics.requests).toBe(paths.length);
      expect(file.statistics.requests - before.requests).toBe(1);
      expect(file.statistics.bytesOverRead).toBeGreaterThan(0);
      expect(file.statistics.bytesOverRead).toBeLessThan(file.statistics.bytesRead - before.bytesRead);
    });
  });
});
