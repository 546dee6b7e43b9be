import { expect, test } from "vitest";
import { Sieve } from "../../../src/runtime/graph/sieve.js";

const offsets = Int32Array.of(0, 2, 2, 5, 7);
const liveOf = (...events: number[]) => ({ events: Int32Array.from(events), count: events.length });

/** Keeps what is above 10, highest first. */
function sieveOf(values: number[]) {
  const sieve = new Sieve([true], 1, "sorted");
  const calls = [];
  sieve.startSifting(4, offsets, (start, stop) => {
    calls.push([start, stop]);
    for (let i = start; i < stop; i++) sieve.offer(i, +(values[i] > 10), -values[i]);
  });
  const itemsOf = (entry: number) => {
    sieve.need(entry);
    return [...sieve.keys.subarray(sieve.first[entry], sieve.stop[entry])];
  };
  return { sieve, calls, itemsOf };
}

test("the items of many live events are sifted in one call, and sorted within each event", () => {
  const { sieve, calls, itemsOf } = sieveOf([20, 30, 5, 40, 50, 1, 2]);
  sieve.expect(liveOf(0, 1, 2, 3));
  expect([0, 1, 2, 3].map(itemsOf)).toEqual([[1, 0], [], [4, 3], []]);
  expect(calls).toEqual([[0, 7]]);
});

test("an event that was not live is sifted anew, since its values may not have been read yet", () => {
  const values = [20, 30, 99, 99, 99, 11, 2];
  const { sieve, itemsOf } = sieveOf(values);
  sieve.expect(liveOf(0, 1, 3));
  values.splice(2, 3, 5, 40, 6);
  sieve.expect(liveOf(0, 1, 2, 3));
  expect([0, 1, 2, 3].map(itemsOf)).toEqual([[1, 0], [], [3], [5]]);
});
