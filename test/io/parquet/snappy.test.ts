import fc from "fast-check";
import { snappyCompress } from "hysnappy";
import { expect, test } from "vitest";
import { decompressSnappy } from "../../../src/io/parquet/snappy.js";

function decompressed(stream: ArrayLike<number>, length: number) {
  const target = new Uint8Array(length);
  decompressSnappy(Uint8Array.from(stream), target);
  return target;
}

test("undoes another implementation's compression", () => {
  const repeatedRun = fc.tuple(
    fc.uint8Array({ maxLength: 300, size: "max" }),
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 40 }),
  );
  const property = fc.property(fc.array(repeatedRun, { minLength: 1 }), (runs) => {
    const bytes = Buffer.concat(
      runs.flatMap(([run, period, times]) => [run, ...Array(times).fill(run.subarray(0, period))]),
    );
    return bytes.equals(decompressed(snappyCompress(bytes), bytes.length));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("follows a copy with a four-byte distance", () => {
  expect([...decompressed([5, 1 << 2, 7, 8, (2 << 2) | 3, 2, 0, 0, 0], 5)]).toEqual([7, 8, 7, 8, 7]);
});

test.each([
  ["ends early", [3, 1 << 2, 7, 8]],
  ["goes on too long", [3, 3 << 2, 1, 2, 3, 4]],
  ["copies from before its start", [3, 0, 7, (1 << 2) | 2, 2, 0]],
  ["copies from no distance", [3, 0, 7, (1 << 2) | 2, 0, 0]],
])("refuses a stream that %s", (_, stream) => {
  expect(() => decompressed(stream, 3)).toThrow("corrupt snappy data");
});
